// Cookies over a mock's redirect, in the service worker and in the fixture.
import { readFileSync } from 'node:fs'
import { expect, test as plainTest } from '@playwright/test'
import { test } from 'request-group/playwright'
import { bundle } from '../../scripts/bundle.ts'
import { serveFiles } from '../support/serve-files.ts'
import { cookieRedirects } from './cookie-redirects.ts'

test.use({ mockOptions: { handlers: cookieRedirects } })

let site
test.beforeAll(async () => {
  site = await serveFiles({
    '/': '<title>App</title>',
    '/mockServiceWorker.js': readFileSync('node_modules/msw/lib/mockServiceWorker.js'),
    '/worker.js': bundle(`import { startWorker } from 'request-group/mock/worker'
      import { cookieRedirects } from './e2e/mocks/cookie-redirects.ts'
      window.started = startWorker(cookieRedirects, { quiet: true }).then(() => {})`),
  })
})
test.afterAll(() => site.close())

const setting = (cookie, to, folder = '') => `${folder}/set?${new URLSearchParams({ cookie, to })}`

async function expectCookies(page) {
  const get = (url) => page.evaluate((given) => fetch(given).then((reply) => reply.json()), url)
  expect(await get(setting('a=1', '/show'))).toEqual({ a: '1' })
  expect(await get(setting('a=; Max-Age=0', '/show'))).toEqual({})
  expect(await get(setting('a=2; Expires=Thu, 01 Jan 1970 00:00:01 GMT', '/show'))).toEqual({})
  expect(await get(setting('b=1; Path=/admin', '/show'))).toEqual({})
  expect(await get(setting('c=1; Path=/admin', '/admin/show'))).toEqual({ b: '1', c: '1' })
  return get
}

plainTest('the service worker keeps to a cookie’s attributes', async ({ page }) => {
  await page.goto(site.origin)
  await page.evaluate(`import('/worker.js').then(() => started)`)
  await expectCookies(page)
})

test('the fixture keeps to a cookie’s attributes', async ({ page }) => {
  await page.goto(site.origin)
  const get = await expectCookies(page)
  expect(await get(setting('d=1', '/show', '/admin'))).toEqual({})
  // With no `Path`, a cookie belongs to the folder of the step that set it.
  expect(await get(setting('e=; Max-Age=0', setting('f=1', '/show', '/inner')))).toEqual({})
  expect([await get('/show'), await get('/inner/show')]).toEqual([{}, { f: '1' }])
})
