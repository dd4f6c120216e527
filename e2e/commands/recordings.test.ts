import { readFileSync, truncateSync } from 'node:fs'
import { createServer } from 'node:http'
import { join, resolve } from 'node:path'
import jsonServer from 'json-server'
import { chromium } from 'playwright'
import { describe, expect, inject, onTestFinished, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { nodeOf, OLD_NODES } from '../../scripts/nodes.js'
import { chromiumOptions } from '../../scripts/programs.ts'
import { entry, harOf } from '../support/har.ts'
import { listen } from '../support/listen.ts'
import { run, writeFiles } from '../support/run.ts'
import { serveFiles } from '../support/serve-files.ts'
import { appFolder, openSite } from '../package/app.ts'
import { command } from '../package/importer.ts'

const module = (settings = '', baseUrl = "'https://api.test/v1'") => `
  import { ApiRequest, bearer, exponential, requestGroup, typed } from 'request-group'
  import * as v from 'valibot'
  import { z } from 'zod'
  const Post = z.object({ id: z.number(), title: z.string() })
  export class ListPosts extends ApiRequest<typeof ListPosts> {
    static readonly method = 'GET'; static readonly path = '/posts'
    static readonly query = z.object({ _limit: z.number().optional(), tag: z.array(z.string()).optional() })
    static readonly response = z.array(Post)
  }
  export class AddPost extends ApiRequest<typeof AddPost> {
    static readonly method = 'POST'; static readonly path = '/posts'
    static readonly body = Post.omit({ id: true }); static readonly response = Post
  }
  class SignIn extends ApiRequest<typeof SignIn> {
    static readonly method = 'POST'; static readonly path = '/session'
    static readonly body = v.object({ password: v.pipe(v.string(), v.minLength(12)) }); static readonly response = v.object({ token: v.number() })
  }
  class Untyped extends ApiRequest<typeof Untyped> {
    static readonly method = 'GET'; static readonly path = '/untyped'; static readonly response = typed<number>()
  }
  console.log('loaded')
  export const api = requestGroup({ baseUrl: ${baseUrl}, retry: exponential({ baseDelay: 1 }), ${settings} }, [ListPosts, AddPost, SignIn, Untyped])`

function project(entries, source = module()) {
  const folder = appFolder()
  writeFiles(folder, {
    'api.ts': source,
    'in.har':
      typeof entries === 'string' || entries instanceof Buffer ? entries : JSON.stringify(harOf(...entries)),
  })
  return { folder, check: (...flags) => command(folder, 'check', 'api.ts', '--har', 'in.har', ...flags) }
}

const sound = entry('GET /posts?_limit=2&tag=a', { json: [{ id: 1, title: 'a' }] })
const stdout = ({ output }) => output.replace(/\nloaded.*/s, '')

describe('check', () => {
  const drifted = [
    sound,
    entry('GET /posts?_limit=many', {
      json: [
        { id: '1', title: 'a' },
        { id: '2', title: 'b' },
      ],
    }),
    entry('GET /posts', { json: [{ id: '3', title: 'c' }] }),
    entry('GET /posts', { status: 500 }),
    entry('POST /session', { body: { password: 'hunter2' }, json: { token: 'hunter3-a1b2c3' } }),
    entry('GET /invite/hunter4abcdef123?key=hunter5'),
    entry('GET https://other.test/v1/posts', { status: 500 }),
    entry('GET /logo.png'),
  ]

  test('groups each kind of finding by class, and shows no credential', async () => {
    const ran = await project(drifted).check()
    expect([ran.status, stdout(ran)]).toEqual([
      1,
      `ListPosts (GET /posts)
  query._limit: Invalid input: expected number, received string (1 call, log.entries[1])
  reply.*.id: Invalid input: expected number, received string (2 calls, first log.entries[1])
  status 500: not declared (1 call, log.entries[3])
SignIn (POST /session)
  body.password: Invalid length: Expected >=12 (1 call, log.entries[4])
  reply.token: Invalid type: Expected number (1 call, log.entries[4])
No class matches
  GET /v1/invite/* (1 call, log.entries[5])

Never seen: AddPost, Untyped
No run-time schema: Untyped
Checked 6 recorded calls: 6 findings.`,
    ])
  })

  test('--json gives the same, with nothing that the module printed', async () => {
    const ran = await project(drifted).check('--json')
    expect(ran.output).not.toContain('hunter')
    const { findings, unmatched } = JSON.parse(stdout(ran))
    expect([findings[1], unmatched.length]).toMatchObject([
      { class: 'ListPosts', kind: 'reply', at: 'reply.*.id', count: 2 },
      1,
    ])
  })

  test('classes that were never seen are no finding, in UTF-16 too', async () => {
    const bytes = Buffer.from(`\uFEFF${JSON.stringify(harOf(sound))}`, 'utf16le')
    expect(await project(bytes).check()).toMatchObject({
      status: 0,
      output: expect.stringContaining('no findings'),
    })
  })

  test.each([
    ['{"log":\n {"entries": [1, hunter2]}}', [], 1, 'in.har:2:18: not valid JSON'],
    ['{"log":\n {"entries": [', [], 1, 'in.har:2:15: the JSON ends too early'],
    [
      [entry('GET /posts', { content: { encoding: 'base64', text: '*' } })],
      [],
      1,
      'log.entries[0].response.content.text is not base64',
    ],
    [
      [entry('GET https://staging.test/posts')],
      [],
      1,
      'It has calls to https://staging.test. Give the recorded base as --base-url',
    ],
    [[sound], ['--export', 'nope'], 1, 'Choose one with --export: api'],
    [[sound], ['--live', 'localhost:3000'], 2, '--live must be an http or https URL'],
  ])('bad input is named: %#', async (entries, flags, status, message) => {
    expect(await project(entries).check(...flags)).toMatchObject({
      status,
      output: expect.stringContaining(message),
    })
  })

  test('a file past the limit is refused before it is read', async () => {
    const { folder, check } = project([sound])
    truncateSync(join(folder, 'in.har'), 300_000_001)
    expect((await check()).output).toContain('over 300 MB')
  })

  test('--live sends each GET once, with the module’s credential and never a recorded one, and no other method', async () => {
    const seen = []
    const server = await listen(
      createServer(({ method, url, headers }, response) => {
        seen.push([method, url, headers.authorization, headers.cookie])
        response.writeHead(url.includes('_limit') ? 200 : 401).end('[]')
      }),
    )
    onTestFinished(server.close)
    const headers = { authorization: 'Bearer recorded', cookie: 'sid=recorded' }
    const first = entry('GET /posts?_limit=2&access_token=recorded', { headers, json: [] })
    const entries = [
      first,
      first,
      entry('GET /posts', { json: [] }),
      entry('POST /posts', { body: { title: '' }, json: { id: 1, title: '' } }),
    ]
    const refresh = `refresh: (client) => client.send(new SignIn({ body: { password: 'long enough to pass' } }))`
    const ran = await project(
      entries,
      module(`retry: false, auth: bearer(() => 'own', { ${refresh} })`),
    ).check('--live', `${server.origin}/live`)
    expect(seen.toSorted()).toEqual([
      ['GET', '/live/posts', 'Bearer own', undefined],
      ['GET', '/live/posts?_limit=2', 'Bearer own', undefined],
    ])
    expect(ran).toMatchObject({
      status: 1,
      output: expect.stringContaining(
        "live no reply: check sends only GET, so the module's own POST was held back",
      ),
    })
  })
})

test('trim replaces no file that is not a recording', async () => {
  const { folder } = project([sound])
  expect(await command(folder, 'trim', 'api.ts', '--har', 'in.har', '--out', 'api.ts')).toMatchObject({
    status: 1,
  })
  expect(readFileSync(join(folder, 'api.ts'), 'utf8')).toBe(module())
})

test('on Node 20.19, a module loads with the aliases and the environment of a Vite app', async () => {
  const { folder } = project([sound], `export { api as client } from '@/real'`)
  writeFiles(folder, {
    'package.json': '{ "type": "module" }',
    '.env': 'VITE_API=https://api.test/v1',
    'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
    'tsconfig.app.json':
      '{ /* Bundler mode */ "compilerOptions": { "paths": { "@/*": ["./src/*"] } }, "include": ["."] }',
    'src/real.ts': `import './style.css'; import '../tsconfig.json'; enum Unused { A }\n${module('', 'import.meta.env.VITE_API')}`,
  })
  const main = join(inject('packed').app, 'node_modules/request-group/dist/cli/main.js')
  const node = await nodeOf(OLD_NODES[0])
  for (const args of [
    ['check', '--har', 'in.har'],
    ['trim', '--har', 'in.har', '--out', 'out.har'],
    ['export', '--out', 'out.yaml'],
  ])
    expect(
      await run(node, [main, args[0], 'api.ts', '--export', 'client', ...args.slice(1)], folder),
    ).toMatchObject({ output: expect.stringMatching(/^(Checked|Wrote)/m), status: 0 })
  expect(readFileSync(join(folder, 'out.yaml'), 'utf8')).toContain('url: https://api.test/v1')
})

test('the whole round: record, trim, replay with no server, and find drift', async () => {
  const start = (posts) =>
    listen(
      createServer(
        jsonServer.create().use(jsonServer.defaults({ logger: false }), jsonServer.router({ posts })),
      ),
    )
  const server = await start([{ id: 1, title: 'First' }])
  onTestFinished(server.close)
  const { folder } = project([], module("auth: bearer('hunter2-token')", `'${server.origin}'`))
  const page = `import { api, AddPost, ListPosts } from './api.ts'
    const show = async () => (document.querySelector('p').textContent = (await api.send(new ListPosts({ query: {} }))).map((post) => post.title).join())
    document.querySelector('button').onclick = () => api.send(new AddPost({ body: { title: 'Second' } })).then(show)
    await window.mocking?.(api)
    show()`
  const html = '<p></p><button>Add</button><script type="module" src="/app.js"></script>'
  const site = await serveFiles({ '/': html, '/app.js': bundle(page, folder) })
  onTestFinished(site.close)
  const steps = `await page.goto('${site.origin}')
    await page.getByText('First', { exact: true }).waitFor()
    await page.click('button')
    await page.getByText('First,Second').waitFor()`
  const walk = new (async () => {}).constructor('page', steps)

  const browser = await chromium.launch(chromiumOptions)
  onTestFinished(() => browser.close())
  // Playwright may keep the bodies in the file, or beside it.
  for (const content of ['attach', 'embed']) {
    await fetch(`${server.origin}/posts/2`, { method: 'DELETE' })
    const context = await browser.newContext({ recordHar: { path: join(folder, 'in.har'), content } })
    await walk(await context.newPage())
    await context.close()
    expect(await command(folder, 'trim', 'api.ts', '--har', 'in.har', '--out', 'out.har')).toMatchObject({
      status: 0,
      output: expect.stringContaining('Wrote 3 calls'),
    })
    expect(readFileSync(join(folder, 'out.har'), 'utf8')).toContain('Second')
  }
  const har = readFileSync(join(folder, 'out.har'), 'utf8')
  expect([readFileSync(join(folder, 'in.har'), 'utf8').includes('hunter2'), har.includes('hunter2')]).toEqual(
    [true, false],
  )
  server.close()

  writeFiles(folder, {
    'playwright.config.ts': `export default { workers: 1, use: { launchOptions: ${JSON.stringify(chromiumOptions)} } }`,
    'page.spec.ts': `import { readFileSync } from 'node:fs'
      import { mockFromHar } from 'request-group/mock/har'
      import { test } from 'request-group/playwright'
      import { api } from './api.ts'
      test.use({ mockOptions: { handlers: mockFromHar(api, readFileSync('out.har', 'utf8')) } })
      for (const name of ['once', 'and from the start again']) test(name, async ({ page }) => { ${steps} })`,
  })
  expect(
    await run(process.execPath, [resolve('node_modules/@playwright/test/cli.js'), 'test'], folder),
  ).toMatchObject({ status: 0, output: expect.stringContaining('2 passed') })

  const inWorker = `import { mockFromHar } from 'request-group/mock/har'
    import { startWorker } from 'request-group/mock/worker'
    window.mocking = (api) => startWorker(mockFromHar(api, ${har}), { quiet: true })
    ${page}`
  const worker = readFileSync('node_modules/msw/lib/mockServiceWorker.js', 'utf8')
  const mocked = await openSite({
    '/': html,
    '/app.js': bundle(inWorker, folder),
    '/mockServiceWorker.js': worker,
  })
  await new walk.constructor('page', steps.replace(site.origin, mocked.site.origin))(mocked.page)

  const changed = await start([{ id: 1, title: 42 }])
  onTestFinished(changed.close)
  expect(await command(folder, 'check', 'api.ts', '--har', 'out.har')).toMatchObject({ status: 0 })
  expect(
    await command(folder, 'check', 'api.ts', '--har', 'out.har', '--live', changed.origin),
  ).toMatchObject({
    status: 1,
    output: expect.stringContaining(
      'ListPosts (GET /posts)\n  live reply.*.title: Invalid input: expected string, received number',
    ),
  })
})
