/** For comparing names, whatever their case and punctuation. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

/** What is equal for `tag`, `tags` and `tagList`, or for `category` and `categories`. It need not be a word. */
export const stemOf = (name: string): string =>
  plainName(name)
    .replace(/(?<=.)list$/, '')
    .replace(/ies?$/, 'y')
    .replace(/(?<=s|x|ch|sh)es?$/, '')
    .replace(/(?<=.)s+$/, '')
