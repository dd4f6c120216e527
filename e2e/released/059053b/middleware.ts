// Middleware and a global `fetch`, as users wrote them for 059053b.
import * as rg from 'request-group'
import type { Middleware } from 'request-group'

class Save extends rg.ApiRequest<typeof Save> {
  static readonly method = 'PUT'
  static readonly path = '/notes/{id}'
  static readonly body = rg.typed<{ text: string }>()
  static readonly response = rg.typed<{ saved: boolean }>()
}

const sent: string[] = []
const statuses = [503, 401, 200]
globalThis.fetch = async (input) => {
  const request = input as Request
  const { authorization, 'x-signed': signed } = Object.fromEntries(request.headers)
  sent.push(`${request.method} ${request.url} ${authorization} ${signed} ${await request.text()}`)
  return new Response(';{"saved":true}', { status: statuses.shift()! })
}

const unlessPublic =
  (inner: Middleware): Middleware =>
  (request, next, context) =>
    request.url.includes('/public/') ? next(request) : inner(request, next, { ...context })

const sign: Middleware = async (request, next, { attempt }) => {
  const headers = new Headers(request.headers)
  headers.set('x-signed', `${attempt}:${(await request.clone().text()).length}`)
  return next(new Request(request, { headers }))
}

const logged: string[] = []
const api = rg.requestGroup(
  {
    baseUrl: 'http://api.test',
    use: [rg.latest(), rg.dedupe(), rg.wash((text) => text.slice(1))].map(unlessPublic),
    retry: unlessPublic(rg.exponential({ baseDelay: 1 })),
    auth: unlessPublic(rg.bearer('old', { refresh: () => 'new' })),
    perAttempt: [
      sign,
      unlessPublic(rg.apiKey('key', 'k', { in: 'query' })),
      unlessPublic(rg.logger((_, { type, status }) => logged.push(`${status ?? type}`))),
    ],
  },
  [Save],
)

const { saved } = await api.send(new Save({ params: { id: 1 }, body: { text: 'é' } }))
console.log(JSON.stringify({ saved, sent, logged }))
