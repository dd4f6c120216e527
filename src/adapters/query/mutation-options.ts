import type { AdmittedClass } from '../../core/request/admitted.ts'
import { arityOf } from '../../core/request/construct.ts'
import type { Constructor } from '../../core/request/construct.ts'
import type { CallSettings, Client, RequestClass } from '../../core/request/contract.ts'
import type { ErrorOf, ReplyOf } from '../../core/request/reply-types.ts'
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

/**
 * Options for `useMutation`. `mutate` takes what the class's constructor takes.
 *
 * @example useMutation(mutationOptions(api, CreateUser)).mutate({ body: { name: 'Ada' } })
 */
export function mutationOptions<C extends RequestClass, Errors, State, Class extends RequestClass>(
  api: Client<C, Errors, State>,
  requestClass: AdmittedClass<Class, C>,
  settings?: CallSettings<NoInfer<State>>,
): MutationOptions<ReplyOf<Class>, ErrorOf<Class, Client<C, Errors>>, Variables<Class>> {
  const Request = requestClass as unknown as Constructor
  return {
    mutationKey: queryKey(api, requestClass as never, settings),
    async mutationFn(input) {
      const args = arityOf(Request) > 1 && Array.isArray(input) ? input : [input]
      return api.send(new Request(...args) as never, settings)
    },
  }
}
