import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { entry, harOf } from '../../../e2e/support/har.ts'
import { readHar } from './read-har.ts'

const json = Buffer.from('{"name":"Zoë"}')

function bodyOf(bytes, coding, mimeType = 'application/json') {
  const content = { encoding: 'base64', text: bytes.toString('base64'), mimeType }
  const replyHeaders = coding && { 'Content-Encoding': coding }
  return Buffer.from(readHar(harOf(entry('GET /a', { content, replyHeaders })), 'a.har')[0].reply.body())
}

test.each([
  ['gzip', gzipSync],
  ['X-GZIP', gzipSync],
  [undefined, gzipSync],
  ['br', brotliCompressSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['gzip, br', (bytes) => brotliCompressSync(gzipSync(bytes))],
])('a body under %s is read, whether it is still compressed or not', (coding, compress) => {
  expect(bodyOf(compress(json), coding)).toEqual(json)
  for (const plain of [json, Buffer.from('3'), Buffer.from('89504e470d0a1a0a', 'hex')])
    expect(bodyOf(plain, coding)).toEqual(plain)
})

test('a download of an archive stays one, and a body that was cut is named', () => {
  expect(bodyOf(gzipSync(json), 'gzip', 'application/gzip')).toEqual(gzipSync(json))
  expect(() => bodyOf(gzipSync(json).subarray(0, 15), 'gzip')).toThrow(
    'content.text cannot be decompressed as gzip',
  )
})
