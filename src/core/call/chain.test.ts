import { bearer, fixed, settings, stream, text, typed } from 'request-group'
import { expect, onTestFinished, test, vi } from 'vitest'
import { failure, request, serve, sleep } from '../../../e2e/support/index.ts'

const get = request({ response: typed() })
const twice = async (sent, next) => (await next(sent).catch(() => {}), next(sent))

/** The client's timers then run only when the test says, however slow the machine is. */
function stopClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => void vi.useRealTimers())
}

test('runs use, retry, auth, perAttempt; within a list group, with(), class, call', async () => {
  const order = []
  const step = (name) => (sent, next) => (order.push(name), next(sent))
  const layer = (name) => ({ use: [step(`use ${name}`)], perAttempt: [step(`attempt ${name}`)] })
  await (
    await serve()
  ).api
    .with({ ...layer('group'), retry: step('retry'), auth: step('replaced') })
    .with(layer('with'))
    .send(request({ settings: settings({ ...layer('class'), auth: step('auth') }) }), layer('call'))
  expect(order.join(', ')).toBe(
    'use group, use with, use class, use call, retry, auth, attempt group, attempt with, attempt class, attempt call',
  )
})

test('false switches an inherited retry or auth off', async () => {
  const server = await serve()
  await server.api
    .with({ retry: twice, auth: twice })
    .send(request({ settings: { retry: false } }), { auth: false })
  expect(await server.count()).toBe(1)
})

test('the context has the call, the client, the state and the attempt', async () => {
  const seen = []
  const state = { user: 'ann' }
  const record = (sent, next, context) => (seen.push({ ...context }), next(sent))
  const api = (await serve({ json: 1 })).api.with({ state, retry: twice, perAttempt: [record] })
  await api.send(get)
  expect(seen.map(({ attempt }) => attempt)).toEqual([1, 2])
  expect(seen[0].call).toBe(get)
  expect(seen[0].client).toBe(api)
  expect(seen[0].state).toBe(state)
})

test('next may be called again with the same body, and a later step’s changes do not pile up', async () => {
  const server = await serve()
  const stamp = (sent, next) => (sent.headers.append('x-n', '1'), next(new Request(sent)))
  await server.api.send(request({ method: 'PUT', body: text() }, { body: 'é' }), {
    retry: twice,
    perAttempt: [stamp],
  })
  const once = { body: 'é', headers: { 'x-n': '1' } }
  expect(await server.received()).toMatchObject([once, once])
})

test('next may never be called', async () => {
  const server = await serve()
  expect(await server.api.send(get, { use: [async () => Response.json('cached')] })).toBe('cached')
  expect(await server.count()).toBe(0)
})

test('middleware sees the real response, and may take longer than the timeout', async () => {
  const server = await serve({ json: 1 })
  const slow = async (sent, next) => {
    const response = await next(sent)
    expect(response.url).toBe(`${server.url}/`)
    await vi.advanceTimersByTimeAsync(1100)
    return response
  }
  stopClock()
  expect(await server.api.send(get, { use: [slow], timeout: 1000 })).toBe(1)
})

test('a body that stalls fails its own attempt, so middleware can recover', async () => {
  const server = await serve({ body: '[', end: 'stall' })
  const fallback = (sent, next) => next(sent).catch((error) => Response.json(error.kind))
  let resolve
  const headers = new Promise((given) => (resolve = given))
  stopClock()
  const outcome = server.api.send(get, {
    use: [fallback],
    timeout: 300,
    fetch: (sent, init) => fetch(sent, init).finally(resolve),
  })
  await headers
  await vi.advanceTimersByTimeAsync(300)
  expect(await outcome).toBe('timeout')
  vi.useRealTimers()
  await server.expectClosed()
})

test('a stream is left unread for its caller', async () => {
  const server = await serve({ body: 'a', end: 'stall' })
  const body = await server.api.send(request({ response: stream() }), { use: [(sent, next) => next(sent)] })
  const reader = body.getReader()
  expect([...(await reader.read()).value]).toEqual([97])
  await reader.cancel()
  await server.expectClosed()
})

test('a bug in middleware throws as it is, also from trySend', async () => {
  const bug = new RangeError('bug')
  expect(await failure((await serve()).api.trySend(get, { use: [() => Promise.reject(bug)] }))).toBe(bug)
})

test.each([
  [
    'its caller has aborted it',
    ({ url, method, headers }, next) => next(new Request(url, { method, headers })),
  ],
  [
    'middleware has answered it',
    (sent, next, _, waiting) => Promise.race([next(sent), waiting.then(() => new Response())]),
  ],
])('nothing of a call is sent once %s', async (how, middleware) => {
  const server = await serve({ status: 503 })
  const controller = new AbortController()
  let [attempts, onRetry] = [0]
  const waiting = new Promise((resolve) => (onRetry = resolve))
  if (how.includes('aborted')) void waiting.then(() => controller.abort())
  stopClock()
  await server.api.trySend(request({ method: 'DELETE' }), {
    use: [(...given) => middleware(...given, waiting)],
    retry: fixed({ delay: 600, onRetry: () => void onRetry() }),
    signal: controller.signal,
    fetch: (sent, init) => (attempts++, fetch(sent, init)),
  })
  await vi.advanceTimersByTimeAsync(700)
  expect([attempts, await server.count()]).toEqual([1, 1])
})

test.each([
  ['is sent, and replayed after a refresh', () => {}, 'fresh', 2],
  ['is stopped by an abort', (controller) => controller.abort(), 'abort', 0],
])('a next that began before the call settled %s', async (_, afterwards, outcome, count) => {
  const server = await serve({ status: 401 }, { json: 'fresh' })
  let revalidated
  async function cache(sent, next) {
    revalidated = next(sent).then(
      (response) => response.json(),
      ({ kind }) => kind,
    )
    return Response.json('cached')
  }
  const controller = new AbortController()
  const auth = bearer(() => sleep(50).then(() => 'old'), { refresh: () => 'new' })
  expect(await server.api.send(get, { use: [cache], retry: fixed(), auth, signal: controller.signal })).toBe(
    'cached',
  )
  afterwards(controller)
  expect([await revalidated, await server.count()]).toEqual([outcome, count])
})

test('a next that begins after the call has settled sends nothing', async () => {
  const server = await serve()
  let late
  const use = [async (sent, next) => ((late = () => next(sent)), Response.json('cached'))]
  await server.api.send(get, { use })
  expect([(await failure(late())).kind, await server.count()]).toEqual(['abort', 0])
})
