import { createClient, exponential, fixed, settings, text, typed } from 'request-group'
import { afterEach, expect, test, vi } from 'vitest'
import { failure, request, serve } from '../../../e2e/support/index.ts'

const get = request({ response: typed() })
const retry = fixed({ delay: 1 })
afterEach(() => vi.useRealTimers())

/** The waits between attempts, on a fake clock, against a server that always fails. */
async function waits(middleware, headers = {}) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'], now: Date.UTC(2030, 0, 1) })
  const times = []
  const fetch = () => (times.push(Date.now()), new Response(null, { status: 429, headers }))
  // A browser reads the last reply in real time, which the fake clock would skip past with a timeout.
  const api = createClient({ baseUrl: 'http://api.test', fetch, retry: middleware, timeout: false })
  const sending = failure(api.send(get))
  await vi.runAllTimersAsync()
  expect((await sending).status).toBe(429)
  return times.slice(1).map((time, index) => time - times[index])
}

test('exponential doubles up to its cap, and fixed does not', async () => {
  expect(await waits(exponential({ attempts: 5, maxDelay: 500, jitter: 0 }))).toEqual([100, 200, 400, 500])
  expect(await waits(fixed({ attempts: 4, delay: 70 }))).toEqual([70, 70, 70])
})

test('the defaults are three attempts, 100 ms and 10% jitter', async () => {
  const random = vi.spyOn(Math, 'random').mockReturnValueOnce(0).mockReturnValueOnce(1)
  expect(await waits(exponential())).toEqual([90, 220])
  random.mockRestore()
})

test.each([
  ['0', [0]],
  ['2', [2000]],
  ['Tue, 01 Jan 2030 00:00:05 GMT', [5000]],
  ['Tue Jan  1 00:00:05 2030', [5000]],
  ['Mon, 01 Jan 2001 00:00:05 GMT', [0]],
  ['junk', [70]],
  ['-1', [70]],
  ['86400', []],
])('Retry-After: %s waits %j', async (value, expected) => {
  expect(await waits(fixed({ attempts: 2, delay: 70 }), { 'retry-after': value })).toEqual(expected)
})

test.each([
  ['408', { status: 408 }],
  ['429', { status: 429 }],
  ['500', { status: 500 }],
  ['a reset', { reset: true }],
  ['a cut body', { body: '[', end: 'cut' }],
  ['a timeout, on a fresh timer', { delay: 10_000 }],
  ['a stalled body', { body: '[', end: 'stall' }],
])('retries %s', async (_, first) => {
  const server = await serve(first, { json: 1 })
  expect(await server.api.send(get, { retry, timeout: 700 })).toBe(1)
  expect(await server.count()).toBe(2)
})

test.each([
  ['GET', { status: 404 }],
  ['GET', { body: 'not JSON' }],
  ['POST', { status: 500 }],
  ['PATCH', { body: '[', end: 'cut' }],
])('%s answered %j is sent once', async (method, reply) => {
  const server = await serve(reply)
  await failure(server.api.send(request({ method, response: typed() }), { retry }))
  expect(await server.count()).toBe(1)
})

test('POST is repeated when asked for', async () => {
  const server = await serve({ status: 500 })
  await failure(
    server.api.send(request({ method: 'POST' }), { retry: fixed({ delay: 1, methods: ['POST'] }) }),
  )
  expect(await server.count()).toBe(3)
})

test('fails with the last reply and its body', async () => {
  const server = await serve(...['first', 'second', 'third'].map((body) => ({ status: 503, body })))
  expect(await failure(server.api.send(get, { retry }))).toMatchObject({ status: 503, body: 'third' })
})

test('a discarded reply has its body cancelled', async () => {
  const server = await serve({ status: 503, body: 'x', times: 65_536, end: 'stall' }, { json: 1 })
  expect(await server.api.send(get, { retry, timeout: false })).toBe(1)
  await server.expectClosed()
})

test('an abort during a 30 s backoff rejects at once, and nothing more is sent', async () => {
  const server = await serve({ status: 503 })
  const controller = new AbortController()
  const waiting = fixed({ delay: 30_000, onRetry: () => void setTimeout(() => controller.abort('why'), 10) })
  expect(await failure(server.api.send(get, { retry: waiting, signal: controller.signal }))).toMatchObject({
    kind: 'abort',
    cause: 'why',
  })
  expect(await server.count()).toBe(1)
})

test('shouldRetry may read the body, and onRetry hears of each wait', async () => {
  const server = await serve(
    { status: 409, body: 'locked' },
    { reset: true },
    { status: 503, body: 'for good' },
  )
  const onRetry = vi.fn()
  const shouldRetry = async ({ response }) => response && (await response.text()) === 'locked'
  const error = await failure(
    server.api.send(get, { retry: fixed({ attempts: 9, delay: 1, shouldRetry, onRetry }) }),
  )
  expect(error.body).toBe('for good')
  expect(onRetry.mock.calls.flat()).toMatchObject([
    { attempt: 1, delay: 1, response: { status: 409 } },
    { attempt: 2, error: { kind: 'network' } },
  ])
})

test('a class or a call overrides the group’s', async () => {
  const server = await serve({ status: 503 })
  const api = server.api.with({ retry })
  await failure(api.send(request({ response: text(), settings: settings({ retry: false }) })))
  await failure(api.send(get, { retry: fixed({ attempts: 4, delay: 1 }) }))
  expect(await server.count()).toBe(5)
})

test.each([
  ['attempts', 0],
  ['attempts', 1.5],
  ['baseDelay', NaN],
  ['maxDelay', -1],
  ['jitter', 10],
  ['methods', ['post']],
  ['methods', 'POST'],
  ['onRetry', true],
  ['maxRetryAfter', '60'],
  ['retries', 3],
])('%s: %o is refused by name when it is declared', (name, value) => {
  expect(() => exponential({ [name]: value })).toThrow(name)
})

test('onRetry may set a header for the next attempt', async () => {
  const server = await serve({ status: 503 }, { json: 1 })
  const onRetry = ({ request: sent, attempt }) => sent.headers.set('x-retry', attempt)
  await server.api.send(get, { retry: fixed({ delay: 1, onRetry }) })
  expect((await server.received()).map(({ headers }) => headers['x-retry'])).toEqual([undefined, '1'])
})
