import { chromium } from 'playwright'
import { expect, inject, onTestFinished, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { chromiumOptions } from '../../scripts/programs.ts'
import { serve } from '../support/index.ts'
import { serveFiles } from '../support/serve-files.ts'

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
  const site = await serveFiles({
    '/': '<script type="module" src="/app.js"></script>',
    '/app.js': bundle(script, inject('packed').app),
  })
  const browser = await chromium.launch(chromiumOptions)
  onTestFinished(() => browser.close().finally(site.close))
  const context = await browser.newContext()
  const tabs = [await context.newPage(), await context.newPage()]
  for (const tab of tabs) await tab.goto(site.origin)

  expect((await Promise.all(tabs.map((tab) => tab.evaluate('load()')))).toSorted()).toEqual(outcomes)
  expect(await tokens.count()).toBe(refreshes)
})
