import fc from 'fast-check'
import { byStatus, ndjson, typed } from 'request-group'
import { expect, onTestFinished, test } from 'vitest'
import { z } from 'zod'
import { drain, failure, readInChunks, request, seeded, serve } from '../../../e2e/support/index.ts'

const Row = z.object({ n: z.number() })
const rows = (options?) => request({ response: ndjson(Row, options) })

test('gives the same rows however the bytes are cut, and whichever line ends are used', async () => {
  const value = fc.oneof(fc.jsonValue(), fc.string({ unit: 'binary' }))
  const line = fc.tuple(value, fc.constantFrom('\n', '\r\n', '\r', '\n\n', ' \r\n'))
  await fc.assert(
    fc.asyncProperty(
      fc.array(line),
      fc.array(fc.nat()),
      fc.boolean(),
      fc.boolean(),
      async (lines, cuts, mark, open) => {
        const text = (mark ? '\uFEFF' : '') + lines.map(([item, end]) => JSON.stringify(item) + end).join('')
        const items = lines.map(([item]) => JSON.parse(JSON.stringify(item)))
        expect(await readInChunks(ndjson(typed()), open ? text.replace(/[\r\n]+$/, '') : text, cuts)).toEqual(
          { items },
        )
      },
    ),
    seeded,
  )
})

test('the first row arrives before the reply ends, and leaving the loop closes the connection', async () => {
  const server = await serve({ body: '{"n":1}\n', end: 'stall' })
  const seen = []
  for await (const row of await server.api.send(rows())) {
    seen.push(row, (await server.last()).closed)
    break
  }
  expect(seen).toEqual([{ n: 1 }, false])
  await server.expectClosed()
})

test.each([false, true])(
  'return() closes the connection at once (a read is pending: %s)',
  async (isPending) => {
    const server = await serve({ body: ' ', end: 'stall' })
    const iterator = (await server.api.send(rows()))[Symbol.asyncIterator]()
    const pending = isPending && iterator.next()
    await iterator.return()
    expect(await (pending || iterator.next())).toEqual({ done: true, value: undefined })
    await server.expectClosed()
  },
)

test('an abort closes the connection while nobody reads, and ends the rows already received', async () => {
  const server = await serve({ body: '{"n":1}\n{"n":2}\n', end: 'stall' })
  const controller = new AbortController()
  const iterator = (await server.api.send(rows(), { signal: controller.signal }))[Symbol.asyncIterator]()
  await iterator.next()
  controller.abort('why')
  await server.expectClosed()
  expect(await failure(iterator.next())).toMatchObject({ kind: 'abort', cause: 'why' })
})

test('the timeout covers only the headers', async () => {
  const server = await serve({ body: '{"n":1}\n', end: 'stall' })
  const { items, error } = await drain(
    server.api.send(rows(), { timeout: 800, signal: AbortSignal.timeout(1600) }),
  )
  expect([items.length, error.kind]).toEqual([1, 'abort'])
})

test.each([
  [
    'fails its schema',
    { body: '{"n":1}\n{"n":"x"}\n{"n":3}\n', end: 'stall' },
    'decode',
    'item 1.n fails its schema',
  ],
  ['is not JSON', { body: '{"n":1}\n<html>\n', end: 'stall' }, 'decode', 'item 1 does not parse'],
  ['is not UTF-8', { body: [...new TextEncoder().encode('{"n":1}\n"'), 0xff, 34, 10] }, 'decode', 'GET'],
  ['is cut', { body: '{"n":1}\n{"n":', end: 'cut' }, 'network', 'network'],
])('a row that %s is a typed error, after the good rows', async (_, reply, kind, message) => {
  const server = await serve(reply)
  const { items, error } = await drain(server.api.send(rows()))
  expect(items).toEqual([{ n: 1 }])
  expect(error).toMatchObject({ kind, message: expect.stringContaining(message) })
  await server.expectClosed()
})

test.each([[[]], [[5, 2 ** 23]]])('a line may have 16 MiB and no more (cuts: %j)', async (cuts) => {
  const line = (size) => `"${'a'.repeat(size - 2)}"\n`
  const { items, error } = await readInChunks(ndjson(typed()), line(2 ** 24) + line(2 ** 24 + 1), cuts)
  expect(items.map(({ length }) => length)).toEqual([2 ** 24 - 2])
  expect(error).toMatchObject({ kind: 'decode', message: expect.stringContaining('16 MiB') })
})

test('until ends the stream, and its absence is an error', async () => {
  const server = await serve({ body: '{"n":1}\n[DONE]\nrest', end: 'stall' }, { body: '{"n":1}\n' })
  expect(await drain(server.api.send(rows({ until: '[DONE]' })))).toEqual({ items: [{ n: 1 }] })
  await server.expectClosed()
  expect((await drain(server.api.send(rows({ until: '[DONE]' })))).error.message).toContain(
    'ended before "[DONE]"',
  )
})

test.each([
  ['2400\n25', [2400]],
  ['2400\n{"n":25}', [2400, { n: 25 }]],
])('%j, which is cut before until, gives only what is surely whole', async (body, items) => {
  const server = await serve({ body })
  const call = request({ response: ndjson(z.unknown(), { until: '[DONE]' }) })
  expect(await drain(server.api.send(call))).toMatchObject({ items, error: { kind: 'network' } })
})

test('rows go through parseJson, the declared charset and the schema’s output', async () => {
  const server = await serve({
    body: [34, 0xe9, 34],
    headers: { 'content-type': 'text/plain; charset=latin1' },
  })
  const call = request({ response: ndjson(z.string().transform(async (text) => [text])) })
  const parseJson = (text) => `${JSON.parse(text)}!`
  expect(await drain(server.api.send(call, { parseJson }))).toEqual({ items: [['é!']] })
})

test('204 has no rows, and byStatus can hold a stream', async () => {
  const server = await serve({ status: 204 }, { body: '{"n":1}' })
  expect(await drain(server.api.send(rows()))).toEqual({ items: [] })
  const { body } = await server.api.send(request({ response: byStatus({ 200: ndjson(Row), 202: typed() }) }))
  expect(await drain(body)).toEqual({ items: [{ n: 1 }] })
})

test('an array goes out as one body, after each row is validated', async () => {
  const server = await serve({})
  const send = (body) =>
    server.api.send(request({ method: 'POST', body: ndjson(Row) }, { body }), {
      stringifyJson: (value) => JSON.stringify(value, null, 1),
    })
  await send([{ n: 1 }, { n: 2 }])
  expect(await server.last()).toMatchObject({
    body: '{ "n": 1}\n{ "n": 2}\n',
    headers: { 'content-type': 'application/x-ndjson' },
  })
  expect((await failure(send([{ n: 1 }, {}]))).message).toContain('item 1.n fails its schema')
  expect((await failure(send('text'))).message).toContain('must be an array or an iterable')
})

test('it does not iterate a ReadableStream, which not every engine can', async () => {
  const server = await serve({ body: '{"n":1}\n' })
  const reply = await server.api.send(rows())
  const original = Object.getOwnPropertyDescriptors(ReadableStream.prototype)
  onTestFinished(() => void Object.defineProperties(ReadableStream.prototype, original))
  delete ReadableStream.prototype[Symbol.asyncIterator]
  delete ReadableStream.prototype.values
  expect(await drain(reply)).toEqual({ items: [{ n: 1 }] })
})

test.each([
  ['little-endian, with a mark', '\uFEFF', true],
  ['big-endian, with a mark', '\uFEFF', false],
  ['with no mark', '', true],
])('UTF-16 is read: %s', async (_, mark, isLittle) => {
  const text = `${mark}"Ċ"\r\n{"a":"😀"}\n`
  const view = new DataView(new ArrayBuffer(text.length * 2))
  for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), isLittle)
  expect(await readInChunks(ndjson(typed()), new Uint8Array(view.buffer), [1, 7])).toEqual({
    items: ['Ċ', { a: '😀' }],
  })
})
