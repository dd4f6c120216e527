import type { DataTag, SkipToken } from '@tanstack/query-core'
import { codecOf } from '../../core/formats/json.ts'
import type { Admitted } from '../../core/request/admitted.ts'
import { classOf } from '../../core/request/api-request.ts'
import type { Client, RequestClass, Settings } from '../../core/request/contract.ts'
import type { AnyRequest } from '../../core/request/definition.ts'
import { identityOf } from '../../core/request/identity.ts'
import type { ErrorOf, ReplyOf, ReportedError } from '../../core/request/reply-types.ts'
import { queryKey } from './query-key.ts'
import type { Cached } from './query-key.ts'
import { readAfterWrites, restartable } from './restart.ts'
import type { FetchContext } from './restart.ts'

/** Never set. TanStack Query infers the type of `error` from whichever of these an app does not replace. */
export interface ErrorCarrier<Failure> {
  throwOnError?: (error: Failure) => boolean
  retryDelay?: (failureCount: number, error: Failure) => number
}

/** What `queryOptions` gives. */
export interface QueryOptions<Data, Failure, Skip = never> extends ErrorCarrier<Failure> {
  queryKey: DataTag<readonly string[], Data, Failure>
  queryFn: ((context: { signal: AbortSignal }) => Promise<Data>) | Skip
}

export function cacheKey(
  api: Client<any, any>,
  request: AnyRequest | SkipToken,
  settings?: Settings<any>,
): readonly string[] {
  if (typeof request === 'symbol') return [...queryKey(api, undefined, settings), 'skipped']
  const definition = classOf(request)
  if (codecOf(definition.response)?.streams) {
    throw new TypeError(
      `${identityOf(definition)} gives a stream, which can be read only once and so cannot be cached`,
    )
  }
  return queryKey(api, request, settings)
}

/**
 * Options for `useQuery`, or its like in any TanStack Query adapter.
 *
 * @example useQuery({ ...queryOptions(api, new GetUser({ params: { id } })), staleTime: 5000 })
 */
export function queryOptions<C extends RequestClass, Errors, State, R extends AnyRequest>(
  api: Client<C, Errors, State>,
  request: Admitted<R, C>,
  settings?: Settings<NoInfer<State>, NoInfer<ReportedError<Errors>>>,
): QueryOptions<Cached<ReplyOf<R>>, ErrorOf<R, Client<C, Errors>>>
/** With `skipToken` in place of a request, the query waits. */
export function queryOptions<C extends RequestClass, Errors, State, R extends AnyRequest>(
  api: Client<C, Errors, State>,
  request: Admitted<R, C> | SkipToken,
  settings?: Settings<NoInfer<State>, NoInfer<ReportedError<Errors>>>,
): QueryOptions<Cached<ReplyOf<R>>, ErrorOf<R, Client<C, Errors>>, SkipToken>
export function queryOptions(
  api: Client<any, any>,
  request: AnyRequest | SkipToken,
  settings?: Settings<any>,
): object {
  const key = cacheKey(api, request, settings)
  if (typeof request === 'symbol') return { queryKey: key, queryFn: request }
  const send = async (signal: AbortSignal) =>
    (await (api as Client).send(request, { ...settings, signal })) ?? null
  return { queryKey: key, queryFn: restartable((context: FetchContext) => readAfterWrites(context, send)) }
}
