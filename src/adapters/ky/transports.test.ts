// One suite of behaviour for every transport.
import ky1 from 'ky-1'
import { apiKey, bearer, blob, bytes, fixed, form, multipart, stream, text, typed } from 'request-group'
import { viaKy } from 'request-group/ky'
import { describe, expect, test } from 'vitest'
import { failure, request, serve } from '../../../e2e/support/index.ts'

const get = request({ response: typed() })
const progress = { onUploadProgress() {}, onDownloadProgress() {} }

describe.each([
  ['fetch', undefined],
  ['ky 2', viaKy()],
  ['ky 2 with progress', viaKy(progress)],
  ['ky 1', viaKy(ky1)],
  ['ky 1 with progress', viaKy(ky1.create(progress))],
])('over %s', (_, fetch) => {
  async function setUp(...replies) {
    const server = await serve(...replies)
    return { server, api: server.api.with({ fetch }) }
  }

  test('a request arrives whole, and its reply is read', async () => {
    const { server, api } = await setUp({ json: { ok: 'é' } })
    const statics = {
      method: 'PATCH',
      path: '/{id}',
      headers: { 'x-a': '{id}' },
      query: typed(),
      body: typed(),
      response: typed(),
    }
    expect(await api.send(request(statics, { params: { id: 1 }, query: { q: [1, 2] }, body: [1] }))).toEqual({
      ok: 'é',
    })
    expect(await server.last()).toMatchObject({
      method: 'PATCH',
      url: '/1?q=1&q=2',
      body: '[1]',
      headers: { 'x-a': '1', 'content-type': 'application/json', 'content-length': '3' },
    })
  })

  test('an empty reply is undefined', async () => {
    expect(await (await setUp({ status: 204 })).api.send(get)).toBeUndefined()
  })

  test.each([
    ['api', { status: 404, json: 1 }],
    ['http', { status: 503, body: 'down' }],
    ['decode', { body: '<' }],
    ['network', { reset: true }],
    ['network', { body: '[', end: 'cut' }],
    ['timeout', { delay: 10_000 }],
    ['timeout', { body: '[', end: 'stall' }],
  ])('the error is %s for %j, after one request', async (kind, reply) => {
    const { server, api } = await setUp(reply)
    const auth = apiKey('k', 'hush', { in: 'query' })
    const error = await failure(
      api.send(request({ response: typed(), errors: { 404: typed() } }), { timeout: 600, auth }),
    )
    expect(error.kind).toBe(kind)
    expect(`${error.message} ${error.url} ${error.cause}`).not.toContain('hush')
    await server.expectClosed()
    expect(await server.count()).toBe(1)
  })

  test('an abort closes the connection', async () => {
    const { server, api } = await setUp({ delay: 10_000 })
    const controller = new AbortController()
    const sending = failure(api.send(get, { signal: controller.signal }))
    await expect.poll(server.count).toBe(1)
    controller.abort('why')
    expect(await sending).toMatchObject({ kind: 'abort', cause: 'why' })
    await server.expectClosed()
  })

  test('a stream is live, and cancelling it closes the connection', async () => {
    const { server, api } = await setUp({ body: 'a', end: 'stall' })
    const reader = (await api.send(request({ response: stream() }))).getReader()
    expect([...(await reader.read()).value]).toEqual([97])
    await reader.cancel()
    await server.expectClosed()
  })

  test.each([
    ['JSON', typed(), { a: 'hello' }],
    ['text', text(), 'hello'],
    ['bytes', bytes(), new TextEncoder().encode('hello')],
    ['a blob', blob(), new Blob(['hello'])],
    ['a form', form(typed()), { a: 'hello' }],
    ['multipart', multipart(typed()), { a: new File(['hello'], 'a.txt') }],
  ])('%s is replayed by retry and by refresh', async (_name, format, body) => {
    const { server, api } = await setUp({ status: 503 }, { status: 401 }, {})
    const settings = { retry: fixed({ delay: 1 }), auth: bearer('old', { refresh: () => 'new' }) }
    await api.send(request({ method: 'PUT', body: format }, { body }), settings)
    const [first, ...again] = await server.received()
    expect(first.body).toContain('hello')
    expect(again).toMatchObject(Array(2).fill({ url: first.url, sha256: first.sha256 }))
  })

  // Repeated, because WebKit gives only some opaque replies a body.
  test('a key in a header does not follow a redirect', { repeats: 9 }, async () => {
    const second = await serve()
    const { api } = await setUp({ status: 302, headers: { location: second.urlOn('other') } })
    expect((await failure(api.send(get, { auth: apiKey('x-api-key', 'k') }))).kind).toBe('http')
    expect(await second.count()).toBe(0)
  })
})
