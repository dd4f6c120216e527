import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, inject, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { chromiumOptions } from '../../scripts/programs.ts'
import { expected } from '../fixtures/scenario.ts'
import { appWithMsw, openSite, runModule } from './app.ts'

describe.each([
  ['2', 'msw-2'],
  ['3', 'msw'],
])('MSW %s', (_, source) => {
  const folder = appWithMsw(source)
  cpSync('e2e/fixtures/scenario.ts', join(folder, 'scenario.ts'))
  const imports = `import { createApi, GetMe, handlersFor, runScenario } from './scenario.ts'\n`
  const inNode = async (code) =>
    JSON.parse((await runModule(imports + code, folder, ['--no-warnings'])).split('\n')[0])
  // A port that nothing serves: a call that is not mocked fails.
  const nowhere = 'http://127.0.0.1:4599/v1'

  const script = bundle(
    `${imports} import { startWorker } from 'request-group/mock/worker'
    import { mock } from 'request-group/mock'
    const api = createApi('/v1')
    const start = (options) => startWorker(handlersFor(api), { quiet: true, ...options })
    const me = async () => (await api.send(new GetMe())).name
    Object.assign(window, { api, createApi, runScenario, start, me, mock, GetMe })`,
    folder,
  )
  const html = (code = '') => `<script type="module">import '/app.js'; ${code}</script>`
  const worker = readFileSync(`node_modules/${source}/lib/mockServiceWorker.js`, 'utf8')
  const site = (code?) => ({
    '/app/': html(code),
    '/app/deep/link': html(code),
    '/': html(),
    '/app.js': script,
    '/app/mockServiceWorker.js': worker,
  })
  const apiCalls = ({ asked }) => asked.filter((path) => path.startsWith('/v1'))

  test('the scenario passes in the service worker, from a deep link under /app/, right after start-up', async () => {
    const opened = await openSite(site(), '/app/deep/link')
    expect(await opened.page.evaluate('start().then(() => runScenario(api))')).toMatchObject(expected)
    expect(apiCalls(opened.site)).toEqual([])
  })

  test('the scenario passes in setupServer', async () => {
    const code = `import { setupServer } from 'msw/node'
      const api = createApi('${nowhere}')
      const server = setupServer(...handlersFor(api))
      await server.listen()
      console.log(JSON.stringify(await runScenario(api)))
      await server.close()`
    expect(await inNode(code)).toMatchObject(expected)
  })

  test('the scenario passes in mockFetch', async () => {
    const code = `import { mockFetch } from 'request-group/mock'
      const api = createApi('${nowhere}')
      console.log(JSON.stringify(await runScenario(api.with({ fetch: mockFetch(handlersFor(api)) }))))`
    expect(await inNode(code)).toMatchObject(expected)
  })

  test.each(['/v1', nowhere])(
    'the scenario passes in Playwright routes, with service workers blocked, on %s',
    async (baseUrl) => {
      const opened = await openSite(site())
      const code = `import { chromium } from 'playwright'
      import { routeMocks } from 'request-group/playwright'
      const browser = await chromium.launch(${JSON.stringify(chromiumOptions)})
      const page = await browser.newPage({ serviceWorkers: 'block' })
      await routeMocks(page, handlersFor(createApi('${baseUrl}')))
      await page.goto('${opened.site.origin}')
      console.log(JSON.stringify(await page.evaluate("runScenario(createApi('${baseUrl}'))")))
      await browser.close()`
      expect(await inNode(code)).toMatchObject(expected)
    },
  )

  test('worker.use overrides a mock', async () => {
    const { page } = await openSite(site(), '/app/')
    const code = `start().then((worker) => (worker.use(mock(api, GetMe, { id: 1, name: 'Other' })), me()))`
    expect(await page.evaluate(code)).toBe('Other')
  })

  test('a resolver sees an HttpOnly cookie that a mock has set', async () => {
    const { page } = await openSite(site(), '/app/')
    const code = `start().then(async (worker) => {
      const headers = { 'set-cookie': 'session=s1; HttpOnly; Path=/' }
      worker.use(mock(api, GetMe, ({ cookies, reply }) => reply(200, { id: 1, name: cookies.session ?? 'nobody' }, { headers })))
      return [await me(), await me()]
    })`
    expect(await page.evaluate(code)).toEqual(['nobody', 's1'])
  })

  test('after a hard reload, and after the browser stops the worker, calls are still mocked', async () => {
    const opened = await openSite(site('start().then(me).then((name) => (document.title = name))'), '/app/')
    const { page } = opened
    const expectMocked = () => expect.poll(() => page.title().catch(() => ''), { timeout: 20_000 }).toBe('Me')
    await expectMocked()
    const devtools = await page.context().newCDPSession(page)
    await page.evaluate(`document.title = ''`)
    await devtools.send('Page.reload', { ignoreCache: true })
    await expectMocked()

    await devtools.send('ServiceWorker.enable')
    await devtools.send('ServiceWorker.stopAllWorkers')
    expect(await page.evaluate('me()')).toBe('Me')
    expect(apiCalls(opened.site)).toEqual([])
  })

  test.each([
    ['is missing', '/', {}, undefined, /no worker script at http:.*\d\/mockServiceWorker\.js.*msw init/],
    [
      'does not cover the page',
      '/',
      {},
      { serviceWorker: { url: '/app/mockServiceWorker.js' } },
      /outside http:.*\/app\//,
    ],
    ['is blocked', '/app/', { serviceWorkers: 'block' }, undefined, /did not register.*mockFetch/],
  ])('a worker that %s is an error that says what to do', async (_, path, context, options, message) => {
    const { page } = await openSite(site(), path, context)
    expect(await page.evaluate(`start(${JSON.stringify(options)}).catch((error) => error.message)`)).toMatch(
      message,
    )
  })
})

test('no MSW code reaches an app that imports only the core', () => {
  const everything = (entry) =>
    bundle(`import * as all from '${entry}'; console.log(all)`, inject('packed').app)
  expect(everything('request-group/mock')).toContain('[MSW]')
  expect(everything('request-group')).not.toMatch(/msw/i)
})
