import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { expect } from '@playwright/test'
import { ApiRequest, requestGroup, typed } from 'request-group'
import { test } from 'request-group/playwright'
import { listen } from '../support/listen.ts'
import { BROWSER_PAGES, pageAt, PAGES } from './fruit-pages.ts'

class ListFruit extends ApiRequest<typeof ListFruit> {
  static readonly method = 'GET'
  static readonly path = '/fruit'
  static readonly response = typed()
}

class AddFruit extends ApiRequest<typeof AddFruit> {
  static readonly method = 'POST'
  static readonly path = '/fruit'
}

const api = requestGroup({ baseUrl: '/api', errors: { 401: typed() } }, [ListFruit, AddFruit])
test.use({ viewport: { width: 640, height: 360 } })

let site
test.beforeAll(async () => {
  const server = createServer(async (request, response) => {
    const { method, url } = request
    if (!url.startsWith('/api'))
      return response.writeHead(200, { 'content-type': 'text/html' }).end(pageAt(url))
    if (/since=[1-9]/.test(url)) return undefined
    return response.end(
      JSON.stringify(method === 'POST' ? await json(request) : [{ name: 'Apple' }, { name: 'Pear' }]),
    )
  })
  site = await listen(server)
})
test.afterAll(() => site.close())

function sweepPage(sweep, name, options) {
  async function flow(page) {
    await page.goto(`${site.origin}/${encodeURIComponent(name)}`)
    if (!name.startsWith('writes')) return
    await page.getByLabel('Name').fill(`Kiwi ${crypto.randomUUID().replace(/[^a-z]/g, '')}`)
    await page.getByRole('button').click()
  }
  return sweep(api, flow, { bodies: { 401: {} }, ...options }).catch((error) => error)
}

for (const [name, [expected, , fault = 'gateway']] of Object.entries(PAGES)) {
  const tag = name in BROWSER_PAGES ? [] : ['@logic']
  test(`a page that ${name}: ${expected}`, { tag }, async ({ sweep }) => {
    const { outcomes, findings, message } = await sweepPage(sweep, name, { faults: [fault] })
    expect(findings?.map(({ kind }) => kind).join(' ') ?? outcomes?.[0].verdict, message).toBe(expected)
    expect(outcomes).toEqual([
      { endpoint: expect.stringContaining('/fruit'), fault, verdict: findings ? 'finding' : expected },
    ])
  })
}

test(
  'a finding quotes what is missing, has the stack, and names a reload',
  { tag: '@logic' },
  async ({ sweep }) => {
    const messageOf = async (name, fault) => (await sweepPage(sweep, name, { faults: [fault] })).message
    expect(await messageOf('swallows a read', 'network')).toContain('It lacks "Apple", "Pear"')
    expect(await messageOf('has a boundary that logs a TypeError', 'network')).toMatch(
      /filter is not a function\n.*127\.0\.0\.1/,
    )
    expect(await messageOf('reloads on every 401, and is slow to start', 401)).toContain('keeps reloading')
    expect(`${test.info().attachments.at(-1).body}`.match(/<img/g)).toHaveLength(2)
  },
)

for (const says of [/nicht geklappt/g, 'body > p']) {
  test(`says: ${says} makes a message in another language count`, { tag: '@logic' }, async ({ sweep }) => {
    const { outcomes } = await sweepPage(sweep, 'says it in German', { faults: ['network'], says })
    expect(outcomes).toMatchObject([{ verdict: 'told' }])
  })
}

test('a long poll is not emptied, and the reason is given', async ({ sweep }) => {
  expect(await sweepPage(sweep, 'long poll', { faults: ['network', 'empty'] })).toMatchObject({
    outcomes: [{ fault: 'network', verdict: 'told' }],
    notTried: [{ fault: 'empty', reason: expect.stringContaining('long poll') }],
  })
})

test(
  'the report has one entry for a cause, and nothing overflows',
  { tag: '@logic' },
  async ({ sweep, page }, info) => {
    await sweepPage(sweep, 'shows the gateway’s markup', { faults: ['gateway', 'network', 'empty'] })
    await sweepPage(sweep, 'swallows a read', { faults: ['gateway', 'network'] })
    await page.setViewportSize({ width: 1280, height: 720 })
    await page.setContent(`${info.attachments[0].body}`)
    await expect(page.getByRole('cell')).toContainText([
      'healthy',
      /told.*fetch/,
      '<!doctype html> <html>',
      'unharmed',
    ])
    const overflow = await page.locator('html').evaluate((root) => root.scrollWidth - root.clientWidth)
    expect(overflow).toBe(0)
    await page.setContent(`${info.attachments[1].body}`)
    await expect(page.locator('.entry')).toHaveText([/^silent GET \/fruit under network, gateway/])
  },
)
