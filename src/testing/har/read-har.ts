// From the entries that a browser recorded to the exchanges that the app saw.
import { InputProblem } from '../problem.ts'
import { headerIn } from './exchange.ts'
import type { Exchange, Message } from './exchange.ts'
import { readEntry } from './read-entry.ts'

export const isRedirect = ({ status }: Pick<Exchange, 'status'>): boolean =>
  [301, 302, 303, 307, 308].includes(status)

/** HAR leaves the sorting to its reader. */
function inOrder(exchanges: Exchange[]): Exchange[] {
  const times = new Map(exchanges.map((one) => [one, Date.parse(one.startedAt)]))
  return [...times.values()].some(Number.isNaN)
    ? exchanges
    : exchanges.toSorted((a, b) => times.get(a)! - times.get(b)!)
}

/** A 304 stands for the last 200 of its URL. Some browsers record that body with it. */
function withCachedBodies(exchanges: Exchange[]): Exchange[] {
  const cache = new Map<string, Message>()
  return exchanges.map((exchange) => {
    const { method, url, status, reply } = exchange
    if (method === 'GET' && status === 200) cache.set(url.href, reply)
    if (status !== 304) return exchange
    const cached = (reply.body()?.length ? reply : cache.get(url.href)) ?? {
      headers: [],
      body: () => undefined,
    }
    const fresh = reply.headers.filter(([name]) => name !== 'content-type')
    const kept = cached.headers.filter(([name]) => !headerIn({ headers: fresh }, name))
    return {
      ...exchange,
      status: 200,
      isRevalidated: true,
      reply: { ...cached, headers: [...kept, ...fresh] },
    }
  })
}

/** A redirect and the requests that follow it are one call: the first request, with the last reply. */
function withRedirectsFollowed(exchanges: Exchange[]): Exchange[] {
  const calls: Exchange[] = []
  const waiting = new Map<string, Exchange[]>()
  for (const exchange of exchanges) {
    const { method, url, status, reply, isRevalidated = false } = exchange
    const earlier = waiting.get(`${method} ${url.href}`)?.shift()
    const call = earlier ? Object.assign(earlier, { status, reply, isRevalidated }) : { ...exchange }
    if (!earlier) calls.push(call)

    const location = isRedirect(exchange) && headerIn(reply, 'location')
    if (!location || !URL.canParse(location, url.href)) continue
    const becomesGet = status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST'
    const next = `${becomesGet ? 'GET' : method} ${new URL(location, url).href.split('#')[0]}`
    waiting.set(next, [...(waiting.get(next) ?? []), call])
  }
  return calls
}

/** `name` starts each message. */
export function readHar(har: any, name: string): Exchange[] {
  const entries: unknown = har?.log?.entries
  if (!Array.isArray(entries))
    throw new InputProblem(`${name}: not a HAR file, because log.entries is not a list`)
  const read = entries.flatMap((entry, index) => readEntry(entry, index, name) ?? [])
  return withRedirectsFollowed(withCachedBodies(inOrder(read)))
}
