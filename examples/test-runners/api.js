import { ApiRequest, bearer, exponential, requestGroup, typed } from 'request-group'
import { mock, mockFetch } from 'request-group/mock'

export class GetUser extends ApiRequest {
  static method = 'GET'
  static path = '/users/{id}'
  static response = typed()
}

export class GetPost extends ApiRequest {
  static method = 'GET'
  static path = '/posts/{id}'
  static response = typed()
}

const real = requestGroup({ baseUrl: '/api', retry: exponential(), auth: bearer('token') }, [
  GetUser,
  GetPost,
])

export const api = real.with({
  fetch: mockFetch([
    mock(real, GetUser, () => new Response(null, { status: 503 }), { once: true }),
    mock(
      real,
      GetUser,
      ({ params, request }) => `user ${params.id} for ${request.headers.get('authorization')}`,
    ),
    mock(real, GetPost, ({ params }) => `post ${params.id}`),
  ]),
})
