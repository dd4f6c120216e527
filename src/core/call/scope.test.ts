import { createClient, stream, typed } from 'request-group'
import { describe, expect, test, vi } from 'vitest'
import { failure, request, serve, sleep } from '../../../e2e/support/index.ts'

const get = request({ response: typed() })
const never = () => new Promise(() => {})

describe.each([
  ['with no middleware', []],
  ['through middleware', [(sent, next) => next(sent)]],
])('%s', (_, use) => {
  test.each([
    ['before the headers', { delay: 10_000 }],
    ['halfway through the body', { body: '{"a":', end: 'stall' }],
    ['halfway through an error body', { status: 500, body: '{"a":', end: 'stall' }],
  ])('a server that stalls %s times out, and the connection closes', async (_, reply) => {
    const server = await serve(reply)
    expect(await failure(server.api.send(get, { use, timeout: 400 }))).toMatchObject({
      kind: 'timeout',
      message: expect.stringContaining(`GET ${server.url}/: timed out after 400 ms; raise timeout`),
    })
    await server.expectClosed()
  })

  test('a signal that has already fired sends nothing', async () => {
    const server = await serve()
    const error = await failure(server.api.send(get, { use, signal: AbortSignal.abort('why') }))
    expect(error).toMatchObject({ kind: 'abort', name: 'AbortError', cause: 'why' })
    expect(await server.count()).toBe(0)
  })

  test('an abort in the body rejects with the reason, and the connection closes', async () => {
    const server = await serve({ body: '[', end: 'stall' })
    const controller = new AbortController()
    const sending = failure(server.api.send(get, { use, signal: controller.signal }))
    await expect.poll(server.count).toBe(1)
    controller.abort('why')
    expect(await sending).toMatchObject({ kind: 'abort', cause: 'why' })
    await server.expectClosed()
  })

  test('a stream outlives the timeout, and an abort still ends it', async () => {
    const server = await serve({ body: 'a', end: 'stall' })
    const controller = new AbortController()
    const body = await server.api.send(request({ response: stream() }), {
      use,
      timeout: 700,
      signal: controller.signal,
    })
    await sleep(800)
    const reader = body.getReader()
    expect((await reader.read()).done).toBe(false)
    controller.abort('why')
    expect(await failure(reader.read())).toMatchObject({ kind: 'abort', cause: 'why' })
    await server.expectClosed()
  })

  test('an abort reaches the body of sendRaw, even after garbage collection', async () => {
    const server = await serve({ body: 'a', end: 'stall' })
    const controller = new AbortController()
    const response = await server.api.sendRaw(get, { use, signal: controller.signal })
    const control = await fetch(server.url, { signal: controller.signal, method: 'POST' })
    await sleep(20)
    globalThis.gc?.()
    const readings = [response, control].map((one) => failure(one.text()))
    controller.abort()
    // An `AbortError`, unless a tracer has put a stream of its own in place of the body.
    const [ours, plain] = await Promise.all(readings)
    expect(['AbortError', plain.name]).toContain(ours.name)
    await server.expectClosed()
  })

  test.each([
    ['success', () => Response.json(1)],
    ['error status', () => new Response('', { status: 500 })],
    ['network failure', () => Promise.reject(new TypeError('down'))],
  ])('an instant %s leaves no timer and no listener', async (_, fetch) => {
    const { signal } = new AbortController()
    const added = vi.spyOn(signal, 'addEventListener')
    const removed = vi.spyOn(signal, 'removeEventListener')
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
    await createClient({ baseUrl: 'http://api.test', fetch, use, timeout: 60_000 }).trySend(get, { signal })
    const timers = vi.getTimerCount()
    vi.useRealTimers()
    expect(timers).toBe(0)
    expect(added).toHaveBeenCalledOnce()
    expect(removed.mock.calls).toEqual(added.mock.calls)
  })
})

test('a transport that ignores its signal still times out', async () => {
  const error = await failure(
    createClient({ baseUrl: 'http://api.test', fetch: never, timeout: 10 }).send(get),
  )
  expect(error.kind).toBe('timeout')
})

test.each([{ baseUrl: never }, { use: [never] }])('an abort does not wait for %o', async (stuck) => {
  const api = createClient({ baseUrl: 'http://api.test', ...stuck })
  expect((await failure(api.send(get, { signal: AbortSignal.timeout(10) }))).kind).toBe('abort')
})

test.each([false, Infinity, 2 ** 31])('a timeout of %s never fires', async (timeout) => {
  expect(await (await serve({ json: 1, delay: 30 })).api.send(get, { timeout })).toBe(1)
})
