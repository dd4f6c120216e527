import { ApiRequest, exponential, requestGroup, typed } from 'request-group'

export class ListBooks extends ApiRequest<typeof ListBooks> {
  static readonly method = 'GET'
  static readonly path = '/books'
  static readonly query = typed<{ page: number }>()
  static readonly response = typed<{ titles: string[] }>()
}

export const api = requestGroup({ retry: exponential() }, [ListBooks])
