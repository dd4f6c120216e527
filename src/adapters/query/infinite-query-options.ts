import type { DataTag, InfiniteData, SkipToken } from '@tanstack/query-core'
import { fetchPage, pageAfter, pageKey, REPEATED } from '../../core/pagination/page.ts'
import type { NextPage, Page, Route } from '../../core/pagination/page.ts'
import type { Admitted } from '../../core/request/admitted.ts'
import { classOf } from '../../core/request/api-request.ts'
import type { Client, RequestClass, Settings } from '../../core/request/contract.ts'
import type { AnyRequest } from '../../core/request/definition.ts'
import { identityOf } from '../../core/request/identity.ts'
import type { ErrorOf, ReplyOf, ReportedError } from '../../core/request/reply-types.ts'
import { withInput } from '../../core/request/with-input.ts'
import { firstPageParam, linkKeeper, linkOf, nextPageParam } from './page-params.ts'
import type { PageContext, PageParam, StoredPage } from './page-params.ts'
import { cacheKey } from './query-options.ts'
import type { ErrorCarrier } from './query-options.ts'
import { readAfterWrites, restartable } from './restart.ts'

/** What `infiniteQueryOptions` gives. */
export interface InfiniteOptions<Reply, Failure, Skip = never> extends ErrorCarrier<Failure> {
  queryKey: DataTag<readonly string[], InfiniteData<Reply, PageParam>, Failure>
  queryFn: ((context: { signal: AbortSignal; pageParam: PageParam }) => Promise<Reply>) | Skip
  initialPageParam: PageParam
  getNextPageParam: (
    reply: Reply,
    replies: Reply[],
    param: PageParam,
    params: PageParam[],
  ) => PageParam | undefined
}

/**
 * Options for `useInfiniteQuery`. It takes what `pages` takes.
 *
 * @example useInfiniteQuery(infiniteQueryOptions(api, new ListUsers(), byCursor('cursor', (reply) => reply.next)))
 */
export function infiniteQueryOptions<C extends RequestClass, Errors, State, R extends AnyRequest>(
  api: Client<C, Errors, State>,
  first: Admitted<R, C>,
  next: NoInfer<NextPage<R>>,
  settings?: Settings<NoInfer<State>, NoInfer<ReportedError<Errors>>>,
): InfiniteOptions<ReplyOf<R>, ErrorOf<R, Client<C, Errors>>>
/** With `skipToken` in place of a request, the query waits. */
export function infiniteQueryOptions<C extends RequestClass, Errors, State, R extends AnyRequest>(
  api: Client<C, Errors, State>,
  first: Admitted<R, C> | SkipToken,
  next: NoInfer<NextPage<R>>,
  settings?: Settings<NoInfer<State>, NoInfer<ReportedError<Errors>>>,
): InfiniteOptions<ReplyOf<R>, ErrorOf<R, Client<C, Errors>>, SkipToken>
export function infiniteQueryOptions(
  api: Client<any, any>,
  first: AnyRequest | SkipToken,
  next: NextPage<any>,
  settings?: Settings<any>,
): object {
  const queryKey = [...cacheKey(api, first, settings), 'pages']
  return {
    queryKey,
    get initialPageParam() {
      return firstPageParam()
    },
    ...(typeof first === 'symbol'
      ? { queryFn: first, getNextPageParam: () => undefined }
      : paging(api, first, next, settings)),
  }
}

/** The lists in which a fetch of several pages gathers them. */
interface Gathered {
  replies: unknown[]
  params: StoredPage[]
}

/** For the param of a page that is yet to be fetched, the pages before it. */
const pagesBefore = new WeakMap<StoredPage, Gathered>()
/** The signals of the fetches that have got a page. Only their lists are not yet in the cache. */
const fetchesWithPages = new WeakSet<AbortSignal>()

/** TanStack Query adds `param` and the reply to the lists, so the last of the fresh pages takes their place. */
function replacePages(gathered: Gathered, param: StoredPage, fresh: Gathered): unknown {
  gathered.replies.splice(0, Infinity, ...fresh.replies.slice(0, -1))
  gathered.params.splice(0, Infinity, ...fresh.params.slice(0, -1))
  for (const key of Object.keys(param)) Reflect.deleteProperty(param, key)
  Object.assign(param, fresh.params.at(-1))
  return fresh.replies.at(-1)
}

function paging(
  api: Client<any, any>,
  firstRequest: AnyRequest,
  next: NextPage<any>,
  settings: Settings<any> | undefined,
): Pick<InfiniteOptions<unknown, unknown>, 'queryFn' | 'getNextPageParam'> {
  const requestClass = classOf(firstRequest)

  function restore({ fields, url, refusal }: StoredPage): Page {
    return {
      request: fields ? Object.assign(withInput(requestClass, {}), fields) : firstRequest,
      url,
      refusal,
    }
  }

  function refusalOf(page: Page, earlier: StoredPage[]): string | undefined {
    if (identityOf(classOf(page.request)) !== identityOf(requestClass)) {
      return 'in an infinite query, every page must be of the same class'
    }
    const key = pageKey(page)
    return page.refusal ?? (earlier.some((param) => pageKey(restore(param)) === key) ? REPEATED : undefined)
  }

  function paramAfter(
    param: StoredPage,
    reply: unknown,
    link: Route | undefined,
    params: StoredPage[],
  ): StoredPage | undefined {
    const page = pageAfter(restore(param), reply, link, next)
    // A refusal is thrown by the fetch: thrown here, it would break the render and lose the good pages.
    return page && { fields: { ...page.request }, url: page.url, refusal: refusalOf(page, params) }
  }

  const readPage = (param: StoredPage, signal: AbortSignal) =>
    fetchPage(api, restore(param), next, { ...settings, signal })

  /** Reads the gathered pages and one more from the start, since a write may have moved their cursors. */
  async function readAgain({ params }: Gathered, signal: AbortSignal): Promise<Gathered> {
    const fresh: Gathered = { replies: [], params: [] }
    let param = params[0]
    while (param && fresh.params.length <= params.length) {
      const { reply, link } = await readPage(param, signal)
      fresh.replies.push(reply)
      fresh.params.push({ ...param, link })
      param = paramAfter(param, reply, link, fresh.params)
    }
    return fresh
  }

  async function queryFn(context: PageContext): Promise<unknown> {
    const { pageParam } = context
    const keepLink = linkKeeper(context)
    const isFirst = !fetchesWithPages.has(context.signal)
    const gathered = isFirst ? undefined : pagesBefore.get(pageParam)
    pagesBefore.delete(pageParam)
    const result = await readAfterWrites(
      context,
      async (signal, isOutdated) =>
        gathered && isOutdated ? readAgain(gathered, signal) : readPage(pageParam, signal),
      isFirst || !!gathered,
    )
    if ('replies' in result) return replacePages(gathered!, pageParam, result)
    if (context.signal) fetchesWithPages.add(context.signal)
    keepLink(result.reply, result.link)
    return result.reply
  }

  return {
    queryFn: restartable(queryFn),
    getNextPageParam(reply, replies, param: StoredPage, params): StoredPage | undefined {
      const after = paramAfter(param, reply, linkOf(param, reply, this), params)
      if (after) pagesBefore.set(after, { replies, params })
      return after && nextPageParam(after)
    },
  }
}
