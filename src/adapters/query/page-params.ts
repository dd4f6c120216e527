// Where an infinite query keeps the link to its next page. The cache holds only each page's reply and its param, so
// the link goes into the param. A later page's param is new, and gets its link before the cache sees it. The first
// page's comes from options that visitors may share, or from cached data that may be frozen, so a copy replaces it.
import type { InfiniteData, Query } from '@tanstack/query-core'
import type { Route } from '../../core/pagination/page.ts'
import type { FetchContext } from './restart.ts'

/** Says how to fetch one page. It is plain data, so it survives hydration. Its fields are private. */
export interface PageParam {
  readonly '~page'?: never
}

export interface StoredPage extends PageParam, Route {
  /** The request's own fields, `input` among them. */
  fields?: object
  link?: Route | undefined
}

export interface PageContext extends FetchContext {
  pageParam: StoredPage
}

type Pages = InfiniteData<unknown, StoredPage>

const fromOptions = new WeakSet<PageParam>()
const unfetched = new WeakSet<PageParam>()
/** A first page's link until its cache has the copy: by the reply, and by what `ownerOf` gives. */
const pending = new WeakMap<object, Route | undefined>()

const isObject = (value: unknown): value is object => value === Object(value)
/** A reply may be text, or be swapped for an equal one. This stands for it, and belongs to one cache. */
const ownerOf = (param: PageParam, options: object): object => (fromOptions.has(param) ? options : param)

export function firstPageParam(): PageParam {
  const param = {}
  fromOptions.add(param)
  return param
}

export function nextPageParam(param: StoredPage): StoredPage {
  unfetched.add(param)
  return param
}

/** `fetched` is the result of the fetch that has just filled the query. */
function replaceParam(query: Query, fetched: Pages, param: StoredPage, copy: StoredPage): void {
  const index = fetched.pageParams.indexOf(param)
  const cached = query.state.data as Pages | undefined
  if (!cached?.pageParams[index]) return
  query.setState({ data: { ...cached, pageParams: cached.pageParams.with(index, copy) } })
  // This list is not in the cache. It goes to the caller of `fetchInfiniteQuery`, or is dehydrated while pending.
  Reflect.set(fetched.pageParams, index, copy)
}

/** Call it as a page's fetch begins. It gives the function that takes the page's reply and link. */
export function linkKeeper({
  pageParam,
  client,
  queryKey,
}: PageContext): (reply: unknown, link: Route | undefined) => void {
  const isNew = unfetched.delete(pageParam)
  const query = isNew ? undefined : client?.getQueryCache().find({ queryKey: queryKey!, exact: true })
  // Each render replaces a query's options, and a fetch keeps those that it began with.
  const owner = ownerOf(pageParam, query?.options ?? pageParam)

  return (reply, link) => {
    pending.delete(owner)
    if (link?.url === pageParam.link?.url && link?.refusal === pageParam.link?.refusal) return
    // With no query to give a copy to, the param itself is the only place that survives hydration.
    if (!query?.promise && Reflect.set(pageParam, 'link', link)) return
    pending.set(owner, link)
    if (isNew || !query?.promise) return
    if (isObject(reply)) pending.set(reply, link)
    void query.promise.then(
      (fetched) => {
        pending.delete(owner)
        replaceParam(query, fetched as Pages, pageParam, { ...pageParam, link })
      },
      () => pending.delete(owner),
    )
  }
}

/** `options` are those of the query that asks. */
export function linkOf(param: StoredPage, reply: unknown, options: object): Route | undefined {
  const key = [reply, ownerOf(param, options), param].filter(isObject).find((one) => pending.has(one))
  return key ? pending.get(key) : param.link
}
