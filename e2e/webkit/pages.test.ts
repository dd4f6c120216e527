import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { resolve } from 'node:path'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { startProgram } from '../support/start-program.ts'
import { startWebKit } from './webdriver.ts'

const browser = await startWebKit()
afterAll(browser.close)

const expectText = (text) => expect.poll(browser.text, { timeout: 20_000, interval: 100 }).toMatch(text)
const press = (label) => browser.click(`//*[self::button or self::a][normalize-space()="${label}"]`)

test('the demo’s main flow, on the service worker', async () => {
  const site = await startProgram('vite', (port) => [
    'preview',
    'demo',
    '--base',
    '/tracker/',
    '--host',
    '127.0.0.1',
    '--port',
    port,
  ])
  onTestFinished(site.close)
  await browser.open(`${site.origin}/tracker/`)
  await expectText('Mocked by a service worker')
  await press('Sign in')
  await expectText('Page 1 of 3')
  await browser.type('//input[@type="search"]', 'csv')
  await expectText('Page 1 of 1')

  await press('New issue')
  await press('Save')
  await expectText('Use at least 5 characters.')
  await browser.type('//input[@name="title"]', 'Made in WebKit')
  await browser.type('//textarea', 'Details')
  await press('Save')
  await expectText('guest opened #13')

  await browser.type('//input[@type="file"]', resolve('LICENSE'))
  await expectText(/LICENSE\s+2 KB/)
  for (const label of ['Faults', 'Expired token', 'Calls']) await browser.pressInDevtools(label)
  await press('Refetch')
  await expectText('401 → 200')
  await press('Edit')
  await browser.type('//input[@name="title"]', 'Changed in WebKit')
  await press('Save')
  await expectText('guest edited #13')
  await press('Delete')
  await press('Delete for good')
  await expectText('guest deleted #13')
})

test('the CDN page', async () => {
  const servers = spawn(process.execPath, ['examples/cdn/serve.ts'])
  onTestFinished(() => void servers.kill())
  await once(servers.stdout, 'data')
  await expect.poll(() => fetch('http://127.0.0.1:4521/').then(({ ok }) => ok)).toBe(true)
  await browser.open('http://127.0.0.1:4521/')
  await expectText(/Hello, Ada.*NetworkError: GET .*CORS/s)
})
