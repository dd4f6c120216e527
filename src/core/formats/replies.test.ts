import {
  auto,
  byStatus,
  exponential,
  file,
  ndjson,
  stream,
  text,
  typed,
  wash,
  withHeaders,
} from 'request-group'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { drain, failure, request, serve } from '../../../e2e/support/index.ts'

const read = async (reply, response, settings?, path = '/') =>
  (await serve(reply)).api.send(request({ response, path }), { retry: exponential(), ...settings })
const labelled = (body, type) => ({ body, headers: { 'content-type': type } })

test('a 3xx that byStatus lists resolves, and another does not', async () => {
  const format = byStatus({ 200: typed(), 300: text(), 304: undefined })
  expect(await read({ status: 304 }, format)).toEqual({ status: 304, body: undefined })
  expect(await read({ status: 300, body: 'a' }, withHeaders(format))).toMatchObject({
    body: { status: 300, body: 'a' },
  })
  expect((await failure(read({ status: 304 }, typed()))).kind).toBe('http')
})

describe('a DecodeError', () => {
  test.each([
    [{ json: { ok: false, reason: 'r' } }, { ok: false, reason: 'r' }],
    [{ body: '<h1>Sign in' }, '<h1>Sign in'],
  ])('has the body of %j, and no message does', async (reply, body) => {
    const error = await failure(read(reply, z.object({ id: z.number() })))
    expect(error).toMatchObject({ kind: 'decode', body })
    expect(error.message).not.toMatch(/reason|Sign/)
  })

  test('has 1 MiB of it at most', async () => {
    expect((await failure(read({ body: 'x', times: 2e6 }, typed()))).body).toHaveLength(2 ** 20)
  })

  test('has the bad item of a stream', async () => {
    const { error } = await drain(read({ body: '1\n{"error":"é"}\n' }, ndjson(z.number())))
    expect(error.body).toEqual({ error: 'é' })
  })

  test.each([typed(), z.object({})])('says what to do about an empty reply', async (schema) => {
    expect((await failure(read({ status: 201 }, schema))).message).toContain('leave response out')
  })
})

describe('idleTimeout', () => {
  test('lets a steady download outlast it, where timeout would not', async () => {
    const steady = { body: 'abc', pause: 400 }
    expect(await read(steady, text(), { timeout: false, idleTimeout: 1000 })).toBe('abc')
    expect((await failure(read(steady, text(), { timeout: 600, retry: false }))).message).toMatch(
      /raise timeout.*idleTimeout/,
    )
  })

  test.each([text(), stream()])(
    'ends a body that falls silent, and closes its connection',
    async (response) => {
      const server = await serve({ body: 'a', end: 'stall' })
      const reading = async () => {
        const reply = await server.api.send(request({ response }), { timeout: false, idleTimeout: 200 })
        for (const reader = reply.getReader(); ;) await reader.read()
      }
      expect(await failure(reading())).toMatchObject({
        kind: 'timeout',
        message: expect.stringContaining('idleTimeout'),
      })
      await server.expectClosed()
    },
  )
})

test('withHeaders gives Headers, or its schema’s output', async () => {
  const reply = { json: [1], headers: { 'X-Total-Count': '27' } }
  const plain = await read(reply, withHeaders(typed()))
  expect([plain.body, plain.headers.get('x-total-count')]).toEqual([[1], '27'])
  const counted = withHeaders(typed(), z.object({ 'x-total-count': z.coerce.number() }))
  expect(await read(reply, counted)).toEqual({ body: [1], headers: { 'x-total-count': 27 } })
  expect((await failure(read({ json: [1] }, counted))).message).toContain(
    'headers.x-total-count fails its schema',
  )
})

test.each([
  ['attachment; filename="a;b.txt"', 'a;b.txt'],
  [`attachment; filename=plain.txt; filename*=UTF-8''%E6%9D%B1.txt`, '東.txt'],
  [`attachment; FILENAME*=iso-8859-1'en'%E9.txt`, 'é.txt'],
  ['attachment; filename="../../etc/passwd"', 'passwd'],
  ['attachment; filename="C:\\temp\\a.txt"', 'a.txt'],
  [`attachment; filename*=UTF-8''..%2F..`, 'é x.pdf'],
  ['inline', 'é x.pdf'],
])('file() names %s as %s', async (disposition, name) => {
  const reply = {
    body: 'pdf',
    headers: { 'content-disposition': disposition, 'content-type': 'application/pdf' },
  }
  expect(await read(reply, file(), {}, '/docs/é x.pdf?v=1')).toMatchObject({
    name,
    size: 3,
    type: 'application/pdf',
  })
})

test('auto() reads by the content type', async () => {
  expect(await read(labelled('[1]', 'application/problem+json'), auto())).toEqual([1])
  expect(await read(labelled('[1]', 'text/csv'), auto())).toBe('[1]')
  expect(await read(labelled('<a/>', 'application/atom+xml'), auto())).toBe('<a/>')
  expect(await read(labelled('[1]', 'application/pdf'), auto(), { use: [wash(() => '')] })).toMatchObject({
    size: 3,
  })
  expect(await read(labelled('', 'application/json'), auto())).toBeUndefined()
})
