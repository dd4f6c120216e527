import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, inject, test } from 'vitest'
import { addedBytes, bundle } from '../../scripts/bundle.ts'
import { serve } from '../support/index.ts'
import { mustRun, run, writeFiles } from '../support/run.ts'
import { openPage, runModule } from './app.ts'

const { app, scratch, tarball } = inject('packed')

const plainJavaScript = (baseUrl) => `
  import { ApiRequest, requestGroup, typed } from 'request-group'
  class Get extends ApiRequest { static method = 'GET'; static path = '/{id}'; static response = typed() }
  const result = await requestGroup({ baseUrl: '${baseUrl}', timeout: 60000 }, [Get]).trySend(new Get({ params: { id: 1 } }))
  const outcome = result.data ?? result.error.kind
`

test('from npm pack, a Node script sends a request and exits at once, whatever the outcome', async () => {
  const { url } = await serve({ json: 'hello' }, { status: 500 }, { reset: true })
  for (const outcome of ['hello', 'http', 'network']) {
    expect(await runModule(`${plainJavaScript(url)}; console.log(outcome)`)).toBe(outcome)
  }
})

test('from a git URL, it builds itself and sends a request', async () => {
  const repository = join(scratch, 'repository')
  const files = execFileSync('git', ['ls-files', '--cached', '--others', '--exclude-standard'], {
    encoding: 'utf8',
  })
  for (const file of files.split('\n').filter(existsSync)) cpSync(file, join(repository, file))
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Snapshot']])
    await mustRun('git', args, repository)

  const folder = join(scratch, 'git-app')
  writeFiles(folder, { 'package.json': '{}' })
  await mustRun('npm', ['install', '--prefer-offline', `git+${pathToFileURL(repository)}`], folder)
  const { url } = await serve({ json: 'hello' })
  expect(await runModule(`${plainJavaScript(url)}; console.log(outcome)`, folder)).toBe('hello')
})

test('it runs in a Web Worker', async () => {
  const { url } = await serve({ json: 'hello' })
  const page = await openPage(bundle(`${plainJavaScript(url)}; postMessage(outcome)`, app))
  const message = page.evaluate(
    `new Promise((resolve) => (new Worker('/app.js', { type: 'module' }).onmessage = ({ data }) => resolve(data)))`,
  )
  expect(await message).toBe('hello')
})

test('importing it touches no global', async () => {
  const source = `
    const touched = []
    for (const name of ['window', 'self', 'document', 'location', 'navigator', 'fetch', 'Request', 'Response', 'Headers',
      'AbortController', 'TextDecoder', 'TextEncoder', 'ReadableStream', 'Blob', 'crypto', 'setTimeout']) {
      Object.defineProperty(globalThis, name, { get: () => void touched.push(name), set: () => touched.push(name) })
    }
    const before = Reflect.ownKeys(globalThis)
    await import('request-group')
    console.log([...touched, ...Reflect.ownKeys(globalThis).filter((key) => !before.includes(key))])
  `
  expect(await runModule(source)).toBe('[]')
})

test('publint and Are the Types Wrong pass', async () => {
  expect(await run('publint', ['--strict', tarball])).toMatchObject({ status: 0 })
  expect(await run('attw', [tarball, '--profile', 'esm-only'])).toMatchObject({ status: 0 })
})

test('source maps carry their sources', () => {
  const map = JSON.parse(
    readFileSync(join(app, 'node_modules/request-group/dist/core/call/call.js.map'), 'utf8'),
  )
  expect(map.sourcesContent).toEqual([readFileSync('src/core/call/call.ts', 'utf8')])
})

test('with exponential and bearer it adds at most 16,800 bytes', () => {
  const core = 'ApiRequest, requestGroup, typed'
  const total = addedBytes(`${core}, exponential, bearer`, 'request-group', app)
  expect(total).toBeLessThanOrEqual(16_800)
})

test('ky reaches only the bundles that import its entry', () => {
  const everything = (entry) => bundle(`import * as all from '${entry}'; console.log(all)`, app)
  expect(everything('request-group/ky')).toContain('beforeRequest')
  expect(everything('request-group')).not.toContain('beforeRequest')
})

test('Vite is not installed with it, and none of its modules loads Vite', () => {
  expect(existsSync(join(app, 'node_modules/vite'))).toBe(false)
  const dist = join(app, 'node_modules/request-group/dist')
  const naming = readdirSync(dist, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(js|ts)$/.test(name))
    .filter((name) => /["']vite(\/.*)?["']/.test(readFileSync(join(dist, name), 'utf8')))
  expect(naming.toSorted()).toEqual(['cli/vite/overlay.d.ts', 'cli/vite/plugin.d.ts'])
})

test('the devtools reach no bundle that does not use them', () => {
  const built = (isDev) =>
    bundle(
      `import { createClient } from 'request-group'; import { devtools } from 'request-group/devtools'
    console.log(${isDev} ? devtools(createClient()) : createClient())`,
      app,
    )
  expect(built(true)).toContain('API devtools')
  expect(built(false)).toHaveLength(
    bundle(`import { createClient } from 'request-group'; console.log(createClient())`, app).length,
  )
})

test('the event parser reaches only the bundles that use sse', () => {
  const using = (names) => bundle(`import { ${names} } from 'request-group'; console.log(${names})`, app)
  expect(using('sse')).toContain('last-event-id')
  expect(using('requestGroup, ndjson, pages')).not.toContain('last-event-id')
})

test('the CDN build stands alone, and exports what the core does', async () => {
  const folder = join(app, 'node_modules/request-group')
  const { unpkg, jsdelivr } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  expect(jsdelivr).toBe(unpkg)
  // A data URL can resolve no package and no relative path.
  const alone = `'data:text/javascript;base64,' + (await import('node:fs')).readFileSync(${JSON.stringify(join(folder, unpkg))}, 'base64')`
  const exportsOf = (specifier) => runModule(`console.log(Object.keys(await import(${specifier})).join())`)
  expect(await exportsOf(alone)).toBe(await exportsOf(`'request-group'`))
})

test('the core adds at most 12,560 bytes to an app', () => {
  expect(addedBytes('ApiRequest, requestGroup, typed', 'request-group', app)).toBeLessThanOrEqual(12_560)
})

test('a production bundle leaves out the warnings, and keeps every export and error', async () => {
  const source = `
    import * as all from 'request-group'
    console.warn = (message) => console.log(message)
    all.createClient({ timeot: 1 })
    try { all.createClient({ retry: 3 }) } catch ({ message }) { console.log(message) }
    console.log(Object.keys(all).join())`
  const [usual, production] = await Promise.all(
    [[], ['--conditions=production']].map((flags) => runModule(source, app, flags)),
  )
  expect(usual).toBe(
    `request-group: "timeot" is not a setting, and is ignored; did you mean "timeout"?\n${production}`,
  )
  expect(production).toContain('retry takes a middleware')
  expect(
    addedBytes('ApiRequest, requestGroup, typed', 'request-group', app, ['production']),
  ).toBeLessThanOrEqual(12_030)
})

test('no export brings the warnings into a production bundle', () => {
  const everything = (conditions) =>
    bundle(`import * as all from 'request-group'; console.log(all)`, app, conditions)
  expect(everything()).toContain('is not a setting, and is ignored')
  expect(everything(['production'])).not.toContain('is not a setting, and is ignored')
})
