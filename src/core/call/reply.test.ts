import { type } from 'arktype'
import fc from 'fast-check'
import { parse, stringify } from 'lossless-json'
import { bytes, createClient, sendCustom, text, typed } from 'request-group'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { failure, request, seeded, serve } from '../../../e2e/support/index.ts'

const JSON_TYPE = { 'content-type': 'application/json' }
const read = async (reply, response = typed(), settings?) =>
  (await serve(reply)).api.send(request({ response }), settings)
const labelled = (body, contentType) => ({ body, headers: { 'content-type': contentType } })
const utf8 = (value) => [...new TextEncoder().encode(value)]

describe.each([
  ['Zod', z.object({ tags: z.array(z.string().transform((tag) => tag.length)) })],
  ['async Zod', z.object({ tags: z.array(z.string().transform(async (tag) => tag.length)) })],
  [
    'Valibot',
    v.object({
      tags: v.array(
        v.pipe(
          v.string(),
          v.transform((tag) => tag.length),
        ),
      ),
    }),
  ],
  [
    'ArkType',
    type({
      tags: type('string')
        .pipe((tag) => tag.length)
        .array(),
    }),
  ],
])('with %s', (_, schema) => {
  test('the reader gets the schema’s output', async () => {
    expect(await read({ json: { tags: ['abc'] } }, schema)).toEqual({ tags: [3] })
  })

  test('a reply that fails gives the paths', async () => {
    const error = await failure(read({ json: { tags: ['a', 2] } }, schema))
    expect(error).toMatchObject({ kind: 'decode', message: expect.stringContaining('reply.tags.1') })
    expect(error.issues).toStrictEqual([{ message: expect.any(String), path: ['tags', 1] }])
  })

  test('a body is validated and then sent as given', async () => {
    const server = await serve()
    const post = (body) => server.api.send(request({ method: 'POST', body: schema }, { body }))
    await post({ tags: ['abc'] })
    expect(await failure(post({ tags: [1] }))).toMatchObject({
      kind: 'request',
      issues: [{ path: ['tags', 0] }],
    })
    expect((await server.received()).map(({ body }) => body)).toEqual(['{"tags":["abc"]}'])
  })
})

describe('an empty reply', () => {
  test.each([200, 202, 204])('%i is undefined for a class with no response', async (status) => {
    expect(await (await serve({ status, headers: JSON_TYPE })).api.send(request())).toBeUndefined()
  })

  test('500 is an HttpError', async () => {
    const server = await serve({ status: 500, headers: JSON_TYPE })
    expect(await failure(server.api.send(request()))).toMatchObject({ kind: 'http', status: 500, body: '' })
  })

  test('HEAD parses nothing, and its headers are readable', async () => {
    const server = await serve({ headers: { ...JSON_TYPE, 'content-length': '1234' } })
    const result = await server.api.trySend(request({ method: 'HEAD', response: typed() }))
    expect(result).toMatchObject({ ok: true, data: undefined, status: 200 })
    expect(result.headers.get('content-length')).toBe('1234')
  })

  test.each([204, 205])('%i gives the schema undefined', async (status) => {
    expect(await read({ status })).toBeUndefined()
    expect(await read({ status }, z.string().default('none'))).toBe('none')
    expect((await failure(read({ status }, z.string()))).kind).toBe('decode')
  })

  test('200 is a DecodeError, unless a run-time schema accepts undefined', async () => {
    expect(await failure(read({}))).toMatchObject({
      kind: 'decode',
      message: expect.stringContaining('empty'),
    })
    expect((await failure(read({}, z.string()))).kind).toBe('decode')
    expect(await read({}, z.string().optional())).toBeUndefined()
    expect(await read({}, text())).toBe('')
  })
})

test('a body is whole however it is cut, and whatever length it announces', async () => {
  const cases = fc.tuple(fc.array(fc.uint8Array({ maxLength: 9 }), { maxLength: 8 }), fc.nat(60))
  await fc.assert(
    fc.asyncProperty(cases, async ([pieces, announced]) => {
      const whole = pieces.flatMap((piece) => [...piece])
      const body = new ReadableStream({
        pull: (stream) => (pieces.length > 0 ? stream.enqueue(pieces.shift()) : stream.close()),
      })
      const fetch = () => new Response(body, { headers: { 'content-length': `${announced}` } })
      expect([...(await sendCustom('http://api.test', { fetch, response: bytes() }))]).toEqual(whole)
    }),
    seeded,
  )
})

test('with no response, a body is discarded unread', async () => {
  const server = await serve({ body: 'not JSON', end: 'stall' })
  expect(await server.api.send(request())).toBeUndefined()
  await server.expectClosed()
})

test('a page of HTML in place of JSON names the URL and the content type', async () => {
  const server = await serve(labelled('<!doctype html>', 'text/html'))
  const error = await failure(server.api.send(request({ path: '/users', response: typed() })))
  expect(error).toMatchObject({
    kind: 'decode',
    message: `GET ${server.url}/users: the reply does not parse (text/html)`,
  })
  expect(error.cause).toBeInstanceOf(SyntaxError)
})

describe('the encoding', () => {
  test.each([
    ['a UTF-8 mark', [0xef, 0xbb, 0xbf, ...utf8('"é"')], 'application/json'],
    [
      'a UTF-8 mark against the label',
      [0xef, 0xbb, 0xbf, ...utf8('"é"')],
      'application/json; charset=shift_jis',
    ],
    ['a UTF-16LE mark', [0xff, 0xfe, 34, 0, 0xe9, 0, 34, 0], 'application/json; charset=utf-8'],
    ['a UTF-16BE mark', [0xfe, 0xff, 0, 34, 0, 0xe9, 0, 34], 'application/json'],
    ['declared UTF-16', [34, 0, 0xe9, 0, 34, 0], 'application/json;Charset="UTF-16LE"'],
    ['declared Latin-1', [34, 0xe9, 34], 'application/json; charset=iso-8859-1'],
    ['UTF-8 labelled Latin-1', utf8('"é"'), 'application/json; charset=ISO-8859-1'],
    ['an unknown label', utf8('"é"'), 'application/json; charset=utf8mb4'],
    ['a wrong content type', utf8('"é"'), 'text/html'],
  ])('JSON is read with %s', async (_, body, contentType) => {
    expect(await read(labelled(body, contentType))).toBe('é')
  })

  test('JSON that fits no reading is an error, never replacement characters', async () => {
    expect((await failure(read(labelled([34, 0xe9, 34], 'application/json')))).kind).toBe('decode')
  })

  test('text follows its label', async () => {
    expect(await read(labelled([0xe9], 'text/plain; charset=iso-8859-1'), text())).toBe('é')
    expect(await read(labelled(utf8('é'), 'text/plain; charset=iso-8859-1'), text())).toBe('Ã©')
  })

  test('does not depend on how the bytes are cut', async () => {
    const property = fc.asyncProperty(
      fc.string({ unit: 'binary' }),
      fc.integer({ min: 1, max: 5 }),
      async (value, size) => {
        const rest = utf8(JSON.stringify(value))
        const pull = (body) =>
          rest.length ? body.enqueue(Uint8Array.from(rest.splice(0, size))) : body.close()
        const api = createClient({
          baseUrl: 'http://api.test',
          fetch: () => new Response(new ReadableStream({ pull })),
        })
        expect(await api.send(request({ response: typed() }))).toBe(value)
      },
    )
    await fc.assert(property, seeded)
  })
})

test('a lossless parser keeps every digit, both ways', async () => {
  const server = await serve({ body: '{"id":9223372036854775807}' })
  const api = server.api.with({ parseJson: parse, stringifyJson: stringify })
  const body = await api.send(request({ response: typed() }))
  await api.send(request({ method: 'PUT', body: typed() }, { body }))
  expect((await server.last()).body).toBe('{"id":9223372036854775807}')
})

test('maxResponseBytes counts after decompression', async () => {
  const reply = { body: 'a', times: 1000, gzip: true }
  expect(await read(reply, text(), { maxResponseBytes: 1000 })).toHaveLength(1000)
  expect(await failure(read(reply, text(), { maxResponseBytes: 999 }))).toMatchObject({
    kind: 'decode',
    message: expect.stringContaining('maxResponseBytes'),
  })
})
