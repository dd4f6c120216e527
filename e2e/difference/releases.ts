/** The releases that today's source is compared with, oldest first. */
export const RELEASES = ['dfe8775', 'e4572de']

/** What a release added. A program that has one of these words is not run on an earlier commit. */
export const ADDED: Record<string, RegExp> = {
  e4572de: /cookieSession|shouldRefresh|refreshTimeout|session:|\.configure\(|userOf|seeExactly/,
}

/** The release whose sweep made the stored observations. An earlier judge cannot read them. */
export const RECORDED_WITH = 'e4572de'
