import { chromium } from 'playwright'
import { expect, inject, onTestFinished, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { chromiumOptions } from '../../scripts/programs.ts'
import { startProvider } from '../support/identity-provider.ts'
import { serve } from '../support/index.ts'
import { serveFiles } from '../support/serve-files.ts'

async function twoTabs(script) {
  const site = await serveFiles({
    '/': '<script type="module" src="/app.js"></script>',
    '/app.js': bundle(script, inject('packed').app),
  })
  const browser = await chromium.launch(chromiumOptions)
  onTestFinished(() => browser.close().finally(site.close))
  const context = await browser.newContext()
  const tabs = [await context.newPage(), await context.newPage()]
  for (const tab of tabs) await tab.goto(site.origin)
  return tabs
}

test.each([
  ['with a lock, two tabs spend a single-use refresh token once', 'session', ['ok', 'ok'], 1],
  ['without one, they both try to', undefined, ['http', 'ok'], 2],
])('%s', async (_, lock, outcomes, refreshes) => {
  const data = await serve({ when: { authorization: 'Bearer new' }, json: 'ok' }, { status: 401 })
  const tokens = await serve({ json: 'new', delay: 1000 }, { status: 400 })
  const script = `
    import { bearer, exponential, sendCustom, typed } from 'request-group'
    async function refresh() {
      localStorage.token = await sendCustom('${tokens.url}', { method: 'POST', response: typed() })
      return localStorage.token
    }
    const auth = bearer(() => localStorage.token ?? 'old', { refresh, lock: ${JSON.stringify(lock)} })
    window.load = () => sendCustom('${data.url}', { auth, retry: exponential(), response: typed() }).catch(({ kind }) => kind)
  `
  const tabs = await twoTabs(script)

  expect((await Promise.all(tabs.map((tab) => tab.evaluate('load()')))).toSorted()).toEqual(outcomes)
  expect(await tokens.count()).toBe(refreshes)
})

test('a session with rotating refresh tokens survives 200 calls, two tabs and a change of user', async () => {
  const script = `
    import { bearer, createClient, exponential, form, typed, ApiRequest } from 'request-group'
    class Me extends ApiRequest { static method = 'GET'; static path = '/me'; static response = typed() }
    class Token extends ApiRequest {
      static method = 'POST'; static path = '/token'; static body = form(typed()); static response = typed()
    }
    const session = () => JSON.parse(localStorage.session)
    let refreshToken
    const auth = bearer(() => session().token, {
      async refresh(client) {
        const body = { grant_type: 'refresh_token', client_id: 'spa', refresh_token: session().refreshToken }
        const reply = await client.send(new Token({ body }))
        await window.duringRefresh?.()
        refreshToken = reply.refresh_token
        return reply.access_token
      },
      save: (token) => (localStorage.session = JSON.stringify({ ...session(), token, refreshToken })),
      account: () => session().user,
      lock: 'session',
    })
    const api = createClient({ auth, retry: exponential(), init: { cache: 'no-store' } })
    window.signIn = (user, refreshToken) => (localStorage.session = JSON.stringify({ user, refreshToken, token: user }))
    window.load = (length) =>
      Promise.all(Array.from({ length }, () => api.send(new Me()).then(({ sub }) => sub, ({ kind }) => kind)))
  `
  const provider = await startProvider(bundle(script, inject('packed').app))
  const browser = await chromium.launch(chromiumOptions)
  onTestFinished(() => browser.close().finally(provider.close))
  const context = await browser.newContext()
  const tabs = [await context.newPage(), await context.newPage()]
  for (const tab of tabs) await tab.goto(provider.origin)
  const load = async () => (await Promise.all(tabs.map((tab) => tab.evaluate('load(100)')))).flat()

  await tabs[0].evaluate(`signIn('ann', '${await provider.signIn('ann')}')`)
  await tabs[1].waitForFunction('localStorage.session')
  for (let round = 0; round < 2; round++) {
    expect(await load()).toEqual(Array(200).fill('ann'))
    await provider.expireAccessTokens()
  }

  const signInBob = `signIn('bob', '${await provider.signIn('bob')}')`
  await tabs[0].evaluate(`void (duringRefresh = () => ((duringRefresh = undefined), ${signInBob}))`)
  expect(await tabs[0].evaluate('load(100)')).toEqual(Array(100).fill('http'))
  await tabs[1].waitForFunction(`localStorage.session.includes('bob')`)
  expect(await load()).toEqual(Array(200).fill('bob'))
  expect(provider.events).toEqual(['ann', 'ann', 'ann', 'bob'].map((user) => `refreshed ${user}`))
})

test.each(['bearer', 'cookieSession'])(
  'with %s, a refresh that never ends lets go of its lock',
  async (name) => {
    const data = await serve({ status: 401 }, { status: 401 }, { json: 'ok' })
    const script = `
    import { bearer, cookieSession, exponential, sendCustom, typed } from 'request-group'
    window.load = (stalls) => {
      const refresh = () => (stalls ? new Promise(() => {}) : 'new')
      const options = { refresh, lock: 'session', refreshTimeout: stalls ? 500 : 20_000 }
      const auth = ${name === 'bearer' ? "bearer('old', options)" : 'cookieSession(options)'}
      return sendCustom('${data.url}', { auth, retry: exponential(), response: typed() }).catch(({ kind }) => kind)
    }
  `
    const tabs = await twoTabs(script)
    expect([await tabs[0].evaluate('load(true)'), await tabs[1].evaluate('load()')]).toEqual([
      'timeout',
      'ok',
    ])
  },
)
