// Picks one API's calls out of all that a page has fetched.
import { senderOf } from '../../core/client/client.ts'
import { endpointOf } from '../mock/endpoint.ts'
import type { Endpoint } from '../mock/endpoint.ts'
import { InputProblem } from '../problem.ts'
import type { Client, RequestClass } from '../../core/request/contract.ts'
import { identityOf } from '../../core/request/identity.ts'
import { headerIn } from './exchange.ts'
import type { Exchange } from './exchange.ts'
import { pathUnder, routeIndex } from './route-index.ts'
import type { Candidate, Finder } from './route-index.ts'

export interface RecordedCall {
  exchange: Exchange
  base: URL
  /** Empty for a call under the base URL that no class describes. */
  candidates: Candidate[]
}

export interface Traffic {
  /** In the group's order. */
  endpoints: Endpoint[]
  calls: RecordedCall[]
}

const ASSET_TYPE = /^(text\/(html|css)|image\/|font\/|video\/|audio\/)|(java|ecma)script|wasm|font|manifest/
const ASSET_PATH = /\.([cm]?[jt]sx?|css|map|ico|png|jpe?g|svg|webp|woff2?|html)$/

/** A class by its name, and by its identity for where a minifier has been. */
export function labelOf({ definition }: Pick<Endpoint, 'definition'>): string {
  const { name } = definition as unknown as Function
  return name ? `${name} (${identityOf(definition)})` : identityOf(definition)
}

function looksLikeAsset({ isFetch, method, url, reply }: Exchange): boolean {
  const isFile = ASSET_PATH.test(url.pathname)
  return method === 'GET' && (isFile || (!isFetch && ASSET_TYPE.test(headerIn(reply, 'content-type') ?? '')))
}

function isFromAnotherOrigin({ url, request }: Exchange): boolean {
  const page = headerIn(request, 'origin') ?? headerIn(request, 'referer')
  return !!page && URL.canParse(page) && new URL(page).origin !== url.origin
}

/** A relative base started from the page, which a recording may not name. So it is where most calls fit. */
function locate(base: string, exchanges: Exchange[], find: Finder): URL | undefined {
  if (URL.canParse(base)) return new URL(base)
  const tail = new URL(base, 'http://host').pathname.replace(/\/?$/, '/')
  const counts = new Map<string, number>()
  for (const exchange of exchanges) {
    const { origin, pathname } = exchange.url
    const folder = base.startsWith('/') ? '' : pathname.slice(0, Math.max(0, `${pathname}/`.indexOf(tail)))
    const candidate = new URL(base.replace(/^(\.\.\/)+/, ''), `${origin}${folder}/`)
    if (pathUnder(exchange.url, candidate) === undefined || isFromAnotherOrigin(exchange)) continue
    counts.set(
      candidate.href,
      (counts.get(candidate.href) ?? 0) + Math.sign(find(exchange, candidate).length),
    )
  }
  const [best] = [...counts].toSorted(([, a], [, b]) => b - a)
  return best && new URL(best[0])
}

/** `recordedBase` replaces the group's base URL, and `option` is what a message calls it. */
export function trafficOf(
  api: Client<any, any>,
  all: Exchange[],
  recordedBase: string | URL | undefined,
  option: string,
): Traffic {
  const exchanges = all.filter(({ isFetch }) => isFetch !== false)
  const groupBase = senderOf(api).settings.baseUrl
  const byBase = new Map<string, Endpoint[]>()

  const endpoints = (api.requests as RequestClass[]).map((member) => {
    const own = member.settings?.baseUrl
    const current = own ?? groupBase ?? '/'
    const recorded = own && typeof own !== 'function' ? own : (recordedBase ?? current)
    if (typeof recorded === 'function')
      throw new InputProblem(
        `the baseUrl of ${identityOf(member)} is a resolver, so give the recorded one as ${option}`,
      )
    const endpoint = endpointOf(api, member, { baseUrl: typeof current === 'function' ? recorded : current })
    if (!byBase.has(`${recorded}`)) byBase.set(`${recorded}`, [])
    byBase.get(`${recorded}`)!.push(endpoint)
    return endpoint
  })

  const services = [...byBase]
    .flatMap(([given, members]) => {
      const find = routeIndex(members)
      const base = locate(given, exchanges, find)
      return base ? [{ base, find }] : []
    })
    .toSorted((a, b) => b.base.pathname.length - a.base.pathname.length)

  const calls = exchanges.flatMap((exchange) => {
    const under = services
      .filter(({ base }) => pathUnder(exchange.url, base) !== undefined)
      .map(({ base, find }) => ({ exchange, base, candidates: find(exchange, base) }))
    return (
      under.find(({ candidates }) => candidates.length > 0) ??
      (looksLikeAsset(exchange) ? [] : under.slice(0, 1))
    )
  })
  return { endpoints, calls }
}
