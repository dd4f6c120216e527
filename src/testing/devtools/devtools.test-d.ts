import { ApiRequest, requestGroup, typed } from 'request-group'
import { devtools } from 'request-group/devtools'
import { expectTypeOf } from 'vitest'

class GetUser extends ApiRequest<typeof GetUser> {
  static readonly method = 'GET'
  static readonly path = '/users/{id}'
  static readonly response = typed<{ name: string }>()
}

const api = requestGroup({ errors: { 500: typed<string>() }, state: 1 }, [GetUser])
expectTypeOf(devtools(api, { target: document.querySelector('aside') })).toEqualTypeOf(api)
