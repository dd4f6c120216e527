// A body is sent again from its source, and a reply is read once.
import {
  apiKey,
  bearer,
  blob,
  createClient,
  dedupe,
  exponential,
  fixed,
  latest,
  logger,
  ndjson,
  sendCustom,
  text,
  typed,
  wash,
} from 'request-group'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { drain, failure, request, serve, sleep } from '../../../e2e/support/index.ts'

afterEach(() => vi.restoreAllMocks())

const put = request({ method: 'PUT', body: text(), response: text() }, { body: 'é' })
const pass = (sent, next) => next(sent)
const wrapped = (inner) => (sent, next, context) => inner(sent, next, context)
const retry = fixed({ delay: 1 })

async function collect() {
  for (let round = 0; round < 2; round++) await sleep(10).then(() => globalThis.gc?.())
}

test.each([
  ['as they are', (inner) => inner],
  ['inside a user’s own', wrapped],
])('with every ready-made middleware %s, nothing is cloned or teed', async (_, wrap) => {
  // Chromium needs a clone of a `no-store` reply: see engine.ts.
  const headers = { 'cache-control': 'no-cache' }
  const replies = [{ status: 503, body: 'a' }, { status: 401, body: 'b' }, { body: 'done' }]
  const server = await serve(...replies.map((reply) => ({ ...reply, headers })))
  const api = server.api.with({
    use: [latest(), dedupe(), wash((body) => body), pass].map(wrap),
    retry: wrap(fixed({ delay: 1, shouldRetry: async ({ response }) => (await response.text()) === 'a' })),
    auth: wrap(bearer('old', { refresh: () => 'new' })),
    perAttempt: [apiKey('k', 'v', { in: 'query' }), logger(() => {}, { bodies: true }), pass].map(wrap),
  })
  const get = request({ response: text() })
  const clones = [Request, Response].map(({ prototype }) => vi.spyOn(prototype, 'clone'))
  const countClones = () => clones.flatMap(({ mock }) => mock.calls).length
  // A tracer clones every reply itself.
  await server.count()
  const perFetch = countClones()
  vi.clearAllMocks()

  expect(await api.send(put)).toBe('done')
  expect(await Promise.all([api.send(get), api.send(request({ response: text() }))])).toEqual([
    'done',
    'done',
  ])
  expect(countClones()).toBe(4 * perFetch)
  expect((await server.received()).map(({ body }) => body)).toEqual(['é', 'é', 'é', ''])
})

describe('a collection', () => {
  test('during the wait for a retry leaves the body to send', async () => {
    const server = await serve({ status: 503 }, { body: 'done' })
    const rebuild = (sent, next) => next(new Request(sent))
    for (const use of [[], [rebuild]]) {
      expect(await server.api.send(put, { use, retry: exponential({ onRetry: collect }) })).toBe('done')
    }
    expect((await server.last()).body).toBe('é')
  })

  test.each([
    ['waits', async () => {}],
    ['has read a clone', (response) => response.clone().text()],
  ])('while middleware %s leaves the reply whole', async (_, look) => {
    const slow = async (sent, next) => {
      const response = await next(sent)
      await look(response)
      await collect()
      return response
    }
    const api = (await serve({ body: 'whole' }, { status: 400, body: 'why' })).api.with({ use: [slow, pass] })
    expect(await api.send(put)).toBe('whole')
    expect((await failure(api.send(put))).body).toBe('why')
  })
})

test('a request that middleware made is replayed, and stays usable', async () => {
  const server = await serve({ status: 503 }, { body: 'done' })
  let after
  async function replace(sent, next) {
    const own = new Request(sent, { method: 'PUT', body: `${await sent.text()}!` })
    const response = await next(own)
    after = await own.text()
    return response
  }
  await server.api.send(put, { use: [replace], retry, auth: apiKey('k', 'v', { in: 'query' }) })
  expect(await server.received()).toMatchObject(Array(2).fill({ url: '/?k=v', body: 'é!' }))
  expect(after).toBe('é!')
})

test('a content type that middleware removes stays removed', async () => {
  const server = await serve()
  const strip = (sent, next) => (sent.headers.delete('content-type'), next(sent))
  const upload = request({ method: 'PUT', body: blob() }, { body: new Blob(['a'], { type: 'image/png' }) })
  await server.api.send(upload, { use: [strip] })
  expect(await server.last()).toMatchObject({ body: 'a' })
  expect((await server.last()).headers).not.toHaveProperty('content-type')
})

test('a FormData is the same bytes, with the same boundary, each time', async () => {
  const server = await serve({ status: 503 }, {})
  const body = new FormData()
  body.set('a', '1')
  await sendCustom(server.url, { method: 'PUT', body, use: [pass], retry })
  const [first, second] = await server.received()
  expect(second.body).toBe(first.body)
  expect(second.body).toContain(`--${second.headers['content-type'].split('boundary=')[1]}\r\n`)
})

test('a clone that middleware keeps outlives a reply that the call discards', async () => {
  let copy
  const keep = (sent, next) => next(sent).then((response) => ((copy = response.clone()), response))
  const server = await serve({ body: 'abcdef', pause: 20 })
  await server.api.send(request(), { use: [keep] })
  expect([await copy.text(), copy.url]).toEqual(['abcdef', `${server.url}/`])
})

test('a request that middleware leaves running goes on after its call', async () => {
  let revalidating
  const stale = async (sent, next) => ((revalidating = next(sent)), new Response('stale'))
  const server = await serve({ body: 'fresh', delay: 50 })
  expect(await server.api.send(put, { use: [stale] })).toBe('stale')
  expect(await (await revalidating).text()).toBe('fresh')
})

test.each([
  ['dropped by middleware', { use: [async (sent, next) => (await next(sent), new Response('own'))] }, 500],
  ['over its cap', { maxResponseBytes: 2 }, 200],
])('a reply that is %s has its connection closed, though the server stalls', async (_, settings, status) => {
  const server = await serve({ status, body: 'abc', end: 'stall' })
  expect((await server.api.trySend(put, { ...settings, timeout: false })).ok).toBe(status === 500)
  await server.expectClosed()
})

test('a response with no body stream, as a polyfill gives, is read whole', async () => {
  const polyfilled = (body, status = 200) => ({
    status,
    ok: status === 200,
    headers: new Headers(),
    arrayBuffer: async () => new TextEncoder().encode(body).buffer,
  })
  const api = (...reply) =>
    createClient({ baseUrl: 'http://api.test', retry, fetch: () => polyfilled(...reply) })
  expect(await api('[1]').send(request({ response: typed() }))).toEqual([1])
  expect((await failure(api('no', 404).send(request()))).body).toBe('no')
  expect(await drain(api('1\n2').send(request({ response: ndjson(typed()) })))).toEqual({ items: [1, 2] })
})
