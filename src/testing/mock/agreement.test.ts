// A mock gets what the client was given, and the client gets what the mock returned.
import fc from 'fast-check'
import {
  auto,
  bearer,
  byEvent,
  byStatus,
  createClient,
  encoded,
  exponential,
  file,
  form,
  multipart,
  parsed,
  queryStyle,
  requestGroup,
  sse,
  text,
  typed,
  withHeaders,
} from 'request-group'
import { mock, mockFetch } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { drain, endpoint, seeded } from '../../../e2e/support/index.ts'

const api = createClient({ baseUrl: 'http://a.test', retry: exponential(), auth: bearer('t') })

async function received(format, body) {
  const Post = endpoint({ method: 'POST', body: format })
  let seen
  await api.send(new Post({ body }), {
    fetch: mockFetch([mock(api, Post, (call) => void (seen = call.body))]),
  })
  return seen
}

function replied(response, resolver) {
  const Get = endpoint({ response })
  return api.send(new Get(), { fetch: mockFetch([mock(api, Get, resolver)]) })
}

function generated(response) {
  const Get = endpoint({ response })
  const group = requestGroup({ baseUrl: 'http://a.test' }, [Get])
  return group.send(new Get(), { fetch: mockFetch(mockFromSchemas(group)) })
}

const styled = (options) => (schema) => form(schema, { serialize: queryStyle(options) })
const word = fc.string({ unit: fc.constantFrom(...'a1,&=[].é"') })
const record = (fields) => fc.record(fields, { noNullPrototype: true })
const date = fc.date({ noInvalidDate: true })
const flat = {
  s: word,
  n: fc.integer(),
  b: fc.boolean(),
  at: date,
  maybe: fc.option(fc.nat()),
  list: fc.array(word),
  numbers: fc.array(fc.nat()),
}
const point = record({ x: fc.integer(), label: word })
const shapes = (lib, nullable) => {
  const Point = lib.object({ x: lib.number(), label: lib.string() })
  const Flat = {
    s: lib.string(),
    n: lib.number(),
    b: lib.boolean(),
    at: lib.date(),
    maybe: nullable(lib.number()),
    list: lib.array(lib.string()),
    numbers: lib.array(lib.number()),
  }
  const Named = Point.meta?.({ id: 'Point' }) ?? Point
  return {
    flat: lib.object(Flat),
    shallow: lib.object({ ...Flat, point: Named }),
    deep: lib.object({
      ...Flat,
      point: Named,
      more: lib.object({ at: lib.date(), points: lib.array(Named) }),
    }),
  }
}
const values = {
  flat: record(flat),
  shallow: record({ ...flat, point }),
  deep: record({ ...flat, point, more: record({ at: date, points: fc.array(point, { maxLength: 3 }) }) }),
}

describe.each([
  ['Zod', shapes(z, z.nullable)],
  ['Valibot', shapes(v, v.nullable)],
])('with %s, a resolver gets what the client was given', (_, schemas) => {
  const cases = [
    ['JSON', (schema) => schema, 'deep'],
    ['a form', form, 'flat'],
    ['the bracket style', styled({ arrays: 'bracket' }), 'flat'],
    ['the comma style', styled({ arrays: 'comma' }), 'flat'],
    ['the deep style', styled({ objects: 'deep' }), 'deep'],
    ['the deep style with indexes', styled({ objects: 'deep', arrays: 'index' }), 'deep'],
    ['multipart', multipart, 'deep'],
    ['multipart with brackets', (schema) => multipart(schema, { nested: 'brackets' }), 'deep'],
    ['multipart with dots', (schema) => multipart(schema, { nested: 'dots' }), 'deep'],
  ]
  // Only a JSON Schema says where these styles have put a field.
  const needShape = [
    ['the pipe style', styled({ arrays: 'pipe', objects: 'pipe' }), 'shallow'],
    ['the flat style', styled({ keys: { point: 'flat', list: 'space' } }), 'shallow'],
  ]
  test.each([...cases, ...needShape])('through %s', async (_name, formatOf, depth) => {
    const property = fc.asyncProperty(values[depth], async (value) => {
      expect(await received(formatOf(schemas[depth]), value)).toEqual(value)
    })
    await fc.assert(property, { ...seeded, numRuns: 25 })
  })
})

test('with no schema, lists and objects still come back, as text', async () => {
  const body = { t: ['a', 'b,c'] }
  for (const arrays of ['bracket', 'comma', 'index'])
    expect(await received(styled({ arrays })(typed()), body)).toEqual(body)
  expect(await received(styled({ objects: 'deep' })(typed()), { a: { b: 1 } })).toEqual({ a: { b: '1' } })
})

test('bytes, files and big integers come back from multipart', async () => {
  const schema = z.object({
    raw: z.instanceof(Uint8Array),
    id: z.bigint(),
    photos: z.array(z.object({ file: z.file() })),
  })
  const body = { raw: Uint8Array.of(0, 255), id: 2n ** 64n, photos: [{ file: new File(['é'], 'a"é.png') }] }
  const seen = await received(multipart(schema, { nested: 'brackets' }), body)
  expect([[...seen.raw], seen.id, seen.photos[0].file.name, await seen.photos[0].file.text()]).toEqual([
    [0, 255],
    body.id,
    'a"é.png',
    'é',
  ])
})

test('a transform runs once, and an encoded value comes back as it was', async () => {
  const Doubled = z.object({ n: z.number().transform((n) => n * 2), size: z.string().transform(Number) })
  expect(await received(parsed(Doubled), { n: 1, size: '3' })).toEqual({ n: 2, size: 3 })
  expect(await replied(parsed(Doubled), { n: 1, size: '3' })).toEqual({ n: 2, size: 3 })

  const Stamp = encoded(
    z.codec(z.int().min(0).max(1e12), z.date(), {
      decode: (ms) => new Date(ms),
      encode: (at) => at.getTime(),
    }),
  )
  expect(await received(Stamp, new Date(5))).toEqual(new Date(5))
  expect(await replied(Stamp, new Date(5))).toEqual(new Date(5))
  expect(await generated(Stamp)).toBeInstanceOf(Date)
})

test('the client gets what a mock returns, in each format of reply', async () => {
  const counted = withHeaders(
    z.array(z.number()),
    z.object({ 'x-total-count': z.string().transform(Number) }),
  )
  const page = { body: [1], headers: { 'x-total-count': '9' } }
  expect(await replied(counted, page)).toEqual({ body: [1], headers: { 'x-total-count': 9 } })
  expect((await generated(counted)).headers['x-total-count']).toBeGreaterThan(0)

  const conditional = byStatus({ 200: counted, 304: undefined })
  expect(await replied(conditional, ({ reply }) => reply(304))).toEqual({ status: 304, body: undefined })
  expect(await replied(conditional, { status: 200, body: page })).toMatchObject({
    status: 200,
    body: { body: [1] },
  })

  expect(await replied(file(), new File(['a'], "東 'x'.txt"))).toMatchObject({ name: "東 'x'.txt", size: 1 })
  expect((await generated(file())).name).toBe('sample.txt')
  for (const value of [{ a: 1 }, '[1]', undefined]) expect(await replied(auto(), () => value)).toEqual(value)

  const events = sse(byEvent({ delta: z.number(), log: text() }))
  const sent = [
    { event: 'log', data: 'hi' },
    { event: 'delta', data: 1 },
  ]
  expect((await drain(replied(events, sent))).items).toMatchObject(sent)
  expect((await drain(generated(events))).items.map(({ event }) => event)).toEqual(['delta', 'log', 'delta'])
})

test('a mock with once answers one call, and leaves the rest to the generated one', async () => {
  const Get = endpoint({ response: z.literal('generated').or(z.literal('once').refine(() => isWritten)) })
  let isWritten = true
  const group = requestGroup({ baseUrl: 'http://a.test' }, [Get])
  const fetch = mockFetch(mockFromSchemas(group, { mocks: [mock(group, Get, 'once', { once: true })] }))
  expect(await group.send(new Get(), { fetch })).toBe('once')
  isWritten = false
  expect(await group.send(new Get(), { fetch })).toBe('generated')
})

test('a field that may be a fixed word is read as its other type when it is not that word', async () => {
  const schema = z.object({
    limit: z.union([z.int(), z.literal('all')]),
    since: z.union([z.int(), z.iso.date()]),
    open: z.union([z.boolean(), z.enum(['any', '1'])]),
    size: z.literal([1, 2, 'auto']),
    ids: z.union([z.array(z.int()), z.literal('')]),
  })
  for (const body of [
    { limit: 5, since: 2020, open: true, size: 2, ids: [1] },
    { limit: 'all', since: '2020-01-02', open: '1', size: 'auto', ids: '' },
  ])
    expect(await received(form(schema), body)).toEqual(body)
})
