// What frameworks need of a call. e2e/frameworks has the frameworks themselves.
import {
  apiKey,
  auto,
  bearer,
  byLink,
  createClient,
  dedupe,
  exponential,
  file,
  latest,
  logger,
  pages,
  typed,
} from 'request-group'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { drain, failure, request } from '../../../e2e/support/index.ts'

const base = { baseUrl: 'http://api.test', retry: exponential({ baseDelay: 1 }), auth: bearer(() => 't') }

test('fetch is called before send returns, so that a tracer finds it in the active span', async () => {
  const fetch = vi.fn(() => Response.json(1))
  const use = [latest(), dedupe(), logger(() => {}), (sent, next) => next(sent)]
  const api = createClient({
    ...base,
    fetch,
    use,
    headers: { a: () => '1' },
    perAttempt: [apiKey('k', 'v', { in: 'query' })],
  })
  const sending = api.send(request({ method: 'PUT', body: z.number() }, { body: 1 }))
  expect(fetch).toHaveBeenCalledOnce()
  await sending
})

test.each([
  (thrower) => ({ fetch: thrower }),
  (thrower) => ({ headers: { cookie: thrower } }),
  (thrower) => ({ baseUrl: thrower }),
  (thrower) => ({ auth: bearer(thrower) }),
])('a framework’s signal is neither wrapped nor retried (%#)', async (settingsOf) => {
  const signal = Object.assign(new Error('Dynamic server usage'), { digest: 'DYNAMIC_SERVER_USAGE' })
  const thrower = vi.fn(() => Promise.reject(signal))
  expect(await failure(createClient({ ...base, ...settingsOf(thrower) }).trySend(request()))).toBe(signal)
  expect(thrower).toHaveBeenCalledOnce()
})

test('replies are read where headers.get throws, as in a SvelteKit load', async () => {
  let status = 503
  function fetch() {
    const response = Response.json([1], { status, headers: { 'retry-after': '0', link: '<a>; rel=prev' } })
    status = 200
    response.headers.get = () => expect.unreachable()
    return response
  }
  const api = createClient({ ...base, fetch, use: [logger(() => {}, { bodies: true })] })
  expect(await drain(pages(api, request({ response: typed() }), byLink()))).toEqual({ items: [[1]] })
  expect(await api.send(request({ response: auto() }))).toEqual([1])
  expect((await api.send(request({ response: file() }))).type).toContain('application/json')
})
