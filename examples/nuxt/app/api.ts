import { ApiRequest, typed } from 'request-group'

export class GetMe extends ApiRequest<typeof GetMe> {
  static readonly method = 'GET'
  static readonly path = '/me'
  static readonly response = typed<{ name: string }>()
  static readonly errors = { 403: typed<{ title: string }>() }
}

export class Refresh extends ApiRequest<typeof Refresh> {
  static readonly method = 'POST'
  static readonly path = '/session'
  static readonly body = typed<{ token: string }>()
  static readonly response = typed<{ token: string }>()
}
