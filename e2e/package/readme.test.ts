import { readFileSync } from 'node:fs'
import { transformSync } from 'esbuild'
import { expect, inject, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { serve } from '../support/index.ts'
import { openPage, runModule } from './app.ts'

const [, example] = /```ts\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'))

async function pointedAtServer() {
  const server = await serve({ json: { id: 1, name: 'Ada' } })
  return { server, source: example.replace('https://api.example.com', server.url) }
}

test('the first example runs in Node', async () => {
  const { server, source } = await pointedAtServer()
  expect(await runModule(transformSync(source, { loader: 'ts' }).code)).toBe('Ada')
  expect(await server.received()).toMatchObject([{ method: 'GET', url: '/v1/users/1' }])
})

test('the first example runs in Chromium', async () => {
  const { server, source } = await pointedAtServer()
  const page = await openPage(bundle(source, inject('packed').app))
  // The browser may also report a missing favicon.
  const printed = page.waitForEvent('console', (message) => message.type() === 'log')
  await page.addScriptTag({ url: '/app.js', type: 'module' })
  expect((await printed).text()).toBe('Ada')
  expect(await server.received()).toMatchObject([{ method: 'GET', url: '/v1/users/1' }])
})
