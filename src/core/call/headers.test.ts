import fc from 'fast-check'
import { fixed, form, multipart, settings, typed } from 'request-group'
import { expect, test } from 'vitest'
import { failure, outgoing, request, seeded, serve } from '../../../e2e/support/index.ts'

const headersOf = async (...args) => Object.fromEntries((await outgoing(...args)).headers)

test('merge case-insensitively, and undefined removes one', async () => {
  const server = await serve()
  const api = server.api.with({ headers: new Headers({ 'X-A': '1', 'X-B': '2', 'X-C': '3' }) })
  await api.send(request(), { headers: { 'x-a': 'new', 'x-b': undefined } })
  const sent = Object.entries((await server.last()).headers).filter(([name]) => name.startsWith('x-'))
  expect(Object.fromEntries(sent)).toEqual({ 'x-a': 'new', 'x-c': '3' })
})

test('the nearest wins: call, template, class, with(), group', async () => {
  const server = await serve()
  const layer = (value, names) => Object.fromEntries([...names].map((name) => [name, value]))
  const call = request({
    settings: settings({ headers: layer('class', 'abc') }),
    headers: layer('template', 'ab'),
  })
  await server.api
    .with({ headers: layer('group', 'abcde') })
    .with({ headers: Object.entries(layer('with', 'abcd')) })
    .send(call, { headers: layer('call', 'a') })
  expect((await server.last()).headers).toMatchObject({
    a: 'call',
    b: 'template',
    c: 'class',
    d: 'with',
    e: 'group',
  })
})

test('templates fill names and values, and an absent optional leaves the header out', async () => {
  const headers = { 'X-{kind}': 'v{n}', 'If-Match': '"{etag?}"', 'X-Json': '{{"a":{n}}', 'X-Zero': '{zero?}' }
  expect(await headersOf(request({ headers }, { params: { kind: 'K', n: 1, zero: 0 } }))).toEqual({
    'x-k': 'v1',
    'x-json': '{"a":1}',
    'x-zero': '0',
  })
})

test('a missing placeholder is named', async () => {
  expect((await failure(outgoing(request({ headers: { 'If-Match': '{etag}' } })))).message).toContain(
    'params.etag',
  )
})

test.each(['secret\r\nX-Admin: 1', 'secret\n', 'secret€', 'secret\0'])(
  '%j is refused, naming the header only',
  async (v) => {
    const error = await failure(outgoing(request({ headers: { 'X-Token': '{v}' } }, { params: { v } })))
    expect(error).toMatchObject({ kind: 'request', message: expect.stringContaining('x-token') })
    expect(error.message + error.cause).not.toContain('secret')
  },
)

test('a bad header name is refused', async () => {
  const error = await failure(outgoing(request({ headers: { 'X-{v}': '1' } }, { params: { v: 'a b' } })))
  expect(error.kind).toBe('request')
})

test('any value arrives as one header or is refused', async () => {
  const property = fc.asyncProperty(fc.string({ unit: fc.constantFrom(...'ab:{}$&é€\r\n') }), async (v) => {
    const result = await headersOf(request({ headers: { a: '{v}' } }, { params: { v } })).catch(
      (error) => error.kind,
    )
    expect(result).toEqual(/[€\r\n]/.test(v) ? 'request' : { a: v })
  })
  await fc.assert(property, seeded)
})

test('a request with no body has no Content-Type, even an inherited one', async () => {
  const server = await serve()
  await server.api
    .with({ headers: { 'Content-Type': 'application/json' } })
    .send(request({ method: 'DELETE' }))
  expect((await server.last()).headers).not.toHaveProperty('content-type')
})

test('JSON is only a default, while another format beats the group’s header', async () => {
  const vendor = 'application/vnd.api+json'
  const group = { headers: { 'Content-Type': vendor, Accept: vendor } }
  const post = (body) => request({ method: 'POST', body, response: typed() }, { body: { a: 1 } })
  expect(await headersOf(post(typed()))).toEqual({
    'content-type': 'application/json',
    accept: 'application/json',
  })
  expect(await headersOf(post(typed()), group)).toEqual({ 'content-type': vendor, accept: vendor })
  expect((await headersOf(post(form(typed())), group))['content-type']).toBe(
    'application/x-www-form-urlencoded',
  )
  expect((await headersOf(post(multipart(typed())), group))['content-type']).toMatch(
    /^multipart\/form-data; boundary=/,
  )
})

test('pairs that repeat a name add up as in Headers, and replace an inherited value', async () => {
  const headers = [
    ['prefer', 'a'],
    ['Prefer', 'b'],
  ]
  const call = request({ settings: { headers } })
  expect(await headersOf(call, { headers: { prefer: 'old' } })).toEqual({ prefer: 'a, b' })
})

test('a function gives a header’s value, once a call, and undefined leaves it out', async () => {
  const server = await serve({ status: 503 }, {})
  let count = 0
  const headers = {
    'x-n': async ({ input }) => `${input.params.id} ${++count}`,
    'x-none': () => undefined,
    'x-replaced': () => expect.unreachable(),
  }
  const api = server.api.with({ headers, retry: fixed({ delay: 1 }) })
  await api.send(request({ path: '/{id}' }, { params: { id: 7 } }), { headers: { 'x-replaced': 'call' } })
  const sent = (await server.received()).map(({ headers: all }) => [
    all['x-n'],
    all['x-none'],
    all['x-replaced'],
  ])
  expect(sent).toEqual(Array(2).fill(['7 1', undefined, 'call']))
  expect((await failure(outgoing(request(), { headers: { a: () => 'x\ny' } }))).message).toContain(
    'header "a"',
  )
})
