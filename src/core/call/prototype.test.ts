import { envelope, form, multipart, ndjson, queryStyle, sse, typed } from 'request-group'
import { afterEach, expect, test } from 'vitest'
import { drain, failure, request, serve } from '../../../e2e/support/index.ts'

const JSON_TEXT = '{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}'
const hostile = () => JSON.parse(JSON_TEXT)
const flat = () => JSON.parse('{"__proto__":"a","constructor":"b"}')

function expectPlainData(value, text) {
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype)
  expect(JSON.stringify(value)).toBe(text)
}

function expectCleanPrototypes() {
  for (const { prototype } of [Object, Array, Function]) expect(Object.keys(prototype)).toEqual([])
}

afterEach(expectCleanPrototypes)

test('a query sends such keys as text', async () => {
  const { api, last } = await serve({})
  await api.send(request({ query: typed() }, { query: flat() }))
  expect((await last()).url).toBe('/?__proto__=a&constructor=b')

  const serializeQuery = queryStyle({ objects: 'deep', keys: { other: 'comma' } })
  await api.send(request({ query: typed() }, { query: hostile() }), { serializeQuery })
  expect(decodeURIComponent((await last()).url)).toBe(
    '/?__proto__[polluted]=1&constructor[prototype][polluted]=1',
  )
})

test.each([
  ['form', form],
  ['multipart', multipart],
])('a %s body sends them, and reads them back as fields', async (_, format) => {
  const sink = await serve({})
  await sink.api.send(request({ method: 'POST', body: format(typed()) }, { body: flat() }))
  const { body, headers } = await sink.last()
  const { api } = await serve({ body, headers: { 'content-type': headers['content-type'] } })
  expectPlainData(await api.send(request({ response: format(typed()) })), JSON.stringify(flat()))
})

test('a repeated or bracketed field of a form stays a field', async () => {
  const { api } = await serve({ body: '__proto__=a&__proto__=b&__proto__[polluted]=1' })
  const fields = await api.send(request({ response: form(typed()) }))
  expectPlainData(fields, '{"__proto__":["a","b"],"__proto__[polluted]":"1"}')
})

test('a JSON reply keeps them as data', async () => {
  const { api } = await serve({ body: JSON_TEXT }, { body: `{"result":${JSON_TEXT}}` })
  expectPlainData(await api.send(request({ response: typed() })), JSON_TEXT)
  expectPlainData(await api.send(request({ response: envelope('result', typed()) })), JSON_TEXT)
})

test.each([{}, { 400: typed() }])('an error body keeps them as data (errors: %o)', async (errors) => {
  const { api } = await serve({ status: 400, body: JSON_TEXT })
  const error = await failure(api.send(request({ errors })))
  expectPlainData(error.body, JSON_TEXT)
  expect(error.polluted).toBeUndefined()
})

test('the items of a stream keep them as data', async () => {
  const headers = { 'content-type': 'text/event-stream' }
  const { api } = await serve({ body: JSON_TEXT }, { headers, body: `__proto__: x\ndata: ${JSON_TEXT}\n\n` })
  const rows = await drain(api.send(request({ response: ndjson(typed()) })))
  expectPlainData(rows.items[0], JSON_TEXT)
  const events = await drain(api.send(request({ response: sse(typed()) })))
  expectPlainData(events.items[0].data, JSON_TEXT)
})
