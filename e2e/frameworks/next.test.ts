import { afterAll, expect, test } from 'vitest'
import { mustRun } from '../support/run.ts'
import { startProgram } from '../support/start-program.ts'
import { example, openBrowser } from './example.ts'

const cwd = await example('next')
const backend = await startProgram(
  'npm',
  () => ['run', 'backend'],
  (PORT) => ({ cwd, env: { ...process.env, PORT } }),
)
afterAll(backend.close)
process.env.API_URL = backend.origin
const built = await mustRun('npm', ['run', 'build'], cwd)
const app = await startProgram(
  'npm',
  (port) => ['start', '--', '--hostname', '127.0.0.1', '--port', port],
  () => ({ cwd }),
)
afterAll(app.close)
const browser = await openBrowser()

/** What the back end has counted, for our client and for plain fetch. */
async function counted(name) {
  const counts = await (await fetch(`${backend.origin}/counts`)).json()
  return [counts[`/counter/${name}`], counts[`/counter/${name}-plain`]]
}

test('a tagged call is cached until revalidateTag, as with plain fetch', async () => {
  expect(built).toMatch(/○ \/ /)
  const page = await browser.newPage()
  for (let visit = 0; visit < 3; visit++) await page.goto(app.origin)
  expect(await counted('cached')).toEqual([1, 1])

  await page.getByRole('button', { name: 'Revalidate' }).click()
  await page.getByText(/request-group: [2-9]/).waitFor()
  await page.reload()
  const after = await counted('cached')
  expect(after[0]).toBe(after[1])
  await page.reload()
  expect(await counted('cached')).toEqual(after)
  expect(await page.getByText('request-group:').textContent()).toBe(
    `request-group: ${after[0]}, fetch: ${after[0]}`,
  )
})

test('no-store makes a dynamic route, which asks at each visit, as with plain fetch', async () => {
  expect(built).toMatch(/ƒ \/live/)
  const page = await browser.newPage()
  for (let visit = 0; visit < 3; visit++) await page.goto(`${app.origin}/live`)
  expect(await counted('live')).toEqual([3, 3])
})

test('visitors at once each get their own data through one client, whatever the state of their tokens', async () => {
  async function visit(cookies) {
    const context = await browser.newContext()
    await context.addCookies(
      Object.entries(cookies).map(([name, value]) => ({ name, value, url: app.origin })),
    )
    const page = await context.newPage()
    return async () => (await page.goto(`${app.origin}/me`), page.getByRole('heading').textContent())
  }
  const visits = await Promise.all(
    [{ session: 'ann', token: 'ann.old' }, { session: 'bob', token: 'bob.old' }, { session: 'cy' }, {}].map(
      visit,
    ),
  )
  for (let round = 0; round < 2; round++) {
    expect(await Promise.all(visits.map((go) => go()))).toEqual([
      'Hello, ann',
      'Hello, bob',
      'Hello, cy',
      'Please sign in',
    ])
  }
})
