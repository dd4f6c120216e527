// Each flow under the strict sweep. A call is swept in one flow only, and the last test holds that none is left out.
import { expect } from '@playwright/test'
import { getResponse } from 'msw'
import { test } from 'request-group/playwright'
import { api } from '../../demo/api/client.ts'
import * as r from '../../demo/api/requests.ts'
import { createHandlers } from '../../demo/mocks/handlers.ts'
import { attach, button, deleteIssue, issueLinks, LOGIC, saveIssue, signIn } from './steps.ts'

test.use({
  mockOptions: { handlers: () => createHandlers({ holdsStreams: false }) },
  sweepOptions: { strict: true, busy: '.loading' },
})

const url = './?mocks=off'
const heading = (page, name) => page.getByRole('heading', { name })

/** Any backend takes the tokens that another has given. */
const signedIn = await getResponse(
  createHandlers(),
  new Request('http://127.0.0.1/api/session', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ name: 'guest', password: 'demo' }),
  }),
)
const tokens = await signedIn.text()

async function start(page, path) {
  await page.addInitScript((text) => sessionStorage.setItem('tracker:session', text), tokens)
  await page.goto(`${url}#${path}`)
}

const FLOWS = {
  'signing in': {
    only: [r.SignIn, r.CountIssues, r.WatchActivity],
    async flow(page) {
      await signIn(page, url)
      await expect(page.getByText('import-bot opened #12')).toBeVisible()
    },
  },
  'listing and searching': {
    only: [r.ListIssues],
    async flow(page) {
      await start(page, '/')
      await expect(issueLinks(page)).toHaveCount(5)
      await page.getByLabel('Search issues').fill('csv')
      await expect(issueLinks(page)).toHaveCount(1)
    },
  },
  'opening an issue': {
    only: [r.GetIssue, r.ListFiles],
    async flow(page) {
      await start(page, '/issues/12')
      await expect(button(page, 'Download server.log')).toBeVisible()
    },
  },
  creating: {
    only: [r.CreateIssue],
    async flow(page) {
      await start(page, '/new')
      await saveIssue(page, 'Found by the sweep')
      await expect(heading(page, 'Found by the sweep')).toBeVisible()
    },
  },
  editing: {
    only: [r.UpdateIssue],
    async flow(page) {
      await start(page, '/issues/10')
      await button(page, 'Edit').click()
      await saveIssue(page, 'Changed by the sweep')
      await expect(heading(page, 'Changed by the sweep')).toBeVisible()
    },
  },
  deleting: {
    only: [r.DeleteIssue],
    async flow(page) {
      await start(page, '/issues/10')
      await deleteIssue(page)
      await expect(issueLinks(page)).toHaveCount(5)
    },
  },
  'attaching and downloading': {
    only: [r.AttachFile, r.DownloadFile],
    async flow(page) {
      await start(page, '/issues/10')
      await expect(page.getByText('No files yet.')).toBeVisible()
      await attach(page, 'notes.txt')
      await button(page, 'Download notes.txt').click()
      await expect(page.getByRole('progressbar')).toHaveJSProperty('value', 1)
    },
  },
  'signing out': {
    only: [r.SignOut],
    async flow(page) {
      await start(page, '/new')
      await button(page, 'Sign out').click()
      await expect(button(page, 'Sign in')).toBeVisible()
    },
  },
}

for (const [name, { only, flow }] of Object.entries(FLOWS)) {
  test(`${name} passes the strict sweep`, LOGIC, async ({ sweep }) => {
    const { cases } = await sweep(api, flow, { only })
    expect(new Set(cases.map(({ endpoint }) => endpoint)).size).toBe(only.length)
  })
}

test('only the classes that no flow sends are not swept', LOGIC, () => {
  const swept = Object.values(FLOWS).flatMap(({ only }) => only)
  expect(api.requests.filter((one) => !swept.includes(one))).toEqual([r.GetMe, r.RefreshSession])
})
