// Where hand-written fetch works, a call works.
import { bytes, fixed, multipart, sse, text, typed, wash } from 'request-group'
import { viaKy } from 'request-group/ky'
import { expect, test } from 'vitest'
import { drain, failure, readInChunks, request, serve } from '../../../e2e/support/index.ts'

test('a body of bytes follows a 307', async () => {
  const target = await serve({})
  const server = await serve({ status: 307, headers: { location: target.url } })
  await server.api.send(request({ method: 'PUT', body: bytes() }, { body: new TextEncoder().encode('abc') }))
  expect((await target.last()).body).toBe('abc')
})

test.each([
  ['wash', { use: [wash((body) => body.replace('a', 'b'))] }],
  ['shouldRetry', { retry: fixed({ shouldRetry: async ({ response }) => !(await response.text()) }) }],
])('sendRaw gives the whole of a long error body that %s has read', async (_, settings) => {
  const { api } = await serve({ status: 500, body: 'a', times: 3 * 2 ** 20 })
  expect(await (await api.sendRaw(request(), settings)).text()).toHaveLength(3 * 2 ** 20)
})

test('a large reply that fails its schema still shows its start', async () => {
  const body = `"${'a'.repeat(2 ** 21)}`
  const { api } = await serve({ body, headers: { 'content-length': `${body.length}` } })
  expect((await failure(api.send(request({ response: typed() })))).body).toBe(body.slice(0, 2 ** 20))
})

test('a large reply that middleware keeps can be given again', async () => {
  const { api } = await serve({ json: 'a'.repeat(2 ** 21) })
  let kept
  const cache = async (sent, next) => (kept ??= await next(sent))
  for (const _ of [1, 2])
    expect(await api.send(request({ response: typed() }), { use: [cache] })).toHaveLength(2 ** 21)
})

test('an endless reply that is not wanted is cancelled', async () => {
  const server = await serve({ body: 'a', times: 10_000, end: 'repeat' })
  expect(await server.api.send(request())).toBeUndefined()
  await server.expectClosed()
})

test('an upload with a file has the boundary of its header in every attempt, through any middleware', async () => {
  const pass = (sent, next) => next(sent)
  const upload = request({ method: 'PUT', body: multipart(typed()) }, { body: { a: new File(['x'], 'a') } })
  for (const settings of [{}, { use: [pass] }, { perAttempt: [pass] }]) {
    const server = await serve({ status: 503 }, {})
    await server.api.send(upload, { retry: fixed({ delay: 1, onRetry() {} }), ...settings })
    for (const { body, headers } of await server.received())
      expect(await (await new Response(body, { headers }).formData()).get('a').text()).toBe('x')
    expect(await server.count()).toBe(2)
  }
})

test('through ky with download progress, a reply knows where a redirect led', async () => {
  const target = await serve({ body: 'abc' })
  const { api } = await serve({ status: 302, headers: { location: `${target.url}/last.txt` } })
  const fetch = viaKy((await import('ky-1')).default.create({ onDownloadProgress() {} }))
  expect(await api.sendRaw(request(), { fetch })).toMatchObject({
    url: `${target.url}/last.txt`,
    redirected: true,
  })
})

test.each([
  ['data: a\n\ndata: b\n', {}, ['a', 'b'], undefined],
  ['data: a\n\ndata: b', {}, ['a'], undefined],
  ['data: a\n\ndata: b\ndata: c', {}, ['a'], undefined],
  ['data: a\n\ndata: b\nevent: del', {}, ['a'], undefined],
  ['data: a\n\ndata: END', { until: 'END' }, ['a'], undefined],
  ['data: a\n\ndata: END\n', { until: 'END' }, ['a'], undefined],
  ['data: a\n\ndata: EN', { until: 'END' }, ['a'], 'network'],
])('the stream %j with %j ends as it should', async (body, options, data, kind) => {
  const { items, error } = await readInChunks(sse(text(), options), body)
  expect([items.map((item) => item.data), error?.kind]).toEqual([data, kind])
})

test('under reconnect.onEnd, an unfinished event is dropped with its id', async () => {
  const server = await serve({ body: 'id: 1\ndata: a\n\nid: 2\ndata: b\n' }, { status: 204 })
  const response = sse(text(), { reconnect: { onEnd: true, delay: 1 } })
  expect((await drain(server.api.send(request({ response })))).items).toMatchObject([{ data: 'a' }])
  expect((await server.last()).headers['last-event-id']).toBe('1')
})
