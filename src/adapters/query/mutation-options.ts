import type { QueryClient } from '@tanstack/query-core'
import type { AdmittedClass, GroupClass } from '../../core/request/admitted.ts'
import { arityOf } from '../../core/request/construct.ts'
import type { Constructor } from '../../core/request/construct.ts'
import type { CallSettings, Client, RequestClass } from '../../core/request/contract.ts'
import { identityOf } from '../../core/request/identity.ts'
import type { ErrorOf, ReplyOf, ReportedError } from '../../core/request/reply-types.ts'
import { invalidate } from './invalidate.ts'
import type { QueryFilter } from './query-filter.ts'
import { queryKey } from './query-key.ts'
import type { ErrorCarrier } from './query-options.ts'

/** The constructor's argument, or all of them as a list when it needs several. */
type Variables<Class> = Class extends new (...args: infer Args) => unknown
  ? Args extends [unknown, unknown, ...unknown[]]
    ? Args
    : Args extends []
      ? void
      : [] extends Args
        ? Args[0] | void
        : Args[0]
  : never

/** What `mutationOptions` gives. */
export interface MutationOptions<Data, Failure, Input> extends ErrorCarrier<Failure> {
  mutationKey: readonly string[]
  mutationFn: (input: Input) => Promise<Data>
}

/** A class stands for all of its queries, and a request for its own. What is falsy is left out. */
type Stale<C extends RequestClass> = readonly (C | C['prototype'] | QueryFilter | false | null | undefined)[]

interface MutationSettings<
  C extends RequestClass,
  Class extends GroupClass,
  State,
  Errors,
> extends CallSettings<State, ReportedError<Errors>> {
  /** The queries to refetch after a success. The mutation stays pending until the active ones have. */
  invalidates?: Stale<C> | ((reply: ReplyOf<Class>, request: Class['prototype']) => Stale<C>) | undefined
}

function filtersOf(api: Client, stale: Stale<RequestClass>, settings: CallSettings): Partial<QueryFilter>[] {
  if (!Array.isArray(stale)) throw new TypeError('invalidates takes a list, or a function that gives one')
  return stale.filter(Boolean).map((entry) => {
    if (typeof entry === 'function' || entry.input) return { queryKey: queryKey(api, entry, settings) }
    if (Array.isArray(entry.queryKey)) return entry
    throw new TypeError('invalidates lists classes, requests and what queryFilter() gives')
  })
}

/**
 * Options for `useMutation`. `mutate` takes what the class's constructor takes.
 *
 * @example useMutation(mutationOptions(api, CreateUser, { invalidates: [ListUsers] })).mutate({ body: { name: 'Ada' } })
 */
export function mutationOptions<C extends RequestClass, Errors, State, Class extends GroupClass>(
  api: Client<C, Errors, State>,
  requestClass: AdmittedClass<Class, C>,
  settings?: NoInfer<MutationSettings<C, Class, State, Errors>>,
): MutationOptions<ReplyOf<Class>, ErrorOf<Class, Client<C, Errors>>, Variables<Class>>
export function mutationOptions(
  api: Client<any, any>,
  requestClass: any,
  { invalidates, ...settings }: MutationSettings<any, any, any, any> = {},
): MutationOptions<unknown, never, unknown> {
  const Request: Constructor = requestClass
  // A bad list is refused before anything is written.
  if (invalidates && typeof invalidates !== 'function') filtersOf(api, invalidates, settings)

  async function mutationFn(input: unknown, context?: { client?: QueryClient }): Promise<unknown> {
    const client = context?.client
    if (invalidates && !client)
      throw new TypeError('invalidates needs TanStack Query 5.89 or later, which hands a mutation its client')
    const args = arityOf(Request) > 1 && Array.isArray(input) ? input : [input]
    const request = new Request(...args)
    const reply = await (api as Client).send(request, settings)
    if (!invalidates || !client) return reply

    let filters
    try {
      filters = filtersOf(
        api,
        typeof invalidates === 'function' ? invalidates(reply, request) : invalidates,
        settings,
      )
    } catch (cause) {
      const problem = `${identityOf(requestClass)} succeeded, but its invalidates failed: ${(cause as Error)?.message}`
      throw Object.assign(new Error(problem, { cause }), { reply })
    }
    await invalidate(client, filters)
    return reply
  }
  return { mutationKey: queryKey(api, requestClass as RequestClass, settings), mutationFn }
}
