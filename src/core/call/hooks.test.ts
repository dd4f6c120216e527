import {
  bearer,
  byLink,
  byStatus,
  createClient,
  fixed,
  methods,
  ndjson,
  pages,
  plain,
  requestGroup,
  sse,
  stream,
  typed,
  withHeaders,
} from 'request-group'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { drain, endpoint, failure, request, serve, sleep } from '../../../e2e/support/index.ts'

const Count = z.object({ n: z.number().transform(String) })
const kindsIn = (hook) => hook.mock.calls.map(([error]) => error.kind)

describe('onError', () => {
  test.each([
    ['http', { status: 503 }, request()],
    ['api', { status: 404, json: 1 }, request({ errors: { 404: typed() } })],
    ['network', { reset: true }, request()],
    ['timeout', { delay: 5000 }, request({ settings: { timeout: 20 } })],
    ['decode', { json: {} }, request({ response: Count })],
    ['request', {}, request({ method: 'PUT', body: Count }, { body: {} })],
  ])('gets an error of the kind %s once, after all retries', async (kind, reply, call) => {
    const onError = vi.fn()
    const api = (await serve(reply)).api.with({ onError, retry: fixed({ delay: 1 }) })
    const errors = [await failure(api.send(call)), (await api.trySend(call)).error]
    expect(onError.mock.calls).toEqual(errors.map((error) => [error, call]))
    expect(kindsIn(onError)).toEqual([kind, kind])
  })

  test('gets an outsider, a refused page and a method’s error, and no abort', async () => {
    const onError = vi.fn()
    const { url } = await serve(
      { json: 1, headers: { link: '<http://other.test>; rel=next' } },
      { status: 500 },
    )
    const List = endpoint({ path: '/list', response: typed() })
    const api = requestGroup({ baseUrl: url, onError }, [List])
    await api.trySend(request())
    await drain(pages(api, new List(), byLink()))
    await failure(methods(api).getList())
    await api.trySend(new List(), { signal: AbortSignal.abort() })
    expect(kindsIn(onError)).toEqual(['request', 'request', 'http'])
  })

  test('is awaited, may replace the error, and the nearest wins', async () => {
    const redirect = new Response(null, { status: 302 })
    const api = (await serve({ status: 401 })).api.with({ onError: () => Promise.reject(redirect) })
    expect(await failure(api.trySend(request()))).toBe(redirect)
    expect((await api.trySend(request({ settings: { onError: false } }))).error.status).toBe(401)
    expect(() => api.with({ onError: 'toast' })).toThrow('onError takes a function')
  })

  test.each([ndjson(typed()), sse(typed()), stream()])(
    'gets the error that ends a stream (%#)',
    async (response) => {
      const onError = vi.fn(() => Promise.reject('replaced'))
      const { api } = await serve({ body: '\n', end: 'cut' })
      const body = await api.send(request({ response }), { onError })
      const ending = body.getReader
        ? failure(body.pipeTo(new WritableStream()))
        : drain(body).then(({ error }) => error)
      expect([await ending, kindsIn(onError)]).toEqual(['replaced', ['network']])
    },
  )

  test('gets a failed refresh from each call that waited, and not from the refresh', async () => {
    const onError = vi.fn()
    const refresh = (client) => client.send(request({ method: 'POST' }))
    const api = (await serve({ status: 401 })).api.with({ onError, auth: bearer('old', { refresh }) })
    const calls = [request(), request()]
    await Promise.all(calls.map((call) => api.trySend(call)))
    expect(onError.mock.calls.map(([, call]) => calls.indexOf(call)).toSorted()).toEqual([0, 1])
  })

  test.each([
    ['at once', (send) => send(), 3],
    ['and does not wait for it', (send) => void send(), 3],
    ['after other work', (send) => Promise.resolve().then(send), 101],
    ['after other work, and does not wait for it', (send) => sleep(0).then(() => void send()), 101],
  ])('that sends a report %s, while offline, comes to an end and says why', async (_, when, reports) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    const Report = endpoint({ method: 'POST' })
    const fetch = vi.fn(() => Promise.reject(new TypeError('offline')))
    const onError = () => when(() => api.trySend(new Report()))
    const api = createClient({ baseUrl: 'http://api.test', fetch, onError })
    expect((await api.trySend(request())).error.kind).toBe('network')
    await expect.poll(() => warn.mock.calls).toEqual([[expect.stringContaining('{ onError: false }')]])
    expect(fetch).toHaveBeenCalledTimes(1 + reports)
  })

  test('that sends two reports after other work comes to an end too', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    const reports = [request({ method: 'POST' }), request({ method: 'PUT' })]
    const fetch = vi.fn(() => Promise.reject(new TypeError('offline')))
    const onError = () => Promise.resolve().then(() => Promise.all(reports.map((one) => api.trySend(one))))
    const api = createClient({ baseUrl: 'http://api.test', fetch, onError })
    await api.trySend(request())
    expect(warn).toHaveBeenCalled()
    expect(fetch.mock.calls.length).toBeLessThan(1000)
  })

  test.each([
    ['five of a new class, in turn', 5, 1, false],
    ['300 of a new class, at once', 1, 300, false],
    ['300 of a class that the app has sent before, in turn', 300, 1, true],
  ])('that is still running gets the app’s other calls: %s', async (_, turns, each, isKnown) => {
    const waiting = []
    const onError = () => new Promise((_resolve, reject) => waiting.push(reject))
    const fetch = () => new Response(null, { status: 500 })
    const [other, api] = [request(), createClient({ baseUrl: 'http://api.test', fetch, onError })]
    const calls = [failure(api.send(isKnown ? other : request()))]
    for (let turn = 0; turn <= turns; turn++) {
      await vi.waitUntil(() => waiting.length === calls.length, { interval: 1, timeout: 5000 })
      if (turn < turns) calls.push(...Array.from({ length: each }, () => failure(api.send(other))))
    }
    waiting.forEach((reject) => reject('own'))
    expect(await Promise.all(calls)).toEqual(Array(1 + turns * each).fill('own'))
  })

  test('that is slow still gets each of the app’s own calls', async () => {
    const onError = vi.fn(() => new Promise(() => {}))
    const [call, api] = [request(), (await serve({ status: 500 })).api.with({ onError })]
    for (let count = 1; count <= 6; count++) {
      void api.trySend(call)
      await expect.poll(() => onError.mock.calls.length).toBe(count)
    }
  })
})

describe('onInvalidReply', () => {
  const bad = { n: 'one', more: true }

  test.each([
    [Count, { json: bad }, bad],
    [byStatus({ 200: Count }), { json: bad }, { status: 200, body: bad }],
    [withHeaders(Count, z.object({})), { json: bad }, { body: bad, headers: {} }],
  ])(
    'reports a reply that fails its schema, which is then delivered as parsed (%#)',
    async (response, reply, data) => {
      const [onInvalidReply, onError] = [vi.fn(), vi.fn()]
      expect(await (await serve(reply)).api.send(request({ response }), { onInvalidReply, onError })).toEqual(
        data,
      )
      expect(onInvalidReply.mock.calls).toMatchObject([
        [{ kind: 'decode', body: bad, issues: [{ path: ['n'] }] }, {}],
      ])
      expect(onError).not.toHaveBeenCalled()
    },
  )

  test('reports each bad item of a stream, which goes on', async () => {
    const onInvalidReply = vi.fn()
    const lines = [JSON.stringify(bad), '{"n":2}']
    const { api } = await serve(
      { body: lines.join('\n') },
      { body: lines.map((line) => `data: ${line}\n\n`).join('') },
    )
    const read = async (response) => (await drain(api.send(request({ response }), { onInvalidReply }))).items
    expect(await read(ndjson(Count))).toEqual([bad, { n: '2' }])
    expect(await read(sse(Count))).toMatchObject([{ data: bad }, { data: { n: '2' } }])
    expect(onInvalidReply.mock.calls.map(([error]) => error.body)).toEqual([bad, bad])
  })

  test('does not cover what does not parse, is empty or is an error', async () => {
    const onInvalidReply = vi.fn()
    const { api } = await serve({ body: '<html>' }, {}, { status: 400, json: bad })
    const call = request({ response: Count, errors: { 400: Count } })
    for (const kind of ['decode', 'decode', 'http'])
      expect((await api.trySend(call, { onInvalidReply })).error.kind).toBe(kind)
    expect(onInvalidReply).not.toHaveBeenCalled()
  })

  test('fails the call with what it throws', async () => {
    const [onError, own] = [vi.fn(), new SyntaxError('own')]
    const api = (await serve({ json: bad })).api.with({ onError, onInvalidReply: () => Promise.reject(own) })
    expect(await failure(api.send(request({ response: Count })))).toBe(own)
    expect((await drain(api.send(request({ response: ndjson(Count) })))).error).toBe(own)
    await api.trySend(request({ response: Count }), { onInvalidReply: (error) => Promise.reject(error) })
    expect(kindsIn(onError)).toEqual(['decode'])
  })
})

test('plain gives data that survives JSON, with no URL, headers or cause', async () => {
  const { api } = await serve(
    { json: { n: 1 } },
    { status: 404, json: 'gone' },
    { json: {} },
    { reset: true },
  )
  const next = async () => plain(await api.trySend(request({ response: Count, errors: { 404: typed() } })))
  expect([await next(), await next(), await next(), await next()]).toStrictEqual([
    { ok: true, data: { n: '1' }, status: 200 },
    { ok: false, error: { kind: 'api', message: 'status 404', status: 404, body: 'gone' } },
    {
      ok: false,
      error: {
        kind: 'decode',
        message: 'reply.n fails its schema (application/json)',
        issues: [{ message: expect.any(String), path: ['n'] }],
      },
    },
    { ok: false, error: { kind: 'network', message: 'network or CORS failure' } },
  ])
  expect(() => plain(api.trySend(request()))).toThrow('await')
})

test.each([[{ ok: true }], ['text'], [undefined]])(
  'a transport that gives %j is told so, and not retried',
  async (data) => {
    const fetch = vi.fn(() => data)
    const error = await failure((await serve()).api.send(request(), { fetch, retry: fixed() }))
    expect([error.message, fetch.mock.calls.length]).toEqual([expect.stringContaining('gave no Response'), 1])
  },
)
