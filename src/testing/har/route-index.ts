// Finds a request's class among thousands, by the literal segments of their paths.
import type { Endpoint } from '../mock/endpoint.ts'
import { bySpecificity, leadingSegments, literalHeaders, matchRoute, routeKey } from '../mock/route.ts'
import type { Matched } from '../mock/route.ts'
import { toHeaders } from './exchange.ts'
import type { Exchange } from './exchange.ts'

interface Node {
  /** `undefined` leads on for any segment. */
  next: Map<string | undefined, Node>
  endpoints: Endpoint[]
}

/** A class that a request may be of. There are several where only the input tells classes apart. */
export interface Candidate {
  endpoint: Endpoint
  matched: Matched
}

export type Finder = (exchange: Exchange, base: URL) => Candidate[]

/** What follows the base's path, if the URL is under it. */
export function pathUnder(url: URL, base: URL): string | undefined {
  const root = base.pathname.replace(/\/$/, '')
  return url.origin === base.origin && `${url.pathname}/`.startsWith(`${root}/`)
    ? url.pathname.slice(root.length)
    : undefined
}

export function routeIndex(endpoints: Endpoint[]): Finder {
  const root: Node = { next: new Map(), endpoints: [] }
  for (const endpoint of endpoints) {
    let node = root
    for (const segment of [endpoint.definition.method, ...leadingSegments(endpoint.definition)]) {
      if (!node.next.has(segment)) node.next.set(segment, { next: new Map(), endpoints: [] })
      node = node.next.get(segment)!
    }
    node.endpoints.push(endpoint)
  }

  return function find({ method, url, request }, base) {
    const path = pathUnder(url, base)
    if (path === undefined) return []
    const near: Endpoint[] = []
    let nodes = [root]
    for (const segment of [method, ...path.split('/').filter(Boolean)]) {
      nodes = nodes.flatMap(({ next }) => [next.get(segment) ?? [], next.get(undefined) ?? []].flat())
      near.push(...nodes.flatMap((node) => node.endpoints))
    }

    const headers = toHeaders(near.some(({ definition }) => definition.headers) ? request.headers : [])
    const fits = ({ endpoint }: Candidate): number =>
      literalHeaders(endpoint.definition).reduce(
        (sum, [name, value]) => sum + (headers.get(name) === value ? 1 : -1),
        0,
      )
    const found = near
      .flatMap((endpoint) => {
        const matched = matchRoute(endpoint.definition, base, { method, url: url.href, headers })
        return matched ? [{ endpoint, matched }] : []
      })
      .toSorted((a, b) => bySpecificity(a.endpoint.definition, b.endpoint.definition) || fits(b) - fits(a))
    const isRival = (other: Candidate): boolean =>
      routeKey(other.endpoint.definition) === routeKey(found[0]!.endpoint.definition) &&
      fits(other) === fits(found[0]!)
    return found.length > 1 ? found.filter(isRival) : found
  }
}
