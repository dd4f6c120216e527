import ky1 from 'ky-1'
import { apiKey, bearer, createClient, dedupe, exponential, typed } from 'request-group'
import { viaKy } from 'request-group/ky'
import { afterEach, expect, test, vi } from 'vitest'
import { outgoing, request } from '../../../e2e/support/index.ts'

afterEach(() => vi.restoreAllMocks())

const get = request({ response: typed() })
const rebuild = (sent, next) => next(new Request(`${sent.url}?a`, { referrerPolicy: sent.referrerPolicy }))

test.each([
  ['no middleware', {}],
  ['retry and auth', { use: [dedupe()], retry: exponential(), auth: bearer('a') }],
  ['a key in the query', { auth: apiKey('k', 'v', { in: 'query' }) }],
  ['a request that middleware made', { use: [rebuild] }],
  ['ky 2', { fetch: viaKy() }],
  ['ky 1', { fetch: viaKy(ky1) }],
])('with %s, fetch gets the fields that a Request drops', async (_, settings) => {
  const fetch = vi.spyOn(globalThis, 'fetch').mockResolvedValue(Response.json(1))
  const init = { next: { tags: ['a'] }, cf: { cacheTtl: 5 }, referrerPolicy: 'no-referrer' }
  await createClient({ baseUrl: 'http://api.test', init, ...settings }).send(get)
  const [sent, extra] = fetch.mock.lastCall
  expect(extra).toMatchObject({ next: init.next, cf: init.cf })
  expect(new Request(sent, extra).referrerPolicy).toBe('no-referrer')
})

test('with no such field, the Request is the only argument', async () => {
  const fetch = vi.fn(() => Response.json(1))
  await createClient({ baseUrl: 'http://api.test', init: { credentials: 'include' }, fetch }).send(get)
  expect(fetch.mock.lastCall).toEqual([expect.any(Request)])
})

test('undefined sets nothing', async () => {
  const call = request({ settings: { init: { credentials: undefined } } })
  expect((await outgoing(call, { init: { credentials: 'include' } })).credentials).toBe('include')
})

test('what middleware changes beats the settings', async () => {
  const anonymous = (sent, next) => next(new Request(sent, { credentials: 'same-origin', cache: 'reload' }))
  expect(await outgoing(get, { init: { credentials: 'include' }, use: [anonymous] })).toMatchObject({
    credentials: 'same-origin',
    cache: 'reload',
  })
})
