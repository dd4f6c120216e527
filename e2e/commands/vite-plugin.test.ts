import { existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect as expectPage } from '@playwright/test'
import { chromium } from 'playwright'
import { expect, onTestFinished, test } from 'vitest'
import { chromiumOptions } from '../../scripts/programs.ts'
import { appFolder, runModule } from '../package/app.ts'
import { content, specOf } from '../package/importer.ts'
import { serve } from '../support/index.ts'
import { run, writeFiles } from '../support/run.ts'
import { startProgram } from '../support/start-program.ts'

const VITE = resolve('node_modules/vite/bin/vite.js')
const specAt = (path) =>
  JSON.stringify(specOf({ [path]: { get: { operationId: 'a', responses: { 200: content({}) } } } }))

/** An app whose root is `web`, and whose page shows the path of the class in `web/api`. */
function appWith(plugins, files = {}) {
  const folder = appFolder()
  writeFiles(folder, {
    'vite.config.js': `import { openapi } from 'request-group/vite'
      export default { root: 'web', cacheDir: '.cache', plugins: [${plugins}] }`,
    'web/index.html': '<h1></h1><script type="module" src="main.js"></script>',
    'web/main.js': `import { A } from './api'; document.querySelector('h1').textContent = A.path`,
    'web/spec.json': specAt('/first'),
    ...files,
  })
  return folder
}
const PLUGIN = `openapi({ spec: 'spec.json', out: 'api' })`

test('a build imports first, and a bad spec fails it and leaves the output', async () => {
  const folder = appWith(PLUGIN)
  expect(await run(VITE, ['build'], folder)).toEqual({
    status: 0,
    output: expect.stringContaining('Wrote 1 request class to web/api.'),
  })
  writeFiles(folder, { 'web/spec.json': '' })
  expect(await run(VITE, ['build'], folder)).toEqual({
    status: 1,
    output: expect.stringContaining('web/spec.json: the file is empty'),
  })
  expect(readFileSync(join(folder, 'web/api/requests.ts'), 'utf8')).toContain('/first')
})

test('the client and the server are built from one import, and a preview makes none', async () => {
  const stub = await serve({ body: specAt('/first') })
  const folder = appWith(`openapi({ spec: '${stub.url}', out: 'api' })`)
  const source = `import { createBuilder, preview } from 'vite'
    const environments = { client: {}, ssr: { build: { ssr: 'main.js', outDir: 'server' } } }
    await (await createBuilder({ environments, builder: {}, logLevel: 'error' })).buildApp()
    await (await preview({ preview: { host: '127.0.0.1', port: 0 } })).close()`
  await runModule(source, folder)
  expect(readFileSync(join(folder, 'web/server/main.js'), 'utf8')).toContain('/first')
  expect(await stub.received()).toHaveLength(1)
})

test('in development the page follows the spec, and the overlay has what is broken just now', async () => {
  const cwd = appWith(`${PLUGIN}, openapi({ spec: 'other.json', out: 'other' })`, { 'web/spec.json': '' })
  const save = (name, text) => writeFiles(join(cwd, 'web'), { [name]: text })
  const args = (port) => ['--host', '127.0.0.1', '--port', port]
  const server = await startProgram(VITE, args, () => ({ cwd }))
  const browser = await chromium.launch(chromiumOptions)
  onTestFinished(() => browser.close().finally(server.close))
  const page = await browser.newPage()
  const shown = expectPage.configure({ timeout: 60_000 })
  const [heading, overlay] = [page.locator('h1'), page.locator('vite-error-overlay .message')]

  await page.goto(server.origin)
  await shown(overlay).toContainText('spec.json: the file is empty')
  save('spec.json', specAt('/first'))
  await shown(overlay).not.toContainText('spec.json')
  await shown(overlay).toContainText('other.json: no such file')
  save('other.json', specAt('/other'))
  await shown(overlay).toHaveCount(0)
  await shown(heading).toHaveText('/first')

  save('spec.json', '{')
  await shown(overlay).toContainText('spec.json:1:2')
  await page.reload()
  await shown(overlay).toContainText('spec.json:1:2')
  await shown(heading).toHaveText('/first')
  save('spec.json', specAt('/second'))
  await shown(heading).toHaveText('/second')
  await shown(overlay).toHaveCount(0)
})

test('it follows the spec after a restart, and a closed server leaves nothing running', async () => {
  const source = `import { createServer as httpServer } from 'node:http'
    import { once } from 'node:events'
    import { createServer } from 'vite'
    import { openapi } from 'request-group/vite'
    let spec = ${JSON.stringify(specAt('/first'))}
    const site = httpServer((_, response) => spec && response.end(spec)).listen(0, '127.0.0.1')
    await once(site, 'listening')
    const plugins = [openapi({ spec: 'http://127.0.0.1:' + site.address().port, out: 'api' })]
    const server = await createServer({ configFile: false, root: 'web', plugins, server: { middlewareMode: true, ws: false } })
    await server.restart()
    spec = spec.replace('first', 'second')
    await once(server.watcher, 'change')

    // Requests now get no answer, so the process ends only if both servers' are given up.
    spec = undefined
    await once(site, 'request')
    await server.close()
    site.close()`
  const folder = appWith('')
  expect((await runModule(source, folder)).match(/Wrote/g)).toHaveLength(2)
  expect(readFileSync(join(folder, 'web/api/requests.ts'), 'utf8')).toContain('/second')
})

test('Vitest gets the output, and ends', async () => {
  const folder = appWith(PLUGIN, {
    'web/a.test.js': `import { A } from './api'; test('path', () => expect(A.path).toBe('/first'))`,
  })
  const { status, output } = await run(
    resolve('node_modules/vitest/vitest.mjs'),
    ['run', '--globals'],
    folder,
  )
  expect(output).toContain('1 passed')
  expect(output).not.toContain('prevents')
  expect(status).toBe(0)
})

test.each([
  [`openapi({ spec: 'spec.json', out: 'api', schema: 'zod' })`, 'openapi(): unknown option "schema"'],
  [`openapi({ spec: 'spec.json' })`, 'openapi(): out is missing'],
  [`openapi({ spec: '-', out: 'api' })`, 'spec must be a file or a URL'],
  [`${PLUGIN}, openapi({ spec: 'other.json', out: './api/' })`, 'two plug-ins write to web/api'],
  [`openapi({ spec: 'spec.json', out: 'api', check: true })`, 'web/api is stale'],
])('%s is refused', async (plugins, message) => {
  const folder = appWith(plugins)
  expect(await run(VITE, ['build'], folder)).toEqual({ status: 1, output: expect.stringContaining(message) })
  expect(existsSync(join(folder, 'web/api'))).toBe(false)
})
