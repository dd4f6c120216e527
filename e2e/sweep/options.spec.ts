// `allow` with an error's text, `dryRun` and `parallel`.
import { expect } from '@playwright/test'
import { mockFromSchemas } from 'request-group/mock/generate'
import { apiOn } from '../fixtures/notes-api.ts'
import { ended, LOGIC, test } from './shop.ts'

test.describe('allow', LOGIC, () => {
  const CRASHES = `<p id="me"></p><script>
    let x, y
    fetch('/api/me').then(
      async (reply) => (reply.ok ? (me.textContent = (await reply.json()).name) : (me.textContent = 'Error', y())),
      () => (me.textContent = 'Error', x()),
    )
  </script>`
  const [X, Y] = ['x', 'y'].map((name) => `GET /api/me crash: ${name} is not a function`)

  async function sweepCrashes({ sweep, shop }, allow) {
    const { url } = await shop(CRASHES)
    return ended(sweep((page) => page.goto(url), { faults: ['network', 'gateway'], allow }))
  }

  test('two errors on one endpoint are two causes, and two entries', async ({ sweep, shop }) => {
    const { message } = await sweepCrashes({ sweep, shop })
    expect(message).toContain('from 2 causes')
    expect(message).toContain(`allow: [\n  '${X}',\n  '${Y}',\n],`)
  })

  test('an entry with a text accepts that error alone', async ({ sweep, shop }) => {
    const { findings, message } = await sweepCrashes({ sweep, shop }, [X])
    expect(findings, message).toEqual([{ endpoint: 'GET /api/me', fault: 'gateway', kind: 'crash' }])
  })

  test('an entry with no text accepts any', async ({ sweep, shop, printed }) => {
    const { findings, outcomes } = await sweepCrashes({ sweep, shop }, ['GET /api/me crash'])
    expect([findings, outcomes.length, printed]).toEqual([undefined, 2, []])
  })
})

const TWO_READS = `<p id="me"></p><p id="state"></p><script>
  const read = (path) => fetch(path).then((reply) => reply.json()).then(({ name }) => name)
  read('/api/me').catch(() => 'Could not load it').then((text) => (me.textContent = text))
    .then(() => read('/api/state')).then((text) => (state.textContent = text), () => {})
</script>`

test(
  'dryRun runs the flow once, and only strict plans twice and late',
  LOGIC,
  async ({ sweep, shop, printed }) => {
    const { url, calls } =
      await shop(`${TWO_READS}<button onclick="fetch('/api/orders', { method: 'POST' })">Order</button>
    <a href="#" onclick="read('/api/me')">Again</a>`)
    async function flow(page) {
      await page.goto(url)
      await expect(page.getByText('Open')).toBeVisible()
      await page.getByText('Again').click()
      await page.getByText('Order').click()
    }
    const { cases, outcomes } = await sweep(flow, { dryRun: true, strict: true })
    expect(calls).toEqual(['GET /api/me', 'GET /api/state', 'GET /api/me', 'POST /api/orders'])
    expect(outcomes).toEqual([])
    expect(cases).toContainEqual({ endpoint: 'POST /api/orders', fault: 'twice' })
    expect(cases).toContainEqual({ endpoint: 'GET /api/me', fault: 'late' })
    expect(printed.join('\n')).toMatch(/POST \/api\/orders.*network.*twice/)
    expect(printed.join('\n')).toMatch(/\d+ (s|min)/)

    const thorough = await sweep(flow, { dryRun: true, thorough: true })
    expect(thorough.cases).toEqual(cases.filter(({ fault }) => fault !== 'twice' && fault !== 'late'))
  },
)

/** `most` is the largest number of the flow's pages that were open at once. */
function watched(flow) {
  const pages = []
  const seen = {
    most: 0,
    flow(page) {
      pages.push(page)
      seen.most = Math.max(seen.most, pages.filter((one) => !one.isClosed()).length)
      return flow(page)
    },
  }
  return seen
}

test('parallel gives the same outcomes in the same order', LOGIC, async ({ sweep, shop }) => {
  const { url } = await shop(TWO_READS)
  const seen = watched((page) => page.goto(url))
  const { outcomes, message } = await ended(sweep(seen.flow, { faults: ['network', 'gateway'], parallel: 4 }))
  expect(outcomes, message).toEqual([
    { endpoint: 'GET /api/me', fault: 'network', verdict: 'told' },
    { endpoint: 'GET /api/me', fault: 'gateway', verdict: 'told' },
    { endpoint: 'GET /api/state', fault: 'network', verdict: 'finding' },
    { endpoint: 'GET /api/state', fault: 'gateway', verdict: 'finding' },
  ])
  expect(seen.most).toBeGreaterThan(1)
  expect(seen.most).toBeLessThanOrEqual(4)
})

test.describe('parallel with the stateful backend', LOGIC, () => {
  const api = apiOn('/api')
  const backend = () => mockFromSchemas(api, { stateful: true })
  const ADDS = `<p id="said"></p><script>
    fetch('/api/notes', { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"text":"Milk"}' })
      .then(() => fetch('/api/notes')).then((reply) => reply.json())
      .then(() => 'Added', () => 'Could not load it').then((text) => (said.textContent = text))
  </script>`

  /** `ids` are those that the backend gave the note of each run. They are equal if no run sees another's note. */
  async function sweepAdding({ sweep, shop }) {
    const { url } = await shop(ADDS)
    const ids = []
    const seen = watched(async (page) => {
      const [reply] = await Promise.all([page.waitForResponse('**/api/notes'), page.goto(url)])
      ids.push((await reply.json()).id)
    })
    const options = { only: ['GET /notes'], faults: ['network', 'gateway'], parallel: 4 }
    const { found, message } = await ended(sweep(api, seen.flow, options))
    expect(found, message).toEqual(['told', 'told'])
    expect(ids.length).toBeGreaterThan(3)
    expect([...new Set(ids)]).toEqual([expect.any(Number)])
    return seen.most
  }

  test.describe(() => {
    test.use({ mockOptions: { handlers: backend() } })
    test('one backend makes it run in turn, and say why', async ({ sweep, shop, printed }) => {
      expect(await sweepAdding({ sweep, shop })).toBe(1)
      expect(printed.join('\n')).toMatch(/take turns.*one mock backend.*a function/)
    })
  })

  test.describe(() => {
    test.use({ mockOptions: { handlers: backend } })
    test('a function gives each run its own state', async ({ sweep, shop, printed }) => {
      expect(await sweepAdding({ sweep, shop })).toBeGreaterThan(1)
      expect(printed).toEqual([])
    })
  })
})
