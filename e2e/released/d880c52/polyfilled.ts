// A program with an API key, for a platform whose `Request` has no `redirect`, such as React Native.
import { apiKey, ApiRequest, requestGroup, typed } from 'request-group'

class GetKey extends ApiRequest<typeof GetKey> {
  static readonly method = 'GET'
  static readonly path = '/key'
  static readonly response = typed<{ key: string }>()
}

const api = requestGroup(
  {
    baseUrl: 'http://api.test',
    auth: apiKey('x-api-key', 'k'),
    fetch: async (request: Request) =>
      new Response(new TextEncoder().encode(JSON.stringify({ key: request.headers.get('x-api-key') }))),
  },
  [GetKey],
)

console.log(JSON.stringify([await api.send(new GetKey()), await api.send(new GetKey())]))
