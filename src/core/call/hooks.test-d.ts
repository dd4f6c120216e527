import { ApiRequest, plain, requestGroup, settings, typed } from 'request-group'
import type { Client, GroupSettings, RequestClass, Settings } from 'request-group'
import { mutationOptions, queryFilter } from 'request-group/query'
import { expectTypeOf } from 'vitest'

class List extends ApiRequest<typeof List> {
  static readonly method = 'GET'
  static readonly path = '/list'
  static readonly query = typed<{ tag: string; page: number }>()
  static readonly response = typed<string[]>()
  static readonly errors = { 404: typed<{ title: string }>() }
}
class Save extends ApiRequest<typeof Save> {
  static readonly method = 'POST'
  static readonly path = '/list'
  static readonly body = typed<{ tag: string }>()
  static readonly response = typed<number>()
}
class Outsider extends ApiRequest<typeof Outsider> {
  static readonly method = 'GET'
  static readonly path = '/outsider'
}

const errors = { 401: typed<{ realm: string }>() }
const api = requestGroup(
  {
    errors,
    onError(error) {
      // @ts-expect-error: an abort is not reported
      if (error.kind === 'abort') return
      if (error.kind === 'api' && error.status === 401)
        expectTypeOf(error.body).toEqualTypeOf<{ realm: string }>()
      if (error.kind === 'api' && error.status === 404) expectTypeOf(error.body).toBeUnknown()
    },
  },
  [List, Save],
)
api.with({ onError: (error) => error.kind === 'api' && error.status === 401 && error.body.realm })
export const wider: GroupSettings = settings({ errors })
export const loose: Settings = settings({ errors, onError() {} })
export const anyErrors: Client<typeof List | typeof Save, any> = api
export const widened = <C extends RequestClass, Errors>(given: Client<C, Errors>): Client<C, any> => given

const result = plain(await api.trySend(new List({ query: { tag: 'a', page: 1 } })))
if (result.ok) expectTypeOf(result.data).toEqualTypeOf<string[]>()
else if (result.error.kind === 'api' && result.error.status === 404)
  expectTypeOf(result.error.body).toEqualTypeOf<{ title: string }>()
else expectTypeOf(result.error).not.toHaveProperty('url')

mutationOptions(api, Save, {
  invalidates: (reply, { input }) => [
    List,
    new List({ query: { tag: input.body.tag, page: reply } }),
    queryFilter(api, List, { query: { tag: input.body.tag } }),
  ],
})
// @ts-expect-error: not in the group
mutationOptions(api, Save, { invalidates: [Outsider] })
// @ts-expect-error: not in the group
mutationOptions(api, Save, { invalidates: () => [new Outsider()] })
// @ts-expect-error: not in the group
queryFilter(api, Outsider)
// @ts-expect-error: no such field
queryFilter(api, List, { query: { other: 1 } })
