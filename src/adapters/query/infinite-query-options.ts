import type { DataTag, InfiniteData, SkipToken } from '@tanstack/query-core'
import { fetchPage, pageAfter, pageKey, REPEATED } from '../../core/pagination/page.ts'
import type { NextPage, Page, Route } from '../../core/pagination/page.ts'
import type { Admitted } from '../../core/request/admitted.ts'
import { classOf } from '../../core/request/api-request.ts'
import type { Client, RequestClass, Settings } from '../../core/request/contract.ts'
import type { AnyRequest } from '../../core/request/definition.ts'
import { identityOf } from '../../core/request/identity.ts'
import type { ErrorOf, ReplyOf } from '../../core/request/reply-types.ts'
import { withInput } from '../../core/request/with-input.ts'
import { cacheKey } from './query-options.ts'
import type { ErrorCarrier } from './query-options.ts'

/** Says how to fetch one page. It is plain data, so it survives hydration. Its fields are private. */
export interface PageParam {
  readonly '~page'?: never
}

interface StoredPage extends PageParam, Route {
  /** The request's own fields, `input` among them. */
  fields?: object
  link?: Route | undefined
}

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
  settings?: Settings<NoInfer<State>>,
): InfiniteOptions<ReplyOf<R>, ErrorOf<R, Client<C, Errors>>>
/** With `skipToken` in place of a request, the query waits. */
export function infiniteQueryOptions<C extends RequestClass, Errors, State, R extends AnyRequest>(
  api: Client<C, Errors, State>,
  first: Admitted<R, C> | SkipToken,
  next: NoInfer<NextPage<R>>,
  settings?: Settings<NoInfer<State>>,
): InfiniteOptions<ReplyOf<R>, ErrorOf<R, Client<C, Errors>>, SkipToken>
export function infiniteQueryOptions(
  api: Client<any, any>,
  first: AnyRequest | SkipToken,
  next: NextPage<any>,
  settings?: Settings<any>,
): object {
  const start = { queryKey: [...cacheKey(api, first, settings), 'pages'], initialPageParam: {} }
  if (typeof first === 'symbol') return { ...start, queryFn: first, getNextPageParam: () => undefined }
  return { ...start, ...paging(api, first, next, settings) }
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

  return {
    async queryFn({ signal, pageParam }) {
      const { reply, link } = await fetchPage(api, restore(pageParam), next, { ...settings, signal })
      // The cache keeps only a page's reply and its param, and the link is in neither.
      if (link || 'link' in pageParam) (pageParam as StoredPage).link = link
      return reply
    },
    getNextPageParam(reply, _, param: StoredPage, params): StoredPage | undefined {
      const page = pageAfter(restore(param), reply, param.link, next)
      // A refusal is thrown by the fetch: thrown here, it would break the render and lose the good pages.
      return page && { fields: { ...page.request }, url: page.url, refusal: refusalOf(page, params) }
    },
  }
}
