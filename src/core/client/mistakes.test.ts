import { ApiRequest, createClient, exponential, requestGroup, typed } from 'request-group'
import { afterEach, expect, test, vi } from 'vitest'
import { endpoint, failure, outgoing, request } from '../../../e2e/support/index.ts'

afterEach(() => vi.restoreAllMocks())

const stub = { baseUrl: 'http://api.test', fetch: () => Response.json(1) }
const withId = (id) => outgoing(request({ path: '/c/{id}' }, { params: { id } }))
const Member = endpoint()

class NotStatic extends ApiRequest {
  method = 'POST'
  path = '/a'
}

test.each([
  [
    'a colon for braces',
    () => outgoing(request({ path: '/c/:id' }, { params: { id: 1 } })),
    'write {id} in the path, not :id',
  ],
  ['fields that are not static', () => outgoing(new NotStatic()), 'NotStatic: method must be static'],
  [
    'two such classes',
    () => requestGroup({}, [NotStatic, class extends ApiRequest {}]),
    'path must be static',
  ],
  ['a class for a request', () => outgoing(class GetUser extends Member {}), 'send new GetUser(…)'],
  ['nothing for a request', () => outgoing(undefined), 'not a request instance'],
  ['a number for retry', () => createClient({ retry: 3 }), 'retry takes a middleware, such as exponential('],
  [
    'a token for auth, on a call',
    () => createClient(stub).send(request(), { auth: 't' }),
    'such as bearer(token)',
  ],
  ['a factory for retry', () => outgoing(request(), { retry: exponential }), 'as in exponential()'],
  ['one middleware for use', () => createClient({ use: exponential() }), 'use takes a list'],
  [
    'typed with no call',
    () => outgoing(request({ response: typed })),
    'response is not a schema; call it, as in typed<T>()',
  ],
  [
    'credentials in the base',
    () => outgoing(request(), { baseUrl: 'http://a:b@api.test' }),
    'baseUrl holds credentials; move them to auth',
  ],
  ['a missing placeholder', () => withId(undefined), 'params.id is missing'],
  ['dots', () => withId('..'), 'params.id has "." or ".." as a segment'],
  ['an empty placeholder', () => withId(''), 'params.id is empty'],
  ['NaN', () => withId(NaN), 'params.id holds NaN'],
  [
    'a reloaded class',
    () => requestGroup(stub, [Member]).send(request()),
    'a twin of its class is; if a hot reload',
  ],
])('%s is explained', async (_, act, words) => {
  expect((await failure((async () => act())())).message).toContain(words)
})

test.each([
  [{}, { responce: typed() }, 'the static "responce" is ignored; did you mean "response"?'],
  [{}, { timeout: 5 }, 'write "static readonly settings = { timeout }"'],
  [{}, { path: 'https://b.test/x' }, 'path is a full URL'],
  [{}, { errors: { 404: typed } }, 'errors.404 is not a schema'],
  [{}, { settings: { retries: 1 } }, '"retries" is not a setting'],
  [{ timout: 1 }, {}, 'did you mean "timeout"?'],
  [{ baseURL: '/' }, {}, 'did you mean "baseUrl"?'],
  [{ credentials: 'include' }, {}, 'write init: { credentials }'],
  [{ timeout: '5s' }, {}, 'timeout must be a number of milliseconds'],
])('settings %j with statics %j still work, and get one warning', async (settings, statics, words) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const Class = endpoint(statics)
  const api = requestGroup({ ...stub, ...settings }, [Class])
  for (const client of [api, api, api.with(settings)]) await client.send(new Class())
  expect(warn.mock.calls).toEqual([[expect.stringContaining(words)]])
})

test('a colon alone, and a static of one’s own, are no mistake', async () => {
  const warn = vi.spyOn(console, 'warn')
  const call = request({ path: '/:all/{name}:name', cacheSeconds: 5 }, { params: { name: 'a' } })
  expect((await outgoing(call)).url).toBe('http://api.test/:all/a:name')
  expect(warn).not.toHaveBeenCalled()
})

test('a class is checked once, and not on every call', async () => {
  const operation = vi.fn()
  const Class = Object.defineProperty(endpoint(), 'operation', { get: operation })
  const api = requestGroup(stub, [Class])
  await api.send(new Class())
  operation.mockClear()
  await api.send(new Class())
  expect(operation).not.toHaveBeenCalled()
})
