import { expect, test } from 'vitest'
import { openBrowser, startBuilt } from './example.ts'

const app = await startBuilt('nuxt')
const browser = await openBrowser()

test('two visitors at once each get their own page, after a retry and a refresh', async () => {
  const visit = async (name) => {
    const response = await fetch(app.origin, { headers: { cookie: `token=${name}.stale` } })
    return [/<h1>(.*?)</.exec(await response.text())?.[1], response.headers.get('set-cookie')?.split(';')[0]]
  }
  expect(await Promise.all(['ada', 'bo'].map(visit))).toEqual([
    ['Hello, ada', 'token=ada.fresh'],
    ['Hello, bo', 'token=bo.fresh'],
  ])
})

test.each([
  ['cy', 'Hello, cy'],
  ['eve', 'This account is closed.'],
])('the result for %s hydrates with no warning and no call', async (name, text) => {
  const page = await browser.newPage()
  await page.context().addCookies([{ name: 'token', value: `${name}.stale`, url: app.origin }])
  const noise = []
  page.on('console', (message) => /warning|error/.test(message.type()) && noise.push(message.text()))
  page.on('pageerror', (error) => noise.push(error.message))
  page.on('request', (sent) => sent.url().includes('/api/') && noise.push(sent.url()))
  await page.goto(app.origin)
  await page.getByText('Hydrated').waitFor()
  expect([await page.getByText(text).count(), noise]).toEqual([1, []])
})
