// Each call runs in a process of its own, which is ended after 20 s or at 600 MB.
import { createServer } from 'node:http'
import { Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import { expect, onTestFinished, test } from 'vitest'
import { listen } from '../support/listen.ts'
import { runModule } from './app.ts'

const MEBIBYTE = 2 ** 20

function* forever(start) {
  yield start
  for (const filler = Buffer.alloc(MEBIBYTE, 'a'); ;) yield filler
}

async function callUnderCaps({ status = 200, headers = {}, body }, settings) {
  const server = await listen(
    createServer((_, response) =>
      Readable.from(body, { highWaterMark: 1 }).pipe(response.writeHead(status, headers)),
    ),
  )
  onTestFinished(server.close)
  const printed = await runModule(`
    import { ndjson, sendCustom, sse, typed } from 'request-group'
    function checkMemory() {
      if (process.resourceUsage().maxRSS > 600_000) throw new Error('over the memory cap')
    }
    setInterval(checkMemory, 10).unref()
    try {
      for await (const item of await sendCustom('${server.origin}', { timeout: false, ${settings} })) console.log(item)
    } catch ({ kind, message, body }) {
      console.log(JSON.stringify({ kind, message: message.split(': ')[1], bodyLength: body?.length }))
    }
    checkMemory()
  `)
  return JSON.parse(printed)
}

const tooLarge = { kind: 'decode', message: expect.stringContaining('the reply exceeds maxResponseBytes') }

test('an endless reply is refused', async () => {
  expect(await callUnderCaps({ body: forever('"') }, 'response: typed()')).toEqual(tooLarge)
})

test('with the limit lifted, the same reply hits the memory cap', async () => {
  const call = callUnderCaps({ body: forever('"') }, 'response: typed(), maxResponseBytes: Infinity')
  await expect(call).rejects.toThrow('Error: over the memory cap')
})

test('a gzip body of 1 MB that inflates to 1 GiB is refused', async () => {
  const body = Array(16).fill(gzipSync(Buffer.alloc(64 * MEBIBYTE, ' ')))
  expect(Buffer.concat(body).length).toBeLessThan(MEBIBYTE)
  const reply = { headers: { 'content-encoding': 'gzip' }, body }
  expect(await callUnderCaps(reply, 'response: typed()')).toEqual(tooLarge)
})

test('an endless error body is cut at 1 MiB', async () => {
  expect(await callUnderCaps({ status: 500, body: forever('a') }, 'response: typed()')).toEqual({
    kind: 'http',
    message: 'status 500',
    bodyLength: MEBIBYTE,
  })
})

test.each([
  ['ndjson', '"'],
  ['sse', 'data: "'],
])('an endless line in %s is refused', async (format, start) => {
  const reply = { headers: { 'content-type': 'text/event-stream' }, body: forever(start) }
  expect(await callUnderCaps(reply, `response: ${format}(typed())`)).toEqual({
    kind: 'decode',
    message: expect.stringContaining('16 MiB'),
  })
})
