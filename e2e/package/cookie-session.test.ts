// The manual's own examples, in Chromium, against express-session with a cookie that rotates on each refresh.
import { createServer } from 'node:http'
import express from 'express'
import session from 'express-session'
import { chromium } from 'playwright'
import { expect, inject, onTestFinished, test } from 'vitest'
import { addedBytes, bundle } from '../../scripts/bundle.ts'
import { chromiumOptions } from '../../scripts/programs.ts'
import { listen } from '../support/listen.ts'
import { snippetsOf } from './snippets.ts'

const snippet = (page, text) => snippetsOf(`docs/${page}.md`).find((code) => code.includes(text))

const source = [
  `import { exponential, typed } from 'request-group'
   class Me extends ApiRequest { static method = 'GET'; static path = '/me/{n}'; static response = typed() }`,
  snippet('middleware', 'cookieSession(')
    .replace('const api', 'const group')
    .replace('{ auth }, [Refresh]', '{ auth, retry: exponential() }, [Refresh, Me]'),
  snippet('client', 'location.assign').replace(/^import .*/, ''),
  `const one = (n) => api.send(new Me({ params: { n } })).catch(({ kind }) => kind)
   window.load = (length) => Promise.all(Array.from({ length }, (_, n) => one(n)))`,
].join('\n')

async function openTabs() {
  const state = { generation: 0, refreshes: [], isRevoked: false, calls: 0 }
  const script = bundle(source, inject('packed').app)
  const server = express()
    .use((_, response, next) => (response.set('cache-control', 'no-store'), next()))
    .use(session({ secret: 'test', resave: false, saveUninitialized: false }))
    .get('/', (request, response) => {
      Object.assign(request.session, { user: 'ann', generation: -1 })
      response.send('<script type="module" src="/app.js"></script>')
    })
    .get('/app.js', (_, response) => response.type('js').send(script))
    .get('/login', (_, response) => response.send('<h1>Sign in</h1>'))
    .get('/me/:n', (request, response) => {
      if (request.session.generation !== state.generation) return response.sendStatus(401)
      return state.calls++ % 50 === 0 ? response.sendStatus(503) : response.json(request.session.user)
    })
    .post('/session/refresh', (request, response) => {
      const { user } = request.session
      state.refreshes.push(user)
      if (!user || state.isRevoked) return response.sendStatus(401)
      // The old cookie is worth nothing from here on.
      return request.session.regenerate(() => {
        Object.assign(request.session, { user, generation: state.generation })
        setTimeout(() => response.sendStatus(204), 200)
      })
    })
  const site = await listen(createServer(server))
  const browser = await chromium.launch(chromiumOptions)
  onTestFinished(() => browser.close().finally(site.close))
  const context = await browser.newContext()
  const tabs = [await context.newPage(), await context.newPage()]
  for (const tab of tabs) await tab.goto(site.origin)
  const load = async () => (await Promise.all(tabs.map((tab) => tab.evaluate('load(100)')))).flat()
  return { state, tabs, load }
}

test('the session survives 200 calls in two tabs, and a refused refresh leads to the sign-in page', async () => {
  const { state, tabs, load } = await openTabs()
  expect(await tabs[0].evaluate('document.cookie')).toBe('')
  for (; state.generation < 3; state.generation++) expect(await load()).toEqual(Array(200).fill('ann'))
  expect(state.refreshes).toEqual(['ann', 'ann', 'ann'])

  state.isRevoked = true
  await tabs[0].evaluate('void load(1)')
  await tabs[0].getByRole('heading', { name: 'Sign in' }).waitFor()
})

test('an app that does not import cookieSession does not pay for it', () => {
  const { app } = inject('packed')
  expect(bundle(`import { bearer } from 'request-group'; console.log(bearer)`, app)).not.toMatch(
    /cookieSession|refreshed at/,
  )
  expect(addedBytes('bearer, cookieSession', 'request-group', app)).toBeGreaterThan(
    addedBytes('bearer', 'request-group', app),
  )
})
