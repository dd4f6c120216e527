// A program for d880c52, in a page whose fetch OpenTelemetry has wrapped.
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { listen } from '../support/listen.ts'
import { TRACER_VERSIONS, tracerScript } from '../tracing/tracer.ts'
import { appFolder, openSite } from './app.ts'

function answer({ url, method }, response) {
  response.writeHead(url === '/notes/2' ? 404 : 200, {
    'access-control-allow-origin': '*',
    'access-control-allow-headers': 'content-type',
    'cache-control': 'no-store',
    'content-type': 'application/json',
  })
  response.end(JSON.stringify({ text: `${method} ${url}` }))
}

test.each(['none', ...TRACER_VERSIONS])('no-store replies arrive, with the tracer: %s', async (version) => {
  const server = await listen(createServer(answer))
  onTestFinished(server.close)
  const { page } = await openSite({
    '/': '',
    '/tracer.js': version === 'none' ? '' : await tracerScript(version),
    '/app.js': bundle(readFileSync('e2e/released/d880c52/traced.ts', 'utf8'), appFolder()),
  })
  await page.evaluate(`import('/tracer.js').then(() => {})`)
  expect(await page.evaluate(`import('/app.js').then(({ work }) => work('${server.origin}'))`)).toEqual({
    read: { text: 'GET /notes/1' },
    added: true,
    missing: { kind: 'http', body: { text: 'GET /notes/2' } },
  })
})
