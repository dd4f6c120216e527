import { dirname, delimiter } from 'node:path'
import { describe, expect, inject, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { nodeOf, OLD_NODES } from '../../scripts/nodes.js'
import { serve } from '../support/index.ts'
import { run, writeFiles } from '../support/run.ts'
import { example, openBrowser, project } from './example.ts'

const browser = await openBrowser()

describe('test runners, SWR and Vue', async () => {
  const cwd = await example('test-runners')

  test.each([
    ['jest', /Tests: +1 passed/],
    ['jsdom', /Tests +3 passed/],
    ['happy-dom', /Tests +3 passed/],
  ])('pass under %s', async (name, summary) => {
    expect(await run('env', ['NO_COLOR=1', 'npm', 'run', `test:${name}`], cwd)).toEqual({
      status: 0,
      output: expect.stringMatching(summary),
    })
  })
})

describe('other tools', async () => {
  const dependencies = {
    '@opentelemetry/instrumentation-fetch': '~0.223.0',
    '@opentelemetry/sdk-trace-web': '~2.12.1',
    eslint: '~10.17.0',
    typescript: '~5.9.3',
    'typescript-eslint': '~8.76.0',
  }
  const cwd = await project({ type: 'module', dependencies })

  test('OpenTelemetry puts a call in the active span, with retry and auth on', async () => {
    const server = await serve()
    const source = `
      import { FetchInstrumentation } from '@opentelemetry/instrumentation-fetch'
      import { WebTracerProvider } from '@opentelemetry/sdk-trace-web'
      import { bearer, exponential, sendCustom } from 'request-group'
      const provider = new WebTracerProvider()
      provider.register()
      const instrumentation = new FetchInstrumentation({ propagateTraceHeaderCorsUrls: /./ })
      instrumentation.setTracerProvider(provider)
      instrumentation.enable()
      window.trace = () => provider.getTracer('test').startActiveSpan('click', (span) =>
        sendCustom('${server.url}', { retry: exponential(), auth: bearer(() => 't') }).then(() => span.spanContext().traceId))`
    const page = await browser.newPage()
    await page.goto((await serve({ body: '<p>', headers: { 'content-type': 'text/html' } })).url)
    await page.addScriptTag({ content: bundle(source, cwd) })
    const traceId = await page.evaluate('trace()')
    expect((await server.last()).headers.traceparent).toContain(`-${traceId}-`)
  })

  test('destructured methods are clean under the strict rules of typescript-eslint', async () => {
    writeFiles(cwd, {
      'tsconfig.json': JSON.stringify({
        compilerOptions: { strict: true, module: 'nodenext', skipLibCheck: true },
      }),
      'eslint.config.js': `import ts from 'typescript-eslint'
        export default [...ts.configs.strictTypeChecked, { languageOptions: { parserOptions: { projectService: true } } }]`,
      'app.ts': `import { createClient } from 'request-group'
        export const { send, trySend, sendRaw, sendTo, with: extend } = createClient()
        export const { toFixed } = 1`,
    })
    const { output } = await run('npx', ['eslint', 'app.ts'], cwd)
    // The last line is there to show that the rule is on.
    expect(output.match(/^ +\d+:\d+/gm).map((place) => place.trim().split(':')[0])).toEqual(['3'])
    expect(output).toContain('unbound-method')
  })

  test('on Node 20 it installs with no engine warning', async () => {
    writeFiles(cwd, { 'old/package.json': '{}' })
    const PATH = dirname(await nodeOf(OLD_NODES[0])) + delimiter + process.env.PATH
    const args = [
      `PATH=${PATH}`,
      'npm',
      'install',
      '--engine-strict',
      '--prefer-offline',
      inject('packed').tarball,
    ]
    expect(await run('env', args, `${cwd}/old`)).toEqual({
      status: 0,
      output: expect.not.stringContaining('EBADENGINE'),
    })
  })
})
