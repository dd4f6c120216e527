// The short form in the packed package: in bundles, and in each part that reads a class.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { expect, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { chromiumOptions } from '../../scripts/programs.ts'
import { serve } from '../support/index.ts'
import { run, writeFiles } from '../support/run.ts'
import { serveFiles } from '../support/serve-files.ts'
import { appFolder, openPage, runModule } from './app.ts'
import { command } from './importer.ts'

function folderWith(files) {
  const folder = appFolder()
  writeFiles(folder, files)
  return folder
}

test('Vite drops the classes that an app does not use, whatever their schemas', async () => {
  const root = folderWith({
    'requests.ts': `
      import { endpoint, exponential, multipart, sse, typed } from 'request-group'
      import * as z from 'zod'
      const Shared = z.object({ shared: z.string() })
      export class Used extends endpoint('GET', '/used', { response: z.object({ usedField: z.number() }) }) {}
      export class A extends endpoint('DELETE', '/unused-bare') {}
      export class B extends endpoint('GET', '/unused-typed', { response: sse(typed<1>()), settings: { retry: exponential() } }) {}
      export class C extends endpoint('GET', '/unused-shared', { response: Shared, errors: { 404: Shared } }) {}
      export class D extends endpoint('PUT', '/unused-inline', { body: multipart(z.object({ tags: z.array(z.string()) })) }) {}
      export class E extends endpoint('PUT', '/unused-chained', { body: z.object({ name: z.string().min(1) }) }) {}
      export const F = endpoint('GET', '/unused-const')`,
    'main.ts': `import { Used } from './requests.ts'; console.log(new Used())`,
  })
  const options = { write: false, rolldownOptions: { input: join(root, 'main.ts') } }
  const { output } = await build({ root, configFile: false, logLevel: 'silent', build: options })
  expect(output[0].code).toContain('usedField')
  expect(output[0].code.match(/unused-\w+|last-event-id/g)).toBe(null)
})

test('it reaches only the bundles that import it', () => {
  const using = (names) =>
    bundle(`import { ${names} } from 'request-group'; console.log(${names})`, appFolder())
  expect(using('endpoint')).toContain('endpoint()')
  expect(using('ApiRequest, requestGroup, typed, methods')).not.toContain('endpoint()')
})

const apiAt = (baseUrl) => `
  import { endpoint, requestGroup } from 'request-group'
  import * as z from 'zod'
  const Note = z.object({ id: z.number(), text: z.string() })
  export class GetNote extends endpoint('GET', '/notes/{id}', { response: Note }) {}
  export class AddNote extends endpoint('POST', '/notes', { body: Note.omit({ id: true }), response: Note }) {
    static settings = { headers: { 'x-from': () => 'member' } }
    constructor(text) { super({ body: { text } }) }
  }
  export const ListNotes = endpoint('GET', '/notes', { response: z.array(Note) })
  export const api = requestGroup({ baseUrl: '${baseUrl}' }, [GetNote, AddNote, ListNotes])`

const IMPORT = `import { AddNote, api, GetNote, ListNotes } from './api.js'\n`
const runWith = (baseUrl, source) => runModule(IMPORT + source, folderWith({ 'api.js': apiAt(baseUrl) }))

test('mocks, the backend and TanStack Query take short classes', async () => {
  const output = await runWith(
    'http://localhost',
    `import { MutationObserver, QueryClient } from '@tanstack/query-core'
    import { mock, mockFetch } from 'request-group/mock'
    import { mockFromSchemas } from 'request-group/mock/generate'
    import { mutationOptions, queryOptions } from 'request-group/query'
    const backend = api.with({ fetch: mockFetch(mockFromSchemas(api, { stateful: true })) })
    const mocked = api.with({ fetch: mockFetch([mock(api, ListNotes, [{ id: 1, text: 'Tea' }])]) })
    const cache = new QueryClient()
    const { id } = await new MutationObserver(cache, mutationOptions(backend, AddNote)).mutate('Milk')
    const note = await cache.fetchQuery(queryOptions(backend, new GetNote({ params: { id } })))
    console.log(note.text, (await mocked.send(new ListNotes()))[0].text)`,
  )
  expect(output).toBe('Milk Tea')
})

test("the blocking client sends a subclass's settings, and leaves a member's to the worker", async () => {
  const server = await serve(
    { json: { id: 1, text: 'Milk' } },
    { json: { id: 1, text: 'Milk' } },
    { json: [] },
  )
  await runWith(
    server.url,
    `import { blocking } from 'request-group/blocking'
    const { send } = blocking(new URL('./api.js', import.meta.url), 'api')
    class OfClass extends GetNote { static settings = { headers: { 'x-from': 'class' } } }
    class OfConst extends ListNotes { static settings = { headers: { 'x-from': 'const' } } }
    send(new AddNote('Milk')), send(new OfClass({ params: { id: 1 } })), send(new OfConst())`,
  )
  expect((await server.received()).map(({ headers }) => headers['x-from'])).toEqual([
    'member',
    'class',
    'const',
  ])
})

test('export names each operation', async () => {
  const folder = folderWith({ 'api.js': apiAt('http://localhost') })
  expect(await command(folder, 'export', 'api.js', '--out', 'spec.json')).toMatchObject({ status: 0 })
  const { paths } = JSON.parse(readFileSync(join(folder, 'spec.json'), 'utf8'))
  const operations = [paths['/notes/{id}'].get, paths['/notes'].post, paths['/notes'].get]
  expect(operations.map(({ operationId }) => operationId)).toEqual(['GetNote', 'AddNote', 'GetNotes'])
})

test('the devtools name a short class, and copy a mock of it', async () => {
  const source = `${IMPORT}import { devtools } from 'request-group/devtools'
    navigator.clipboard.writeText = async (text) => void (window.copied = text)
    const watched = devtools(api.with({ fetch: ({ url }) => Response.json(url.endsWith('s') ? [] : { id: 1, text: 'Tea' }) }), { open: true })
    await watched.send(new ListNotes())
    await watched.send(new GetNote({ params: { id: 1 } }))`
  const root = folderWith({ 'api.js': apiAt('/api'), 'main.js': source })
  const options = { write: false, minify: false, rolldownOptions: { input: join(root, 'main.js') } }
  const { output } = await build({ root, configFile: false, logLevel: 'silent', build: options })
  const page = await openPage(output[0].code)
  await page.addScriptTag({ url: '/app.js', type: 'module' })
  for (const name of ['GetNote', 'GetNotes']) {
    const row = page.locator('strong', { hasText: new RegExp(`^${name}$`) })
    await row.click()
    await page.getByRole('button', { name: 'Copy as mock' }).click()
    await expect.poll(() => page.evaluate('window.copied')).toContain(`mock(api, ${name}, `)
    await row.click()
  }
})

test('the sweep fails the calls of a short class', async () => {
  const site = await serveFiles({
    '/': `<h1>Notes</h1><p>Loading…</p><script>
      fetch('/api/notes/1').then((reply) => (reply.ok ? reply.json() : Promise.reject(reply)))
        .then(({ text }) => (document.querySelector('p').textContent = text), () => {})</script>`,
    '/api/notes/1': '{"id":1,"text":"Tea"}',
  })
  const folder = folderWith({
    'api.js': apiAt('/api'),
    'playwright.config.js': `export default ${JSON.stringify({ use: { baseURL: site.origin, launchOptions: chromiumOptions } })}`,
    'a.spec.js': `${IMPORT}import { test } from 'request-group/playwright'
      test('notes', ({ sweep }) => sweep(api, (page) => page.goto('/'), { faults: [500] }))`,
  })
  const cli = join(process.cwd(), 'node_modules/@playwright/test/cli.js')
  const { output } = await run(process.execPath, [cli, 'test'], folder).finally(site.close)
  expect(output).toContain("'GET /notes/{id} stuck'")
})
