import { createServer } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from '@playwright/test'
import { bundle } from '../../scripts/bundle.ts'
import { listen } from '../support/listen.ts'

const SIZE = 30e6
const script = bundle(`
  import { bearer, createClient, exponential } from './src/index.ts'
  import { upload } from './examples/upload-progress/upload.ts'
  const api = createClient({ retry: exponential(), auth: bearer('token') })
  const bar = document.querySelector('progress')
  window.shares = []
  new MutationObserver(() => shares.push(bar.value)).observe(bar, { attributes: true })
  window.start = (signal) => upload(api, new File([new Uint8Array(${SIZE})], 'a.bin'), bar, signal).catch(({ kind }) => kind)
`)

let server
let uploads
let gate
test.beforeEach(async ({ page }) => {
  uploads = []
  gate = undefined
  server = await listen(
    createServer(async (request, response) => {
      if (request.method === 'GET') {
        return response
          .setHeader('content-type', 'text/html')
          .end(`<progress></progress><script type="module">${script}</script>`)
      }
      const upload = { size: 0, version: request.httpVersion, authorization: request.headers.authorization }
      uploads.push(upload)
      await gate?.promise
      try {
        // Slowly, so that there is progress to see.
        for await (const { length } of request) await sleep(length / 3e4).then(() => (upload.size += length))
      } catch {
        return (upload.isCut = true)
      }
      response.writeHead(uploads.length === 1 ? 503 : 200).end(JSON.stringify({ size: upload.size }))
    }),
  )
  await page.goto(server.origin)
})
test.afterEach(() => server.close())

test('the bar moves during an upload over HTTP/1.1, with retry and auth on', async ({ page }) => {
  expect(await page.evaluate('start()')).toEqual({ size: SIZE })
  expect(uploads).toEqual(Array(2).fill({ size: SIZE, version: '1.1', authorization: 'Bearer token' }))
  const shares = await page.evaluate('shares')
  expect(shares.filter((share) => share > 0 && share < 1).length).toBeGreaterThan(3)
  expect(shares.at(-1)).toBe(1)
})

test('an abort stops it', async ({ page }) => {
  // The server reads nothing until the abort, so the upload cannot end before it.
  gate = Promise.withResolvers()
  const uploading = page.evaluate('window.stopper = new AbortController(); start(stopper.signal)')
  await expect.poll(() => uploads.length).toBe(1)
  await page.evaluate('stopper.abort()')
  expect(await uploading).toBe('abort')
  gate.resolve()
  await expect.poll(() => uploads[0].isCut).toBe(true)
})
