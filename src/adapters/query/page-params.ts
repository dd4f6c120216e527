// Where an infinite query keeps the link to its next page. The cache holds only each page's reply and its param, so
// the link goes into the param. The first page's param comes from the options, which many visitors' caches may share,
// so it is never written to: each cache gets a copy with the link.
import type { InfiniteData, QueryClient, QueryKey } from '@tanstack/query-core'
import type { Route } from '../../core/pagination/page.ts'

/** Says how to fetch one page. It is plain data, so it survives hydration. Its fields are private. */
export interface PageParam {
  readonly '~page'?: never
}

export interface StoredPage extends PageParam, Route {
  /** The request's own fields, `input` among them. */
  fields?: object
  link?: Route | undefined
}

export interface PageContext {
  signal: AbortSignal
  pageParam: StoredPage
  queryKey?: QueryKey
  /** Absent in the oldest supported versions of TanStack Query. */
  client?: QueryClient
}

const fromOptions = new WeakSet<PageParam>()
/** A first page's link until its cache has the copy: by the reply, or for a reply of text by the query's options. */
const pending = new WeakMap<object, Route | undefined>()

const isObject = (value: unknown): value is object => value === Object(value)

export function firstPageParam(): PageParam {
  const param = {}
  fromOptions.add(param)
  return param
}

export function keepLink(
  { pageParam, client, queryKey }: PageContext,
  reply: unknown,
  link: Route | undefined,
): void {
  const cache = fromOptions.has(pageParam) ? client?.getQueryCache() : undefined
  const query = cache?.find({ queryKey: queryKey!, exact: true })
  if (!cache || !query) {
    if (link || 'link' in pageParam) pageParam.link = link
    return
  }
  pending.set(isObject(reply) ? reply : query.options, link)
  if (!link) return

  function withOwnParam(data: unknown): boolean {
    const params = (data as InfiniteData<unknown> | undefined)?.pageParams ?? []
    const isShared = fromOptions.has(params[0] as PageParam)
    if (isShared) params[0] = { link } satisfies StoredPage
    return isShared
  }
  // A query that is dehydrated while it is pending hands this promise on.
  query.promise?.then(withOwnParam, () => {})
  const stopWatching = cache.subscribe((event) => {
    if (event.query !== query || (event.type !== 'removed' && query.state.fetchStatus !== 'idle')) return
    stopWatching()
    // Observers that could not find the link work out `hasNextPage` again.
    if (withOwnParam(query.state.data)) query.setState({})
  })
}

/** `options` are those of the query that asks. */
export function linkOf(param: StoredPage, reply: unknown, options: object): Route | undefined {
  return param.link ?? (fromOptions.has(param) ? pending.get(isObject(reply) ? reply : options) : undefined)
}
