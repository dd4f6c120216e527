// A sign-in whose reply has no token, in the service worker and in the fixture.
import { readFileSync } from 'node:fs'
import { expect, test as plainTest } from '@playwright/test'
import { test } from 'request-group/playwright'
import { bundle } from '../../scripts/bundle.ts'
import { cookieBackend } from '../fixtures/cookie-backend.ts'
import { serveFiles } from '../support/serve-files.ts'

test.use({ mockOptions: { handlers: () => cookieBackend() } })

let site
test.beforeAll(async () => {
  site = await serveFiles({
    '/': '<title>App</title>',
    '/mockServiceWorker.js': readFileSync('node_modules/msw/lib/mockServiceWorker.js'),
    '/worker.js': bundle(`import { startWorker } from 'request-group/mock/worker'
      import { cookieBackend } from './e2e/fixtures/cookie-backend.ts'
      window.started = startWorker(cookieBackend('cookies'), { quiet: true }).then(() => {})`),
  })
})
test.afterAll(() => site.close())

/** Gives the name in the reply, or else its status. */
const call = (page, method, path, body?) =>
  page.evaluate(
    async ([url, init]) => {
      const response = await fetch(url, init)
      return (await response.json().catch(() => ({}))).name ?? response.status
    },
    [`/api/${path}`, { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) }],
  )

async function expectSession(page, open) {
  const signIn = (name, password) => call(page, 'POST', 'session', { name, password })
  // The backend itself, `userOf` in a typed mock, and `userOf` in a plain MSW handler.
  const callers = () => Promise.all(['me', 'typed', 'plain'].map((path) => call(page, 'GET', path)))

  await open()
  expect(await signIn('ada', 'wrong')).toBe(401)
  expect(await callers()).toEqual([401, 'nobody', 'nobody'])
  expect(await signIn('ada', 'secret')).toBe('ada')
  expect(await callers()).toEqual(['ada', 'ada', 'ada'])
  await open()
  expect(await callers()).toEqual(['ada', 'ada', 'ada'])
  expect(await signIn('bob', 'secret')).toBe('bob')
  expect(await callers()).toEqual(['bob', 'bob', 'bob'])
  await call(page, 'DELETE', 'session')
  expect(await callers()).toEqual([401, 'nobody', 'nobody'])
}

plainTest('a cookie session works in the service worker', ({ page }) =>
  expectSession(page, async () => {
    await page.goto(site.origin)
    await page.evaluate(`import('/worker.js').then(() => started)`)
  }),
)

test('a cookie session works in the fixture', ({ page }) => expectSession(page, () => page.goto(site.origin)))
