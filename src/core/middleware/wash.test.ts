import { bytes, stream, typed, wash } from 'request-group'
import { expect, test } from 'vitest'
import { failure, request, serve } from '../../../e2e/support/index.ts'

const use = [wash((text) => text.slice(1))]
const read = async (reply, response = typed()) =>
  (await serve(reply)).api.send(request({ response }), { use })

test('rewrites a reply, in whatever charset it came', async () => {
  expect(await read({ body: ';[1]' })).toEqual([1])
  const headers = { 'content-type': 'application/json; charset=utf-16le' }
  expect(await read({ body: [59, 0, 34, 0, 0xe9, 0, 34, 0], headers })).toBe('é')
})

test('rewrites an error body', async () => {
  expect((await failure(read({ status: 400, body: ';[1]' }))).body).toEqual([1])
})

test('leaves bytes, streams and empty replies alone', async () => {
  expect([...(await read({ body: 'ab' }, bytes()))]).toEqual([97, 98])
  expect(await new Response(await read({ body: 'ab' }, stream())).text()).toBe('ab')
  expect(await read({ status: 204 })).toBeUndefined()
})

test('does not hide bytes that are no text', async () => {
  expect((await failure(read({ body: [59, 34, 0xe9, 34] }))).kind).toBe('decode')
})
