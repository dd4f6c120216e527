import { http } from 'msw'
import { setupWorker } from 'msw/browser'
import { setupServer } from 'msw/node'
import { ApiRequest, byStatus, requestGroup, sse, typed } from 'request-group'
import { mock, mockAll, mockFetch } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { startWorker } from 'request-group/mock/worker'
import { test } from 'request-group/playwright'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

const Issue = z.object({
  state: z.enum(['open', 'closed']),
  at: z.string().transform((text) => new Date(text)),
})

class Put extends ApiRequest<typeof Put> {
  static readonly method = 'PUT'
  static readonly path = '/issues/{id}'
  static readonly headers = { 'If-Match': '{etag?}' } as const
  static readonly query = typed<{ notify?: boolean }>()
  static readonly body = Issue
  static readonly response = Issue
  static readonly errors = { 404: typed<{ title: string }>(), '5XX': typed<{ trace: string }>() }
}
class Remove extends ApiRequest<typeof Remove> {
  static readonly method = 'DELETE'
  static readonly path = '/issues/{id}'
}
class Job extends ApiRequest<typeof Job> {
  static readonly method = 'POST'
  static readonly path = '/job'
  static readonly response = byStatus({ 200: typed<'done'>(), 202: typed<number>(), 204: undefined })
}
class Feed extends ApiRequest<typeof Feed> {
  static readonly method = 'GET'
  static readonly path = '/feed'
  static readonly response = sse(Issue)
}
const api = requestGroup({ errors: { 401: typed<'who'>() } }, [Put, Remove, Job, Feed])

const put = mock(api, Put, ({ params, query, body, reply }) => {
  expectTypeOf(params.id).toEqualTypeOf<string>()
  expectTypeOf(params.etag).toEqualTypeOf<string | undefined>()
  expectTypeOf(body.at).toEqualTypeOf<Date>()
  // @ts-expect-error
  query.get('notifi')
  // @ts-expect-error: an undeclared status
  reply(403, { title: '' })
  // @ts-expect-error: the body of another status
  reply(404, { trace: '' })
  // @ts-expect-error: no body
  reply(200)
  reply(401, 'who')
  reply(503, { trace: '' }, { headers: { 'retry-after': '1' } })
  reply(201, { state: 'open', at: '' })
  return query.get('notify') ? { state: 'open', at: '' } : reply(404, { title: '' })
})
mock(api, Put, { state: 'open', at: '' }, { match: ({ body }) => body.at === '' })
mock(api, Put, async () => ({ state: 'open', at: '' }))
mock(api, Put, () => new Response())
// @ts-expect-error
mock(api, Put, () => ({ state: 'opened', at: '' }))
// @ts-expect-error: the schema's output, where the wire's type is due
mock(api, Put, { state: 'open', at: new Date() })
// @ts-expect-error
mock(api, Put, () => {})
// @ts-expect-error
mock(requestGroup({}, [Put]), Remove, undefined)

const remove = mock(api, Remove, () => {})
mock(api, Remove, ({ reply }) => reply(204))
// @ts-expect-error
mock(api, Remove, () => ({ id: 1 }))

const job = mock(api, Job, ({ reply, request }) =>
  request.keepalive ? reply(202, 1) : { status: 200, body: 'done' },
)
// @ts-expect-error
mock(api, Job, ({ reply }) => reply(202, 'done'))

const feed = mock(api, Feed, async function* () {
  yield { data: { state: 'open', at: '' } }
})
// @ts-expect-error
mock(api, Feed, [{ data: 1 }])

const handlers = mockAll(api, [put, remove, job, feed, http.get('/', () => new Response())])
mockAll(requestGroup({}, [Put]), [mock(api, Put, () => ({ state: 'open', at: '' }))])
// @ts-expect-error
mockAll(api, [put, remove, job])

setupWorker(...handlers).use(put)
setupServer(...mockFromSchemas(api, { mocks: handlers }))
void startWorker(handlers)
api.with({ fetch: mockFetch(handlers) })

test.use({ mockOptions: { handlers } })
test('calls are typed', async ({ mocks }) => {
  expectTypeOf(mocks.calls(Put)[0]!.body.state).toEqualTypeOf<'open' | 'closed'>()
  expectTypeOf((await mocks.waitFor(Remove)).params.id).toEqualTypeOf<string>()
})
