import fc from 'fast-check'
import {
  blob,
  byStatus,
  bytes,
  createClient,
  defineFormat,
  envelope,
  form,
  json,
  multipart,
  queryStyle,
  stream,
  text,
  typed,
} from 'request-group'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { failure, request, seeded, serve } from '../../../e2e/support/index.ts'

const read = async (reply, response, settings?) =>
  (await serve(reply)).api.send(request({ response }), settings)

async function write(format, body) {
  const server = await serve()
  await server.api.send(request({ method: 'POST', body: format }, { body }))
  const sent = await server.last()
  return [sent.headers['content-type'], sent.body]
}

const mirror = createClient({
  baseUrl: 'http://api.test',
  fetch: async (sent) => new Response(await sent.arrayBuffer(), { headers: sent.headers }),
})
const roundTrip = (format, body) =>
  mirror.send(request({ method: 'POST', body: format, response: format }, { body }))

const csv = defineFormat({
  contentType: 'text/csv',
  schema: z.array(z.string()).min(2),
  write: (cells) => cells.join(','),
  read: async (response) => (await response.text()).split(','),
})

test.each([
  [
    'json',
    json(typed(), { contentType: 'application/merge-patch+json' }),
    null,
    'application/merge-patch+json',
    'null',
  ],
  [
    'form',
    form(typed()),
    { a: 'x y&', b: [1, 2], c: undefined },
    'application/x-www-form-urlencoded',
    'a=x%20y%26&b=1&b=2',
  ],
  [
    'nested form',
    form(typed(), { serialize: queryStyle({ objects: 'deep' }) }),
    { a: { b: 1 } },
    'application/x-www-form-urlencoded',
    'a%5Bb%5D=1',
  ],
  ['text', text(), 'é', 'text/plain; charset=utf-8', 'é'],
  ['bytes', bytes(), Uint8Array.of(0, 104, 105).subarray(1), 'application/octet-stream', 'hi'],
  ['blob', blob(), new Blob(['hi'], { type: 'image/png' }), 'image/png', 'hi'],
  ['envelope', envelope('user', typed()), { id: 1 }, 'application/json', '{"user":{"id":1}}'],
  ['a format of one’s own', csv, ['a', 'b'], 'text/csv', 'a,b'],
])('%s writes its body and content type', async (_, format, value, contentType, body) => {
  expect(await write(format, value)).toEqual([contentType, body])
})

test.each([
  ['text', text(), {}],
  ['bytes', bytes(), {}],
  ['blob', blob(), {}],
  ['stream', stream(), {}],
  ['form', form(typed()), { a: {} }],
  ['form', form(typed()), 'a=1'],
  ['multipart', multipart(typed()), { a: NaN }],
  ['json', typed(), { a: 1n }],
  ['byStatus', byStatus({ 200: typed() }), {}],
  ['a format of one’s own', csv, ['a']],
])('%s refuses a value that it cannot write', async (_, format, value) => {
  expect((await failure(write(format, value))).kind).toBe('request')
})

test('bytes and blob read the body as it is', async () => {
  const reply = { body: [0xef, 0xbb, 0xbf, 0], headers: { 'content-type': 'image/png' } }
  expect([...(await read(reply, bytes()))]).toEqual(reply.body)
  expect(await read(reply, blob())).toMatchObject({ size: 4, type: 'image/png' })
})

test('a stream that is cut gives its bytes and then a NetworkError', async () => {
  const reader = (await read({ body: 'a', end: 'cut' }, stream())).getReader()
  expect([...(await reader.read()).value]).toEqual([97])
  expect((await failure(reader.read())).kind).toBe('network')
})

test('multipart carries files, lists, numbers and objects', async () => {
  const schema = z.object({
    file: z.file(),
    tags: z.array(z.string()),
    n: z.number(),
    meta: z.object({ a: z.boolean() }),
  })
  const file = new File([Uint8Array.of(0, 255)], 'é.bin', { type: 'image/png' })
  const back = await roundTrip(multipart(schema), { file, tags: ['1'], n: 1, meta: { a: true } })
  expect(back).toMatchObject({
    file: { name: 'é.bin', type: 'image/png' },
    tags: ['1'],
    n: 1,
    meta: { a: true },
  })
  expect([...new Uint8Array(await back.file.arrayBuffer())]).toEqual([0, 255])
})

test('a multipart name cannot break out of its header', async () => {
  const [, body] = await write(multipart(typed()), { 'a"\r\nb': new File([], 'c"\n') })
  expect(body).toContain('name="a%22%0D%0Ab"; filename="c%22%0A"')
})

test.each([form, multipart])('%o reads back as it was written', async (format) => {
  const schema = z.object({ s: z.string(), n: z.number(), b: z.boolean(), list: z.array(z.number()) })
  const fields = fc.record({
    s: fc.string({ unit: 'binary' }),
    n: fc.integer(),
    b: fc.boolean(),
    list: fc.array(fc.nat()),
  })
  const property = fc.asyncProperty(fields, async (value) => {
    expect(await roundTrip(format(schema), value)).toEqual(value)
  })
  await fc.assert(property, seeded)
})

test('envelope unwraps its key, and names it when it is missing', async () => {
  expect(await read({ json: { result: 1 } }, envelope('result', z.number()))).toBe(1)
  expect(await failure(read({ json: { error: 1 } }, envelope('result', typed())))).toMatchObject({
    kind: 'decode',
    issues: [{ path: ['result'] }],
  })
})

describe.each([
  ['buffered', text()],
  ['with a stream among its variants', stream()],
])('byStatus, %s', (_, other) => {
  const format = byStatus({ 200: z.number(), 202: other, 204: undefined })

  test('tags the body with its status', async () => {
    expect(await read({ json: 1 }, format)).toEqual({ status: 200, body: 1 })
    expect(await read({ status: 204 }, format)).toEqual({ status: 204, body: undefined })
    expect(await new Response((await read({ status: 202, body: 'a' }, format)).body).text()).toBe('a')
  })

  test('validates, refuses another status, and times out', async () => {
    expect((await failure(read({ json: 'x' }, format))).kind).toBe('decode')
    expect((await failure(read({ status: 201 }, format))).message).toContain(
      'status 201 is not one of 200, 202, 204',
    )
    expect((await failure(read({ body: '1', end: 'stall' }, format, { timeout: 200 }))).kind).toBe('timeout')
  })
})

test('a reader of one’s own gets the whole Response, and its failure is a DecodeError', async () => {
  const describing = defineFormat({
    read: async (r) => [r.status, r.headers.get('x-a'), await r.text(), r.url],
  })
  expect(await read({ status: 201, body: 'b', headers: { 'x-a': 'a' } }, describing)).toEqual([
    201,
    'a',
    'b',
    expect.stringContaining('/stub/'),
  ])
  const cause = new Error('no root element')
  expect(await failure(read({}, defineFormat({ read: () => Promise.reject(cause) })))).toMatchObject({
    kind: 'decode',
    cause,
  })
  expect((await failure(read({ body: 'a' }, csv))).kind).toBe('decode')
})
