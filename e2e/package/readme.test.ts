import { readFileSync } from 'node:fs'
import { transformSync } from 'esbuild'
import { describe, expect, inject, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { serve } from '../support/index.ts'
import { openPage, runModule } from './app.ts'

const [, example] = /```ts\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'))

const withRetryAndAuth = `import { bearer, exponential } from 'request-group'\n${example}`.replace(
  '{ baseUrl:',
  "{ retry: exponential(), auth: bearer('old', { refresh: () => 'new' }), baseUrl:",
)

describe.each([
  ['the first example', example, [], undefined],
  ['with retry and bearer added, it', withRetryAndAuth, [{ status: 503 }, { status: 401 }], 'Bearer new'],
])('%s', (_, code, failures, authorization) => {
  async function expectAda(run) {
    const server = await serve(...failures, { json: { id: 1, name: 'Ada' } })
    expect(await run(code.replace('https://api.example.com', server.url))).toBe('Ada')
    const sent = Array(failures.length + 1).fill({ method: 'GET', url: '/v1/users/1' })
    expect(await server.received()).toMatchObject(sent)
    expect((await server.last()).headers.authorization).toBe(authorization)
  }

  test('runs in Node', () => expectAda((source) => runModule(transformSync(source, { loader: 'ts' }).code)))

  test('runs in Chromium', () =>
    expectAda(async (source) => {
      const page = await openPage(bundle(source, inject('packed').app))
      // The browser may also report a missing favicon.
      const printed = page.waitForEvent('console', (message) => message.type() === 'log')
      await page.addScriptTag({ url: '/app.js', type: 'module' })
      return (await printed).text()
    }))
})
