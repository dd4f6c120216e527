import { bearer, bytes, dedupe, fixed, typed } from 'request-group'
import { expect, test } from 'vitest'
import { request, serve } from '../../../e2e/support/index.ts'

const get = request({ response: typed() })

async function setUp(...replies) {
  const server = await serve(...(replies.length ? replies : [{ json: { a: 1 }, delay: 100 }]))
  return { server, api: server.api.with({ use: [dedupe()] }) }
}

test('identical GETs in flight share one request, and each gets its own value', async () => {
  const { server, api } = await setUp()
  const replies = await Promise.all([api.send(get), api.send(get), api.send(get)])
  expect(replies).toEqual([{ a: 1 }, { a: 1 }, { a: 1 }])
  expect(new Set(replies).size).toBe(3)
  expect(await server.count()).toBe(1)
  await api.send(get)
  expect(await server.count()).toBe(2)
})

test('an error is shared, and so is a retry that falls at the same time', async () => {
  const { server, api } = await setUp({ status: 503, delay: 50 }, { status: 404, body: 'no', delay: 200 })
  const retrying = api.with({ retry: fixed({ delay: 1 }) })
  const failed = { error: { status: 404, body: 'no' } }
  expect(await Promise.all([retrying.trySend(get), retrying.trySend(get)])).toMatchObject([failed, failed])
  expect(await server.count()).toBe(2)
})

const auth = bearer('a')
let turn = 0
test.each([
  ['another URL', (api) => [api.send(get), api.send(request({ path: '/?a', response: typed() }))]],
  ['a POST', (api) => [1, 2].map(() => api.send(request({ method: 'POST', response: typed() })))],
  ['another client', (api) => [api.send(get), api.with({}).send(get)]],
  ['another header', (api) => [api.send(get), api.send(get, { headers: { a: '1' } })]],
  ['another credentials mode', (api) => [api.send(get), api.send(get, { init: { credentials: 'omit' } })]],
  ['other cache tags', (api) => ['a', 'b'].map((tag) => api.send(get, { init: { next: { tags: [tag] } } }))],
  ['a call’s own auth', (api) => [1, 2].map(() => api.send(get, { auth }))],
  [
    'a token that changes',
    (api) => [api.with({ auth: bearer(() => `${turn++}`) })].flatMap((c) => [c.send(get), c.send(get)]),
  ],
  ['a later middleware’s header', (api) => [api.send(get), api.send(get, { perAttempt: [auth] })]],
])('nothing is shared with %s', async (_, start) => {
  const { server, api } = await setUp()
  await Promise.all(start(api))
  expect(await server.count()).toBe(2)
})

test('one caller’s abort leaves the others running', async () => {
  const { server, api } = await setUp({ json: 1, delay: 300 })
  const results = await Promise.all([api.trySend(get, { signal: AbortSignal.timeout(50) }), api.trySend(get)])
  expect(results).toMatchObject([{ error: { kind: 'abort' } }, { data: 1 }])
  expect(await server.count()).toBe(1)
})

test.each([{ delay: 10_000 }, { body: '[', end: 'stall' }])(
  'the last caller to leave closes the connection: %j',
  async (reply) => {
    const { server, api } = await setUp(reply)
    const results = await Promise.all([
      api.trySend(get, { timeout: 300 }),
      api.trySend(get, { timeout: 400 }),
    ])
    expect(results.map(({ error }) => error.kind)).toEqual(['timeout', 'timeout'])
    await server.expectClosed()
  },
)

test.each([
  ['timeout', () => ({ timeout: 300 })],
  ['AbortSignal.timeout()', () => ({ signal: AbortSignal.timeout(300) })],
])('nobody joins a request that has outlasted a caller’s %s', async (_, limit) => {
  const { server, api: cached } = await setUp({ delay: 10_000 }, { json: 1 })
  // Chromium's cache would make the second request wait for the first.
  const api = cached.with({ init: { cache: 'no-store' } })
  const patient = new AbortController()
  const [hasty, waiting] = [api.trySend(get, limit()), api.trySend(get, { signal: patient.signal })]
  expect((await hasty).ok).toBe(false)
  expect(await api.send(get)).toBe(1)
  patient.abort()
  expect([(await waiting).error.kind, await server.count()]).toEqual(['abort', 2])
})

test('each caller gets bytes of its own', async () => {
  const { api } = await setUp({ body: 'a', delay: 50 })
  const download = () => api.send(request({ response: bytes() })).then((read) => read[0]++)
  expect(await Promise.all([download(), download(), download()])).toEqual([97, 97, 97])
})

test.each([
  ['this client', (api) => api],
  ['a client with no dedupe', (_, server) => server.api],
])('nobody joins a request that is older than a finished write of %s', async (_, writerOf) => {
  const { server, api: cached } = await setUp({ json: 'old', delay: 1000 }, {}, { json: 'new' })
  const api = cached.with({ init: { cache: 'no-store' } })
  const before = api.send(get)
  await expect.poll(server.count).toBe(1)
  await writerOf(api, server).send(request({ method: 'PUT' }))
  expect(await Promise.all([before, api.send(get)])).toEqual(['old', 'new'])
})

test('a refetch does not join the request that was aborted for it', async () => {
  const { server, api } = await setUp({ json: 'old', delay: 1000 }, { json: 'new' })
  const controller = new AbortController()
  void api.trySend(get, { signal: controller.signal })
  await expect.poll(server.count).toBe(1)
  controller.abort()
  expect(await api.send(get)).toBe('new')
})
