// The sweep in a team's suite: with no class, with the team's own routes, and with Playwright's usual idioms.
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { expect } from '@playwright/test'
import { test } from 'request-group/playwright'
import { AddNote, apiOn, GetStatus, ListNotes } from '../fixtures/notes-api.ts'
import { listen } from '../support/listen.ts'

const TOKEN = 'f3a9c1d7e5b24680aa11'
const PAGE = `<!doctype html><link rel="icon" href="data:,"><h1>Notes</h1><p role="alert"></p><ul></ul><button>Add</button><script>
const { mode = '' } = Object.fromEntries(new URLSearchParams(location.search))
const call = (path, init) => fetch('/api' + path, init).then((reply) => (reply.ok ? reply.json() : Promise.reject(new Error(reply.url))))
const tell = (error) => (document.querySelector('p').textContent = 'Could not do ' + error.message)
const load = () => call('/notes', { headers: { authorization: 'Bearer a' } }).then((notes) =>
  (document.querySelector('ul').innerHTML = notes.map(({ text }) => '<li>' + text).join('')))
load().catch(tell)
document.querySelector('button').onclick = () =>
  call('/notes', { method: 'POST', body: '{"text":"Milk"}' }).then(() => load().catch(mode === 'quiet' ? () => {} : tell), tell)
if (mode === 'more') for (const path of ['/notes/1', '/notes/2?full', '/invites/${TOKEN}']) call(path).catch(tell)
if (mode === 'more') navigator.sendBeacon('/api/visit')
if (mode === 'many') for (const a of 'abcdefghij') for (const b of 'abcdefgh') call('/' + a + b)
</script>`

const api = apiOn('/api')
test.use({ viewport: { width: 640, height: 360 } })

let site
let writes
test.beforeEach(async () => {
  writes = 0
  let notes
  const server = createServer(({ method, url }, response) => {
    if (!url.startsWith('/api')) notes = [{ id: 1, text: 'Tea' }]
    if (!url.startsWith('/api')) return response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE)
    if (method === 'POST' && url === '/api/notes') notes.push({ id: ++writes, text: 'Milk' })
    const body = method === 'GET' && url === '/api/notes' ? notes : notes.at(-1)
    return response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(body))
  })
  site = await listen(server)
})
test.afterEach(() => site.close())

const opening = (mode) => (page) => page.goto(`${site.origin}/?mode=${mode}`)
const adding = (mode) => async (page) => {
  await opening(mode)(page)
  await page.getByRole('button').click()
}
const ending = (sweeping) => sweeping.catch((error) => error)
const named = (cases) => cases.map(({ endpoint, fault, after }) => [endpoint, fault, after].join(' ').trim())

test('with no group, the endpoints are learned, and no credential reaches the report', async ({
  sweep,
}, info) => {
  const { cases } = await sweep(opening('more'), { faults: [403], skip: ['GET /api/notes'] })
  expect(named(cases)).toEqual(['GET /api/notes/{id} 403', 'GET /api/invites/{id} 403'])
  const report = readFileSync(info.outputPath('sweep.html'), 'utf8')
  expect(report).toContain('/api/invites/***')
  expect(report).not.toContain(TOKEN)
})

test(
  'thorough adds 500, 401 with a credential, and the refetch after a write',
  { tag: '@logic' },
  async ({ sweep }) => {
    const { cases, findings, message } = await ending(sweep(adding('quiet'), { thorough: true }))
    const faults = ['network', 401, 500, 'gateway', 'garbled', 'empty']
    expect(named(cases)).toEqual([
      ...faults.map((fault) => `GET /api/notes ${fault}`),
      ...faults.map((fault) => `GET /api/notes ${fault} 1`),
      ...['network', 500, 'gateway', 'garbled'].map((fault) => `POST /api/notes ${fault}`),
    ])
    expect(findings).toEqual(
      faults.slice(0, -1).map((fault) => ({ endpoint: 'GET /api/notes', fault, after: 1, kind: 'silent' })),
    )
    expect(message).toContain("mocks.fail('GET /api/notes', 'network', { after: 1 })")
    expect(message).toContain("allow: [\n  'GET /api/notes silent',\n],")
  },
)

test.describe('with defaults for the project', { tag: '@logic' }, () => {
  test.use({ sweepOptions: { thorough: true, faults: ['network'], allow: ['GET /elsewhere junk'] } })

  test('a list accepts findings, and names its entries that no longer occur', async ({ sweep }, info) => {
    const allow = ['GET /notes silent', 'GET /notes crash']
    const { outcomes } = await sweep(api, adding('quiet'), { only: [ListNotes], allow })
    expect(outcomes.map(({ verdict }) => verdict)).toEqual(['told', 'finding'])
    expect(info.annotations).toEqual([
      { type: 'allow', description: expect.stringMatching(/: 'GET \/notes crash'$/) },
    ])
    expect((await ending(sweep(api, adding(''), { allow: ['GET /notes'] }))).message).toContain(
      "such as 'GET /me silent'",
    )
  })

  test('beside a list, a finding that does not come again is unclear', async ({ sweep }) => {
    let runs = 0
    const check = () => expect(++runs).toBeGreaterThan(1)
    const { outcomes } = await sweep(api, opening(''), { allow: [], check })
    expect([outcomes, runs]).toMatchObject([[{ verdict: 'unclear' }], 2])
  })

  test('a call that matches no class is tried', async ({ sweep }) => {
    const { cases } = await sweep(api, opening('more'), { skip: [ListNotes, 'GET /api/invites/{token}'] })
    expect(named(cases)).toEqual(['GET /api/notes/{id} network'])
  })
})

test('what is called or asked for, and not tried, is listed', { tag: '@logic' }, async ({ sweep }) => {
  const { notTried } = await sweep(api, opening('more'), { faults: ['network'] })
  expect(notTried).toEqual(
    ['notes', 'invites'].map((name) => ({
      endpoint: `GET /api/${name}/{id}`,
      fault: 'network',
      reason: expect.stringContaining('matches no class'),
    })),
  )
  const asked = await sweep(api, adding(''), { only: [AddNote, GetStatus], faults: [409, 'empty'] })
  expect(named(asked.cases)).toEqual(['POST /notes 409'])
  expect(named(asked.notTried)).toEqual(['POST /notes empty', 'GET /status 409', 'GET /status empty'])
})

test('past its limit a sweep stops before it starts', { tag: '@logic' }, async ({ sweep }) => {
  expect((await ending(sweep(opening('many'), { thorough: true }))).message).toMatch(
    /limit is 300.*only, skip or faults/,
  )
})

test(
  'waitForResponse and expect.soft work in a flow, and a soft check is a finding',
  { tag: '@logic' },
  async ({ sweep }) => {
    async function flow(page) {
      const listed = page.waitForResponse('**/api/notes')
      await opening('')(page)
      const saved = page
        .waitForResponse((reply) => reply.request().method() === 'POST')
        .then((reply) => reply.status())
      await page.getByRole('button').click()
      expect.soft(await saved).toBe(200)
      await listed
      await expect.soft(page.getByText('Milk')).toBeVisible()
    }
    const check = (_, { fault, endpoint }) =>
      expect.soft(`${endpoint} ${fault}`).not.toBe('POST /notes network')
    const { cases, findings } = await ending(sweep(api, flow, { faults: ['network', 'gateway'], check }))
    expect([cases.length, findings]).toEqual([
      4,
      [{ endpoint: 'POST /notes', fault: 'network', kind: 'check' }],
    ])
  },
)

const answerNotes = (route) =>
  route.fulfill({
    json: route.request().method() === 'POST' ? { id: 9, text: 'Routed' } : [{ id: 9, text: 'Routed' }],
  })

for (const where of ['context', 'page', 'flow']) {
  test(`a route of the ${where} applies, and its calls still get the faults`, async ({
    sweep,
    context,
    page,
  }) => {
    await { context, page }[where]?.route('**/api/notes', answerNotes)
    async function flow(own) {
      if (where === 'flow') await own.route('**/api/notes', answerNotes)
      await adding('')(own)
    }
    const { outcomes, notTried } = await sweep(api, flow, { only: [AddNote], faults: ['gateway', 'sparse'] })
    expect([outcomes, writes]).toEqual([[{ endpoint: 'POST /notes', fault: 'gateway', verdict: 'told' }], 0])
    expect(notTried).toMatchObject([{ fault: 'sparse', reason: expect.stringContaining('own routes') }])
  })
}

test('a flow that hangs is named by the step that it waited at, with a screenshot', async ({
  sweep,
}, info) => {
  async function flow(page) {
    await opening('')(page)
    await page.getByRole('button', { name: 'Publish' }).click()
  }
  const { message } = await ending(sweep(flow, { timeout: 5000 }))
  expect(message).toMatch(/did not end within 5000 ms[^]*Publish[^]*sweep-screenshot\.jpeg/)
  expect(info.attachments).toMatchObject([{ contentType: 'image/jpeg' }])
})
