import { expect } from '@playwright/test'
import { mockFromSchemas } from 'request-group/mock/generate'
import { test } from 'request-group/playwright'
import { AddNote, apiOn, GetStatus, ListNotes, Watch } from '../fixtures/notes-api.ts'
import { addingOn, serveNotes, startNotesApi } from './site.ts'

const api = apiOn('/api')
test.use({
  mockOptions: { handlers: mockFromSchemas(api, { stateful: true }) },
  viewport: { width: 640, height: 360 },
})

let site
test.beforeAll(async () => (site = await serveNotes()))
test.afterAll(() => site.close())

const adding = (query) => addingOn(`${site.origin}/?${query}`)
const errorOf = (sweeping) =>
  sweeping.then(
    () => ({ findings: [] }),
    (error) => error,
  )
const faultsIn = (cases, endpoint) =>
  cases.filter((one) => one.endpoint === endpoint).map(({ fault }) => fault)

const DEFECTS = [
  ['crash', AddNote, 'gateway', 'crash'],
  ['blank', ListNotes, 'garbled', 'blank'],
  ['stuck', ListNotes, 'network', 'stuck'],
  ['silent-write', AddNote, 422, 'silent'],
  ['silent-read', ListNotes, 'gateway', 'silent'],
  ['junk', ListNotes, 'sparse', 'junk'],
  ['storm', ListNotes, 'gateway', 'storm'],
]

for (const client of ['fetch', 'axios', 'react']) {
  test.describe(`on ${client}`, { tag: client === 'fetch' ? [] : ['@logic'] }, () => {
    test('the sound page has no finding', async ({ sweep }) => {
      const { cases, notTried } = await sweep(api, adding(`client=${client}`))
      expect(faultsIn(cases, 'GET /notes')).toEqual(['network', 'gateway', 'garbled', 'empty', 'sparse'])
      expect(faultsIn(cases, 'POST /notes')).toEqual(['network', 422, 'gateway', 'garbled', 'sparse'])
      expect(notTried).toEqual([
        { endpoint: 'POST /notes', fault: 409, reason: expect.stringContaining('bodies') },
      ])
    })

    for (const [defect, Class, fault, kind] of DEFECTS) {
      test(`${defect} is found`, async ({ sweep }) => {
        const error = await errorOf(
          sweep(api, adding(`client=${client}&defect=${defect}`), { only: [Class], faults: [fault] }),
        )
        // React empties the page by throwing, and shows a progress bar for as long as it keeps asking.
        const kinds = (client === 'react' && { blank: ['crash', kind], storm: ['stuck', kind] }[defect]) || [
          kind,
        ]
        expect(error.findings, error.message).toEqual(
          kinds.map((one) => ({ endpoint: `${Class.method} /notes`, fault, kind: one })),
        )
      })
    }
  })
}

test('a real server on another origin, a poll, an event stream and a navigation give no finding', async ({
  sweep,
}) => {
  const server = await startNotesApi()
  const flow = async (page) => {
    await adding(`extras=1&base=${server.origin}`)(page)
    await page.getByText('About').click()
    await expect(page.getByRole('heading')).toHaveText('About')
  }
  const options = { faults: ['network', 'empty', 'sparse', 409], bodies: { 409: { title: 'Taken' } } }
  const { cases } = await sweep(apiOn(server.origin), flow, options).finally(server.close)
  expect([GetStatus, Watch].map(({ path }) => faultsIn(cases, `GET ${path}`))).toEqual([
    ['network'],
    ['network'],
  ])
  expect(faultsIn(cases, 'POST /notes')).toEqual(['network', 409, 'sparse'])
})

test(
  'check, busy and allow are obeyed, and the report holds the page’s text as text',
  { tag: '@logic' },
  async ({ sweep, page }, info) => {
    const error = await errorOf(
      sweep(api, adding(''), {
        faults: ['network'],
        busy: /Could not load/,
        check: (_, { endpoint }) => expect(endpoint).toBe('POST /notes'),
        allow: ({ kind }) => kind === 'stuck',
      }),
    )
    expect(error.findings).toEqual([{ endpoint: 'GET /notes', fault: 'network', kind: 'check' }])
    expect(error.message).toContain("mocks.fail(ListNotes, 'network')")

    await page.setContent(`${info.attachments.find(({ name }) => name === 'sweep').body}`)
    await expect(page.getByRole('cell')).toContainText([
      'healthy',
      /stuck, allowed.*check/,
      'healthy',
      'Could not save <b>it</b>.',
    ])
    await expect(page.getByRole('img')).toHaveCount(4)
    await expect(page.getByRole('listitem')).toHaveText(['GetStatus (GET /status)', 'Watch (GET /events)'])
  },
)

test('it ends with a clear error, and leaves no context open', async ({ sweep, browser }) => {
  const open = browser.contexts().length
  const messageOf = async (flow, options) => (await errorOf(sweep(api, flow, options))).message
  expect(await messageOf(() => new Promise(() => {}), { timeout: 500 })).toContain(
    'did not end within 500 ms',
  )
  expect(await messageOf(() => Promise.reject(new Error('own')))).toMatch(/fails with no fault on.*own/)
  expect(await messageOf((page) => page.goto(`${site.origin}/about`))).toContain('called no class')
  expect(await messageOf(adding(''), { faults: ['slow'] })).toContain('faults must be')
  expect(browser.contexts()).toHaveLength(open)
})

test(
  'a class that a later run does not reach is not tried, and a sweep of nothing fails',
  { tag: '@logic' },
  async ({ sweep }) => {
    let runs = 0
    const flow = (page) => (runs++ === 0 ? adding('')(page) : page.goto(site.origin))
    expect({ ...(await errorOf(sweep(api, flow, { only: [AddNote], faults: ['network'] }))) }).toEqual({
      findings: [],
      cases: [],
      outcomes: [],
      notTried: [
        { endpoint: 'POST /notes', fault: 'network', reason: expect.stringContaining('did not reach') },
      ],
    })
  },
)

test('mocks.fail repeats each fault', async ({ page, mocks }) => {
  await page.goto(`${site.origin}/about`)
  const under = (Class, fault) => {
    mocks.fail(Class, fault)
    const init = Class === AddNote ? { method: 'POST', body: '{"text":"a"}' } : {}
    return page.evaluate(
      (given) => fetch('/api/notes', given).then(async (reply) => [reply.status, await reply.text()]),
      init,
    )
  }
  expect(await under(ListNotes, 'empty')).toEqual([200, '[]'])
  expect(await under(AddNote, 'sparse')).toEqual([201, '{"id":4,"text":"a"}'])
  expect(await under(AddNote, 422)).toEqual([422, expect.stringContaining('"title"')])
  expect(await under(AddNote, 'gateway')).toEqual([502, expect.stringContaining('<html>')])
  expect(() => mocks.fail(AddNote, 409)).toThrow('its body must be given')
})
