// Node's Buffer is a Uint8Array with a toJSON, and often a view of a larger pool.
import { auto, bytes, form, multipart, queryStyle, requestGroup, sendCustom, typed } from 'request-group'
import { mock, mockFetch } from 'request-group/mock'
import { describe, expect, test } from 'vitest'
import { endpoint, failure, outgoing, request, serve } from '../../../e2e/support/index.ts'

const post = (format, body) => outgoing(request({ method: 'POST', body: format }, { body }))
const pool = () => new TextEncoder().encode('..abcd..').buffer

describe.each([
  ['Buffer', Buffer.from(pool(), 2, 4)],
  ['Uint8Array', new Uint8Array(pool(), 2, 4)],
  ['Uint16Array', new Uint16Array(pool(), 2, 2)],
  ['DataView', new DataView(pool(), 2, 4)],
  ['ArrayBuffer', pool().slice(2, 6)],
])('a %s', (kind, file) => {
  test.each([
    ['json', { file, list: [file, file] }, ['file', 'list', 'list']],
    ['brackets', { list: [file], in: { file } }, ['list[0]', 'in[file]']],
    ['dots', { list: [file], in: { file } }, ['list', 'in.file']],
  ])('is a file in multipart(), nested as %s', async (nested, body, names) => {
    const parts = await (await post(multipart(typed(), { nested }), body)).formData()
    expect([...parts.keys()]).toEqual(names)
    for (const part of parts.values()) expect(await part.text()).toBe('abcd')
  })

  test('takes its type from contentTypes', async () => {
    const sent = await post(multipart(typed(), { contentTypes: { file: 'image/png' } }), { file })
    expect((await sent.formData()).get('file').type).toBe('image/png')
  })

  test('is refused inside a JSON part, a form and a query', async () => {
    const deep = queryStyle({ objects: 'deep' })
    for (const sending of [
      () => post(multipart(typed()), { in: { file } }),
      () => post(form(typed()), { file }),
      () => post(form(typed(), { serialize: deep }), { file }),
      () => outgoing(request({ query: typed() }, { query: { file } }), { serializeQuery: deep }),
    ])
      expect((await failure(sending())).message).toMatch(new RegExp(`file.* an? ${kind}`))
  })

  test('is the whole body in bytes(), auto() and sendCustom', async () => {
    const server = await serve()
    for (const body of [bytes(), auto()])
      await server.api.send(request({ method: 'PUT', body }, { body: file }))
    await sendCustom(server.url, { method: 'PUT', body: file })
    expect((await server.received()).map(({ body }) => body)).toEqual(['abcd', 'abcd', 'abcd'])
  })

  test('reaches a mock as a file, and comes back as one', async () => {
    const Swap = endpoint({ method: 'POST', body: multipart(typed()), response: multipart(typed()) })
    const api = requestGroup({ baseUrl: 'http://api.test' }, [Swap])
    const fetch = mockFetch([mock(api, Swap, async ({ body }) => ({ got: await body.file.text(), file }))])
    const back = await api.send(new Swap({ body: { file } }), { fetch })
    expect([back.got, await back.file.text()]).toEqual(['abcd', 'abcd'])
  })
})

test('in a JSON body, a Buffer is what JSON.stringify makes of it', async () => {
  const body = { key: Buffer.from('a') }
  expect(await (await post(typed(), body)).text()).toBe(JSON.stringify(body))
})
