import { failWith } from '../call/hooks.ts'
import { mergeSettings } from '../call/settings.ts'
import type { Reply } from '../call/step.ts'
import { senderOf } from '../client/client.ts'
import { refused } from '../failures.ts'
import { classOf } from '../request/api-request.ts'
import type { CallSettings } from '../request/contract.ts'
import type { AnyRequest } from '../request/definition.ts'
import { fingerprint } from '../request/fingerprint.ts'
import { identityOf } from '../request/identity.ts'
import type { ReplyOf } from '../request/reply-types.ts'

/** Gives the request for the page after this one, or nothing at the end. */
export type NextPage<R> = (reply: ReplyOf<R>, request: R) => R | null | undefined

/** Finds the link to the next page, as it is written. */
type LinkFinder = (reply: any, headers: Headers, base: string) => string | undefined

/** What `byLink()` and `byUrl()` give: a `NextPage` that builds no request, because `findLink` gives a URL. */
type LinkFollower = NextPage<any> & { findLink?: LinkFinder }

export function followLinks(findLink: LinkFinder): () => undefined {
  return Object.assign(() => undefined, { findLink }) satisfies LinkFollower
}

/** A link to follow, or the reason why the next page must not be fetched. */
export interface Route {
  url?: string | undefined
  refusal?: string | undefined
}

export interface Page extends Route {
  request: AnyRequest
}

/** Equal for two pages that would send the same request. */
export function pageKey({ request, url }: Page): string {
  return url ?? `${identityOf(classOf(request))} ${fingerprint(request.input)}`
}

export const REPEATED = 'the next page is one that was already fetched'

/** A link may echo what middleware added to the query, such as a key. It will be added again, so it is not kept. */
function dropEchoes(link: URL, asked: URL, sent: URL): void {
  const isEcho = ([name, value]: [string, string]): boolean =>
    sent.searchParams.getAll(name).includes(value) && !asked.searchParams.has(name)
  const pairs = link.search.slice(1).split('&')
  link.search = pairs.filter((pair) => ![...new URLSearchParams(pair)].some(isEcho)).join('&')
}

function routeAfter(
  find: LinkFinder,
  data: unknown,
  { response, url: sent }: Reply,
  asked: URL,
): Route | undefined {
  const base = response.url || asked.href
  const link = find(data, response.headers, base)
  if (link === undefined) return undefined
  if (!URL.canParse(link, base)) return { refusal: 'the link to the next page is not a URL' }
  const url = new URL(link, base)
  url.hash = ''
  dropEchoes(url, asked, new URL(sent))
  // Compared with where we sent the request, and not with where a redirect took it.
  if (url.origin !== asked.origin || url.username || url.password) {
    return {
      refusal: `the next page is on another origin, ${url.origin}, which must not get this API's credentials`,
    }
  }
  return url.href === asked.href ? { refusal: REPEATED } : { url: url.href }
}

/** Fetches one page. `link` is where it leads, if the pages follow links. */
export async function fetchPage(
  api: object,
  { request, url, refusal }: Page,
  { findLink }: LinkFollower,
  settings: CallSettings<any, any> | undefined,
): Promise<{ reply: unknown; url: string; link: Route | undefined }> {
  const { method, path } = classOf(request)
  const sender = senderOf(api)
  if (refusal) {
    const merged = mergeSettings(mergeSettings(sender.settings, classOf(request).settings), settings)
    return failWith(refused(new TypeError(refusal), { method, url: url ?? path }), request, merged, 0)
  }
  const { data, reply, target } = await sender.run(sender, request, settings, { url })
  const asked = new URL(target.url)
  return { reply: data, url: asked.href, link: findLink && routeAfter(findLink, data, reply, asked) }
}

export function pageAfter(
  { request }: Page,
  reply: unknown,
  link: Route | undefined,
  next: LinkFollower,
): Page | undefined {
  if (next.findLink) return link && { request, ...link }
  const following = next(reply as never, request)
  if (following && !following.input)
    throw new TypeError('the next-page function must return a request or nothing')
  return following ? { request: following } : undefined
}
