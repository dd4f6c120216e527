import fc from 'fast-check'
import { bearer, byEvent, bytes, latest, sse, text, typed } from 'request-group'
import { expect, test } from 'vitest'
import { z } from 'zod'
import {
  drain,
  endpoint,
  failure,
  outgoing,
  readInChunks,
  request,
  seeded,
  serve,
} from '../../../e2e/support/index.ts'

const feed = (options?, statics?) => request({ response: sse(text(), options), ...statics })
const dataOf = ({ items }) => items.map(({ data }) => data)
const quickly = { reconnect: { delay: 0 } }

const word = fc
  .string({ unit: 'binary', minLength: 1 })
  .filter((value) => !/[\r\n]/.test(value) && !value.includes('\0'))
const events = fc.array(
  fc.record({
    event: word,
    id: word,
    data: fc.array(fc.oneof(word, fc.constant('')), { minLength: 1 }).map((lines) => lines.join('\n')),
  }),
  { maxLength: 5 },
)

test('gives the same events however the bytes are cut, and whichever line ends are used', async () => {
  await fc.assert(
    fc.asyncProperty(
      events,
      fc.constantFrom('\n', '\r', '\r\n'),
      fc.array(fc.nat()),
      async (items, end, cuts) => {
        const lines = items.flatMap(({ event, id, data }) => [
          `event: ${event}`,
          ': a comment',
          `id: ${id}`,
          ...data.split('\n').map((line) => `data: ${line}`),
          '',
        ])
        const wire = `\uFEFF${lines.map((line) => line + end).join('')}`
        expect(await readInChunks(sse(text()), wire, cuts)).toEqual({ items })
      },
    ),
    seeded,
  )
})

test('reads back whatever it writes', async () => {
  await fc.assert(
    fc.asyncProperty(events, async (items) => {
      const sent = await outgoing(request({ method: 'POST', body: sse(text()) }, { body: items }))
      expect(await readInChunks(sse(text()), await sent.text())).toEqual({ items })
    }),
    seeded,
  )
})

test('a comment, an empty data line and another make one event', async () => {
  expect(await readInChunks(sse(text()), ': hello\ndata:\ndata:x\n\n')).toEqual({
    items: [{ event: 'message', id: undefined, data: '\nx' }],
  })
})

test('an id lasts until the next one, even from a block with no data', async () => {
  const { items } = await readInChunks(
    sse(text()),
    'id: 1\ndata: a\n\ndata: b\n\nid: 2\n\ndata: c\n\nid\ndata: d\n\ndata: e\n',
  )
  expect(items.map(({ id, data }) => [id, data])).toEqual([
    ['1', 'a'],
    ['1', 'b'],
    ['2', 'c'],
    [undefined, 'd'],
    [undefined, 'e'],
  ])
})

test('a POST gets its first event before the reply ends, and until closes the connection', async () => {
  const server = await serve({ body: 'data: {"n":1}\n\ndata: [DONE]\n\n', end: 'stall' })
  const statics = {
    method: 'POST',
    body: typed(),
    response: sse(z.object({ n: z.number() }), { until: '[DONE]' }),
  }
  expect(dataOf(await drain(server.api.send(request(statics, { body: 'hi' }))))).toEqual([{ n: 1 }])
  expect(await server.received()).toMatchObject([{ body: '"hi"', headers: { accept: 'text/event-stream' } }])
  await server.expectClosed()
})

test('a bad event is a DecodeError after the good ones, and is never a reason to reconnect', async () => {
  const server = await serve({ body: 'data: 1\n\ndata: "x"\n\n', end: 'stall' })
  const result = await drain(server.api.send(request({ response: sse(z.number(), quickly) })))
  expect(dataOf(result)).toEqual([1])
  expect(result.error).toMatchObject({
    kind: 'decode',
    message: expect.stringContaining('event 1 fails its schema'),
  })
  expect(await server.count()).toBe(1)
  await server.expectClosed()
})

test('an event of many lines is capped too, but comments do not add up', async () => {
  const lines = (field) => `${field}: ${'a'.repeat(2 ** 20)}\n`.repeat(17)
  const result = await readInChunks(sse(text()), `${lines('')}data: a\n\n${lines('data')}`)
  expect(dataOf(result)).toEqual(['a'])
  expect(result.error.message).toContain('an event exceeds 16 MiB')
})

test('a page of HTML is an error and not an empty stream', async () => {
  const { api } = await serve({ body: '<!doctype html>\n', headers: { 'content-type': 'text/html' } })
  expect((await drain(api.send(feed()))).error.message).toContain('not an event stream (text/html)')
})

test('400 with JSON is the usual typed error', async () => {
  const { api } = await serve({ status: 400, json: { title: 'No' } })
  const error = await failure(api.send(feed(quickly, { errors: { 400: typed() } })))
  expect(error).toMatchObject({ kind: 'api', status: 400, body: { title: 'No' } })
})

test('without reconnect, a drop is a NetworkError', async () => {
  const server = await serve({ body: 'data: a\n\n', end: 'cut' })
  const result = await drain(server.api.send(feed()))
  expect([dataOf(result), result.error.kind, await server.count()]).toEqual([['a'], 'network', 1])
})

test('a reconnection has the new token, the last id and the call’s own settings', async () => {
  const server = await serve(
    { body: 'id: 5\ndata: a\n\nid: 6\ndata: lost', end: 'cut' },
    { status: 503 },
    { body: 'data: b\n\n' },
  )
  let token = 0
  let passes = 0
  const count = (sent, next) => (passes++, next(sent))
  const api = server.api.with({ auth: bearer(() => `t${++token}`), use: [count, latest()] })
  const result = await drain(api.send(feed(quickly), { headers: new Headers({ 'x-a': '1' }), use: [count] }))
  expect(result).toEqual({ items: ['a', 'b'].map((data) => ({ event: 'message', id: '5', data })) })
  expect((await server.last()).headers).toMatchObject({
    authorization: 'Bearer t3',
    'last-event-id': '5',
    'x-a': '1',
  })
  expect(passes).toBe(6)
})

test('an id outside Latin-1 goes back as UTF-8', async () => {
  const server = await serve({ body: 'id: €\ndata: a\n\n', end: 'cut' }, { status: 204 })
  const ids = []
  // Seen before the transport, because WebKitGTK encodes every header once more.
  const note = (sent, next) => (ids.push(sent.headers.get('last-event-id')), next(sent))
  await drain(server.api.send(feed(quickly), { use: [note] }))
  expect(ids).toEqual([null, '\xe2\x82\xac'])
})

test('reconnecting is bounded, and a new id starts the count again', async () => {
  const drops = [1, 2, 3].map((id) => ({ body: `id: ${id}\ndata: a\n\n`, end: 'cut' }))
  const server = await serve(...drops)
  const { error } = await drain(server.api.send(feed({ reconnect: { attempts: 2, delay: 0 } })))
  expect([error.kind, await server.count()]).toEqual(['network', 5])
})

test('a refusal of the reconnection is its typed error', async () => {
  const server = await serve({ body: 'data: a\n\n', end: 'cut' }, { status: 403, json: 'no' })
  const { error } = await drain(server.api.send(feed(quickly, { errors: { 403: typed() } })))
  expect([error.kind, error.body, await server.count()]).toEqual(['api', 'no', 2])
})

test('a clean end reconnects only with onEnd, after the server’s retry, until a 204', async () => {
  const server = await serve({ body: 'data: a\n\n' }, { body: 'retry: 1\ndata: b\n\n' }, { status: 204 })
  expect(dataOf(await drain(server.api.send(feed(quickly))))).toEqual(['a'])
  const result = await drain(server.api.send(feed({ reconnect: { onEnd: true, delay: 60_000 } })))
  expect([dataOf(result), result.error, await server.count()]).toEqual([['b'], undefined, 3])
})

test('a newer request ends a stream that waits to reconnect', async () => {
  const Feed = endpoint({ response: sse(text(), { reconnect: { delay: 60_000 } }) })
  const server = await serve({ body: 'data: a\n\n', end: 'cut' }, { status: 204 })
  const api = server.api.with({ use: [latest()] })
  const older = drain(await api.send(new Feed()))
  await server.expectClosed()
  await api.send(new Feed())
  expect([(await older).error.kind, await server.count()]).toEqual(['abort', 2])
})

test('bad options and line breaks in a field are refused by name', async () => {
  expect(() => sse(text(), { reconnect: { attempts: Infinity } })).toThrow('attempts must be')
  expect(() => sse(text(), { untill: '' })).toThrow('"untill"')
  expect(() => sse(bytes())).toThrow('a schema or a text format')
  const body = [{ id: '1\ndata: forged', data: '' }]
  expect(
    (await failure(outgoing(request({ method: 'POST', body: sse(text()) }, { body })))).message,
  ).toContain('"id"')
})

test('an event that does not parse is named', async () => {
  const { error } = await readInChunks(sse(typed()), 'data: 1\n\ndata: hush\n\n')
  expect(error.message).toContain('event 1 does not parse')
  expect(error.message).not.toContain('hush')
})

test('an event with empty data is skipped where JSON is expected, and its id is kept', async () => {
  expect(await readInChunks(sse(typed()), 'id: 1\ndata:\n\ndata: 2\n\n')).toEqual({
    items: [{ event: 'message', id: '1', data: 2 }],
  })
})

test('byEvent reads each event its own way and skips the rest, where a plain schema points to it', async () => {
  const wire =
    'event: delta\ndata: 1\n\nevent: ping\ndata: hi\n\nevent: log\ndata: ok\n\nevent: constructor\ndata: 2\n\n'
  expect(dataOf(await readInChunks(sse(byEvent({ delta: z.number(), log: text() })), wire))).toEqual([
    1,
    'ok',
  ])
  const { error } = await readInChunks(sse(typed()), wire)
  expect(error).toMatchObject({
    body: 'hi',
    message: expect.stringMatching(/event 1 \("ping"\) does not parse.*byEvent/),
  })
})

test.each(['application/json', 'text/event-stream'])(
  'a JSON error labelled %s is an error that carries it',
  async (type) => {
    const { api } = await serve({ body: '{\n "error": "quota"\n}', headers: { 'content-type': type } })
    expect((await drain(api.send(feed({ until: '[DONE]', ...quickly })))).error).toMatchObject({
      kind: 'decode',
      body: { error: 'quota' },
    })
  },
)

test('a stream of only comments, or of nothing, ends cleanly', async () => {
  for (const wire of [': ping\n\n', '']) expect(await readInChunks(sse(typed()), wire)).toEqual({ items: [] })
})

test('only the first byte-order mark is dropped', async () => {
  expect(
    dataOf(await readInChunks(sse(text()), '\uFEFFdata: a\n\n\uFEFFdata: b\n\ndata: \uFEFFc\n\n')),
  ).toEqual(['a', '\uFEFFc'])
})

test.each([
  ['data: {"n":2}', typed(), [{ n: 2 }]],
  ['data: [1,\ndata: 2]', typed(), [[1, 2]]],
  ['data: "é"', typed(), ['é']],
  ['data: true\nid: 7', typed(), [true]],
  ['event: a\ndata: {}', byEvent({ a: typed(), b: text() }), [{}]],
  ['data: 25', typed(), []],
  ['data: {"n":2', typed(), []],
  ['data: {}\nevent: withdr', typed(), []],
  ['data: {}\nev', typed(), []],
  ['data: {}', text(), []],
  ['event: b\ndata: {}', byEvent({ a: typed(), b: text() }), []],
])(
  'a last line with no end is delivered only if its value shows its own: %j',
  async (body, payload, data) => {
    const { items, error } = await readInChunks(sse(payload), body)
    expect([items.map((item) => item.data), error]).toEqual([data, undefined])
  },
)
