import type { DataTag } from '@tanstack/query-core'
import { codecOf } from '../formats/json.ts'
import type { Admitted } from '../request/admitted.ts'
import { classOf } from '../request/api-request.ts'
import type { Client, RequestClass, Settings } from '../request/contract.ts'
import type { AnyRequest } from '../request/definition.ts'
import { identityOf } from '../request/identity.ts'
import type { ErrorOf, ReplyOf } from '../request/reply-types.ts'
import { queryKey } from './query-key.ts'

/** TanStack Query takes `undefined` for a missing result, so an empty reply is `null`. */
export type Cached<Reply> = Reply extends undefined ? null : Reply

/** Never set. TanStack Query infers the type of `error` from whichever of these an app does not replace. */
export interface ErrorCarrier<Failure> {
  throwOnError?: (error: Failure) => boolean
  retryDelay?: (failureCount: number, error: Failure) => number
}

/** What `queryOptions` gives. */
export interface QueryOptions<Data, Failure> extends ErrorCarrier<Failure> {
  queryKey: DataTag<readonly string[], Data, Failure>
  queryFn: (context: { signal: AbortSignal }) => Promise<Data>
}

export function cacheKey(
  api: Client<any, any>,
  request: AnyRequest,
  settings?: Settings<any>,
): readonly string[] {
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
  settings?: Settings<NoInfer<State>>,
): QueryOptions<Cached<ReplyOf<R>>, ErrorOf<R, Client<C, Errors>>> {
  return {
    queryKey: cacheKey(api, request as AnyRequest, settings) as never,
    queryFn: async ({ signal }) => ((await api.send<R>(request, { ...settings, signal })) ?? null) as never,
  }
}
