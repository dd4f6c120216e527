import type { DataTag, InfiniteData, SkipToken } from '@tanstack/query-core'
import { fetchPage, pageAfter, pageKey, REPEATED } from '../../core/pagination/page.ts'
import type { NextPage, Page } from '../../core/pagination/page.ts'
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
    async queryFn(context: PageContext) {
      const { signal, pageParam } = context
      const keepLink = linkKeeper(context)
      const { reply, link } = await fetchPage(api, restore(pageParam), next, { ...settings, signal })
      keepLink(reply, link)
      return reply
    },
    getNextPageParam(reply, _, param: StoredPage, params): StoredPage | undefined {
      const page = pageAfter(restore(param), reply, linkOf(param, reply, this), next)
      // A refusal is thrown by the fetch: thrown here, it would break the render and lose the good pages.
      return (
        page &&
        nextPageParam({ fields: { ...page.request }, url: page.url, refusal: refusalOf(page, params) })
      )
    },
  }
}
