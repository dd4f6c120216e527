import { blob, stream } from 'request-group'
import { viaKy } from 'request-group/ky'
import { expect, test } from 'vitest'
import { failure, request, serve } from '../../../e2e/support/index.ts'

const file = new Blob([new Uint8Array(5e6)])

async function upload(origin, reply = {}, format = blob(), body = file) {
  const server = await serve(reply)
  const seen = []
  const fetch = viaKy({ onUploadProgress: ({ transferredBytes }) => seen.push(transferredBytes) })
  const sending = server.api.sendTo(
    server.urlOn(origin),
    request({ method: 'POST', body: format }, { body }),
    { fetch },
  )
  return { server, seen, sending }
}

test('over HTTP/2, progress is reported as the bytes go', async () => {
  const { server, seen, sending } = await upload('http2')
  await sending
  expect(await server.received()).toMatchObject([{ size: 5e6, httpVersion: '2.0' }])
  expect(seen.length).toBeGreaterThan(50)
  expect(seen).toEqual(seen.toSorted((a, b) => a - b))
  expect(seen.at(-1)).toBe(5e6)
})

test('over HTTPS with HTTP/1.1, it falls back to start and end, and sends once', async () => {
  const { server, seen, sending } = await upload('https')
  await sending
  expect(await server.received()).toMatchObject([{ size: 5e6, httpVersion: '1.1' }])
  expect(seen).toEqual([0, 5e6])
})

test('an upload that fails after it began is not sent again', async () => {
  const { server, sending } = await upload('http2', { reset: true })
  expect((await failure(sending)).kind).toBe('network')
  expect(await server.count()).toBe(1)
})

test('a one-shot stream reports its bytes', async () => {
  const { server, seen, sending } = await upload('http2', {}, stream(), file.stream())
  await sending
  expect((await server.last()).size).toBe(5e6)
  expect(seen.at(-1)).toBe(5e6)
})
