// The case 'late', and the finding `stale`.
import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { bundle } from '../../scripts/bundle.ts'
import { ended, LOGIC, test } from './shop.ts'

const SEARCH = '<input aria-label="Search"><p></p><script type="module" src="/app.js"></script>'
const LATE = { faults: ['late'] }

let script
test.beforeAll(() => (script = bundle(readFileSync('e2e/fixtures/search-page.ts', 'utf8'))))

async function sweepSearch({ sweep, shop }, way, { assertsBetween = true } = {}) {
  const { url } = await shop(SEARCH, script)
  async function flow(page) {
    await page.goto(`${url}/${way}`)
    await page.getByLabel('Search').fill('a')
    if (assertsBetween) await expect(page.getByText('Apricot')).toBeVisible()
    await page.getByLabel('Search').fill('b')
    await expect(page.getByText('Blueberry')).toBeVisible()
  }
  return ended(sweep(flow, LATE))
}

test('an old reply that replaces a newer one is stale, in a flow that asserts between', async ({
  sweep,
  shop,
}) => {
  const { findings, message } = await sweepSearch({ sweep, shop }, 'bug')
  expect(findings, message).toEqual([{ endpoint: 'GET /api/search', fault: 'late', kind: 'stale' }])
  for (const part of ['Apricot', 'Blueberry', 'latest()', 'abort']) expect(message).toContain(part)
})

test('it is stale in a flow that does not assert between', LOGIC, async ({ sweep, shop }) => {
  const { found, message } = await sweepSearch({ sweep, shop }, 'bug', { assertsBetween: false })
  expect(found, message).toEqual(['stale'])
})

const WAYS = {
  'a poll that mends it later': ['poll', 'stale'],
  'an abort signal': ['abort', 'unharmed'],
  'a counter': ['counter', 'unharmed'],
  'latest()': ['latest', 'unharmed'],
  'TanStack Query': ['query', 'unharmed'],
  SWR: ['swr', 'unharmed'],
}

for (const [name, [way, expected]] of Object.entries(WAYS)) {
  test(`a search with ${name}: ${expected}`, LOGIC, async ({ sweep, shop }) => {
    const { found, message } = await sweepSearch({ sweep, shop }, way)
    expect(found, message).toEqual([expected])
  })
}

const switchOf = (
  isLocked,
) => `<button id="one">First</button><button id="two">Second</button><p id="shown"></p>
  <script>
    async function show(id) {
      one.disabled = two.disabled = ${isLocked}
      shown.textContent = (await (await fetch('/api/fruit/' + id)).json()).name
      one.disabled = two.disabled = false
    }
    one.onclick = () => show(1)
    two.onclick = () => show(2)
  </script>`

for (const [name, isLocked, expected] of [
  ['a switch between two items', false, 'stale'],
  ['a switch that is locked while it loads', true, 'unharmed'],
]) {
  test(`${name}: ${expected}`, LOGIC, async ({ sweep, shop }) => {
    const { url } = await shop(switchOf(isLocked))
    async function flow(page) {
      await page.goto(url)
      await page.getByText('First').click()
      await expect(page.locator('p')).toHaveText('Apricot')
      await page.getByText('Second').click()
      await expect(page.locator('p')).toHaveText('Blueberry')
    }
    const { found, cases, message } = await ended(sweep(flow, LATE))
    expect(found, message).toEqual([expected])
    expect(cases).toEqual([{ endpoint: 'GET /api/fruit/{id}', fault: 'late' }])
  })
}
