import { ApiRequest, bearer, dedupe, exponential, logger, requestGroup, settings, typed } from 'request-group'
import { blocking } from 'request-group/blocking'
import { viaKy } from 'request-group/ky'
import { expectTypeOf } from 'vitest'

class Refresh extends ApiRequest<typeof Refresh> {
  static readonly method = 'POST'
  static readonly path = '/refresh'
  static readonly response = typed<{ token: string }>()
  static readonly errors = { 400: typed<'spent'>() }
  static readonly settings = settings<{ tenant: string }>({
    use: [(request, next, { state }) => (expectTypeOf(state.tenant).toBeString(), next(request))],
  })
}
class Outsider extends ApiRequest<typeof Outsider> {
  static readonly method = 'GET'
  static readonly path = '/'
}

// Ready-made middleware suits any state, and leaves its type alone.
const api = requestGroup(
  {
    state: { tenant: 'a' },
    fetch: viaKy({ onDownloadProgress: ({ percent }) => expectTypeOf(percent).toBeNumber() }),
    retry: exponential({ shouldRetry: ({ response }) => response?.status === 409 }),
    auth: bearer('a', { refresh: async (client) => (await client.send(new Refresh())).token }),
    use: [
      logger(),
      dedupe(),
      (request, next, { state }) => (expectTypeOf(state.tenant).toBeString(), next(request)),
    ],
  },
  [Refresh],
)

// With a return annotation, a refresh may mention the client that it belongs to.
const circular = requestGroup(
  { auth: bearer('a', { refresh: async (): Promise<string> => (await circular.send(new Refresh())).token }) },
  [Refresh],
)
expectTypeOf(circular).not.toBeAny()

const { send, trySend } = blocking<typeof api>('file:///api.js', 'api')
expectTypeOf(send(new Refresh(), { timeout: 5, retry: false })).toEqualTypeOf<{ token: string }>()
const result = trySend(new Refresh())
if (!result.ok && result.error.kind === 'api') expectTypeOf(result.error.body).toEqualTypeOf<'spent'>()
// @ts-expect-error
send(new Outsider())
// @ts-expect-error a function cannot cross threads
send(new Refresh(), { retry: exponential() })
