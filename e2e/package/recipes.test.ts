// Runs each recipe of the manual in Chromium, from the packed package, with retry and auth on.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { serve } from '../support/index.ts'
import { writeFiles } from '../support/run.ts'
import { appFolder, openPage } from './app.ts'
import { snippetsOf } from './snippets.ts'

const snippets = snippetsOf('docs/recipes.md')
const untested = new Set(snippets)

/** Runs `code` beside the recipe that exports `name`. `api` there sends to a server with these replies. */
async function cook(name, replies, code) {
  const server = await serve(...replies)
  const recipe = snippets.find((snippet) => new RegExp(`export .*\\b${name}\\b`).test(snippet))
  untested.delete(recipe)
  const folder = appFolder()
  writeFiles(folder, {
    'recipe.ts': recipe,
    'api.ts': snippetsOf('docs/client.md')[0].replace("'/api'", `'${server.url}'`).split('const result')[0],
  })
  const source = `
    import { QueryClient, QueryObserver } from '@tanstack/query-core'
    import { bearer, createClient, exponential } from 'request-group'
    import { api as group, GetUser } from './api.ts'
    import { ${name} } from './recipe.ts'
    const api = createClient({ baseUrl: '${server.url}', retry: exponential(), auth: bearer('t') })
    const get = (id = 1) => new GetUser({ params: { id } })
    export async function run() { ${code} }`
  const page = await openPage(bundle(source, folder))
  return { server, page, run: () => page.evaluate(`import('/app.js').then(({ run }) => run())`) }
}

test('an XSRF cookie', async () => {
  const code = `await api.with(withXsrf).send(get()); document.cookie = 'XSRF-TOKEN=a%3D'; await api.with(withXsrf).send(get())`
  const { server, run } = await cook('withXsrf', [{ json: 1 }], code)
  await run()
  expect((await server.received()).map(({ headers }) => headers['x-xsrf-token'])).toEqual([undefined, 'a='])
})

test('a limit on concurrent calls', async () => {
  const code = `let [open, most] = [0, 0]
    const count = (sent, next) => ((most = Math.max(most, ++open)), next(sent).finally(() => open--))
    const limited = api.with({ perAttempt: [atMost(2), count] })
    return [await Promise.all([1, 2, 3, 4, 5].map((id) => limited.send(get(id)))), most]`
  expect(await (await cook('atMost', [{ status: 503 }, { json: 1, delay: 30 }], code)).run()).toEqual([
    [1, 1, 1, 1, 1],
    2,
  ])
})

test('polling a 202', async () => {
  const { run } = await cook(
    'waitForReport',
    [{ status: 202 }, { status: 503 }, { json: { total: 3 } }],
    'return waitForReport(api)',
  )
  expect(await run()).toEqual({ total: 3 })
})

test('a conditional GET', async () => {
  const replies = [
    { when: { 'if-none-match': '"v1"' }, status: 304 },
    { json: ['a'], headers: { etag: '"v1"' } },
    { status: 500 },
  ]
  expect(await (await cook('news', replies, 'return [await news(api), await news(api)]')).run()).toEqual([
    ['a'],
    ['a'],
  ])
})

test('a deadline for a whole call', async () => {
  const code = 'return sendWithin(api, get(), 1000).catch(({ kind, cause }) => [kind, cause.name])'
  expect(
    await (await cook('sendWithin', [{ status: 503, headers: { 'retry-after': '30' } }], code)).run(),
  ).toEqual(['abort', 'TimeoutError'])
})

test('saving a download', async () => {
  const reply = { body: 'pdf', headers: { 'content-disposition': 'attachment; filename="may.pdf"' } }
  const { page, run } = await cook('saveInvoice', [reply], 'await saveInvoice(api)')
  const [download] = await Promise.all([page.waitForEvent('download'), run()])
  expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual([
    'may.pdf',
    'pdf',
  ])
})

test('a long transfer', async () => {
  const code = 'return api.with({ timeout: 100 }).with(longTransfer).send(get())'
  expect(await (await cook('longTransfer', [{ json: 'slow', pause: 150 }], code)).run()).toBe('slow')
})

test('a stream in TanStack Query', async () => {
  const code = `const observer = new QueryObserver(new QueryClient(), logOptions(api))
    return new Promise((resolve) => observer.subscribe(({ data, isFetching }) => data?.length === 2 && resolve([data, isFetching])))`
  expect(await (await cook('logOptions', [{ body: '"a"\n"b"\n', end: 'stall' }], code)).run()).toEqual([
    ['a', 'b'],
    true,
  ])
})

test('no recipe is left out', () => {
  expect([...untested]).toEqual([])
})
