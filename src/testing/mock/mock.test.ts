import { http, HttpResponse, passthrough } from 'msw'
import { apiKey, createClient, defineFormat, ndjson, requestGroup, typed } from 'request-group'
import { mock, mockAll, mockFetch } from 'request-group/mock'
import { expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { drain, endpoint, failure, request, serve } from '../../../e2e/support/index.ts'

const api = createClient({ baseUrl: 'http://a.test', errors: { '5XX': z.object({ trace: z.string() }) } })
const User = z.object({ name: z.string() })

function call(statics, resolver, input?, settings?) {
  const Class = endpoint(statics)
  return api.trySend(new Class(input), { fetch: mockFetch([mock(api, Class, resolver)]), ...settings })
}

test('a resolver gets the schema’s output, and a request that is still unread', async () => {
  const statics = { method: 'POST', body: z.string().transform((text) => text.length), response: typed() }
  const { data } = await call(statics, async ({ body, request }) => [body, await request.text()], {
    body: 'abc',
  })
  expect(data).toEqual([3, '"abc"'])
})

test.each([
  ['fails its schema', '{"name":1}', ['name']],
  ['is not JSON', '{', []],
  ['is missing', undefined, []],
])('a body that %s gets a 400 with the issues, and never reaches the resolver', async (_, wire, path) => {
  const resolver = vi.fn()
  const { error } = await call(
    { method: 'POST', body: User },
    resolver,
    { body: { name: 'a' } },
    { stringifyJson: () => wire },
  )
  expect(error).toMatchObject({ status: 400, body: { issues: [{ path, message: expect.any(String) }] } })
  expect(resolver).not.toHaveBeenCalled()
})

test('an optional body may be absent, and no reply is a 204', async () => {
  const resolver = vi.fn()
  expect(await call({ method: 'POST', body: typed() }, resolver)).toMatchObject({ ok: true, status: 204 })
  expect(resolver.mock.calls[0][0].body).toBeUndefined()
})

test.each([
  [() => ({ name: 1 }), 'reply.name fails its schema'],
  [() => undefined, 'reply fails its schema'],
  [({ reply }) => reply(503, {}), 'reply.trace fails its schema'],
  [({ reply }) => reply(418, {}), 'the class declares no status 418'],
])('a wrong reply fails loudly and names the mock (%#)', async (resolver, problem) => {
  const { error } = await call({ path: '/me', response: User }, resolver)
  expect(error.message).toContain(`The mock of GET /me is wrong: ${problem}`)
})

test('a group’s errors, a Response and a format of your own work as replies', async () => {
  expect((await call({}, ({ reply }) => reply(502, { trace: 'x' }))).error).toMatchObject({
    kind: 'api',
    body: { trace: 'x' },
  })
  const Class = endpoint()
  const fetch = mockFetch([mock(api, Class, new Response('teapot', { status: 418 }))])
  for (const _ of [1, 2]) expect((await failure(api.send(new Class(), { fetch }))).body).toBe('teapot')

  const csv = defineFormat({
    write: (cells) => cells.join(),
    read: async (response) => (await response.text()).split(','),
  })
  const { data } = await call({ method: 'PUT', body: csv, response: csv }, ({ body }) => body.toReversed(), {
    body: ['a', 'b'],
  })
  expect(data).toEqual(['b', 'a'])
})

test('an endless stream is read as it is asked for, and ends with the loop', async () => {
  let isClosed = false
  const { data } = await call({ response: ndjson(z.number()) }, async function* () {
    try {
      for (let n = 0; ; n++) yield n
    } finally {
      isClosed = true
    }
  })
  for await (const n of data) if (n === 3) break
  await expect.poll(() => isClosed).toBe(true)
})

test('a wrong item in a stream is logged with the mock’s name, after the good ones', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => logged.mockRestore())
  const { data } = await call({ response: ndjson(z.number()) }, () => [1, 'x'].values())
  expect(await drain(data)).toMatchObject({ items: [1], error: { kind: 'network' } })
  expect(logged.mock.calls[0][0].message).toContain('The mock of GET / is wrong: item 1 fails its schema')
})

test('mockFetch serves handwritten handlers, passes through on request, and hides a key', async () => {
  const server = await serve({ json: 'real' })
  const fetch = mockFetch([
    http.get('*/mine', () => HttpResponse.json('mine')),
    http.get('*/real', () => passthrough()),
  ])
  const get = (path) =>
    server.api.send(request({ path, response: typed() }), {
      fetch,
      auth: apiKey('k', 'secret', { in: 'query' }),
    })
  expect([await get('/mine'), await get('/real')]).toEqual(['mine', 'real'])
  const error = await failure(get('/other'))
  expect(error.message).toBe(`GET ${server.url}/other: no mock matches this request`)
  expect(error.url).not.toContain('secret')
})

test('plain JavaScript is told of an outsider, a missing mock and a bad option', () => {
  const [A, B] = [endpoint({ path: '/a' }), endpoint({ path: '/b' })]
  expect(() => mock(requestGroup({}, [A]), B, undefined)).toThrow('GET /b is not in this group')
  expect(() => mockAll(requestGroup({}, [A, B]), [mock(api, A, undefined)])).toThrow('no mock for GET /b')
  expect(() => mock(api, A, undefined, { base: '' })).toThrow('unknown option "base"')
})

const rows = { response: ndjson(z.number()), errors: { 401: User } }

test('a generator sets the reply before its first item', async () => {
  const refused = await call(rows, async function* ({ reply }) {
    if (await Promise.resolve(true)) return reply(401, { name: 'Ada' })
    yield 1
  })
  expect(refused.error).toMatchObject({ kind: 'api', status: 401 })
  const raw = await call(rows, function* ({ query }) {
    if (!query.get('key')) return new Response(null, { status: 403 })
    yield 1
  })
  expect(raw.error).toMatchObject({ status: 403 })
})

test('a reply after an item ends the stream, and is logged', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => logged.mockRestore())
  const { data } = await call(rows, async function* ({ reply }) {
    yield 1
    return reply(401, { name: 'Ada' })
  })
  expect((await drain(data)).items).toEqual([1])
  expect(logged.mock.calls[0][0].message).toContain(
    'GET / is wrong: it returned a reply after its first item',
  )
})

test('a stream opens while its generator waits for the first item', async () => {
  let push
  const pushed = new Promise((resolve) => (push = resolve))
  const { data } = await call(rows, async function* () {
    yield await pushed
  })
  push(7)
  expect((await drain(data)).items).toEqual([7])
})
