// The demo with its own mocks off, answered by the same handlers through the mocks fixture.
import { expect } from '@playwright/test'
import { http } from 'msw'
import { mock } from 'request-group/mock'
import { test } from 'request-group/playwright'
import { api } from '../../demo/api/client.ts'
import {
  CreateIssue,
  DeleteIssue,
  GetIssue,
  ListIssues,
  RefreshSession,
  UpdateIssue,
} from '../../demo/api/requests.ts'
import { createHandlers } from '../../demo/mocks/handlers.ts'
import { attach, button, deleteIssue, issueLinks, LOGIC, openIssue, saveIssue, signIn } from './steps.ts'

test.use({ mockOptions: { handlers: () => createHandlers({ holdsStreams: false }) } })

const url = './?mocks=off'

test('a new issue is sent as it was typed', LOGIC, async ({ page, mocks }) => {
  await signIn(page, url)
  await page.getByRole('link', { name: 'New issue' }).click()
  await saveIssue(page, 'Through a route')
  expect((await mocks.waitFor(CreateIssue)).body).toMatchObject({ title: 'Through a route', label: 'bug' })
  await expect(page.getByText('guest opened #13')).toBeVisible()
})

test('the loading state gives way to the empty state', LOGIC, async ({ page, mocks }) => {
  const { promise, resolve } = Promise.withResolvers()
  mocks.use(mock(api, ListIssues, () => promise))
  await signIn(page, url)
  await expect(page.getByRole('status', { name: 'Loading' })).toBeVisible()
  resolve({ issues: [], pageCount: 0 })
  await expect(page.getByText('No issues yet.')).toBeVisible()
})

test('a network error shows after three attempts', LOGIC, async ({ page, mocks }) => {
  mocks.fail(ListIssues)
  await signIn(page, url)
  await expect(page.getByRole('alert')).toContainText('cannot be reached')
  await expect(issueLinks(page)).toHaveCount(0)
  expect(mocks.calls(ListIssues).map(({ query }) => query.get('page'))).toEqual(['1', '1', '1'])
})

/** Holds back the calls of a method until the function that it gives is called. */
function hold(mocks, method) {
  const { promise, resolve } = Promise.withResolvers()
  mocks.use(http[method]('*/api/issues/*', () => promise))
  return () => resolve(undefined)
}

test('a slow save, upload or delete says what is happening', LOGIC, async ({ page, mocks }) => {
  const [save, upload, remove] = ['put', 'post', 'delete'].map((method) => hold(mocks, method))
  await openIssue(page, 10, url)
  await button(page, 'Edit').click()
  await saveIssue(page, 'Saved slowly')
  await expect(button(page, 'Saving…')).toBeVisible()
  await expect(button(page, 'Cancel')).toBeDisabled()
  save()
  await expect(page.getByRole('heading', { name: 'Saved slowly' })).toBeVisible()
  expect(mocks.calls(GetIssue)).toHaveLength(1)

  await attach(page, 'notes.txt')
  await expect(page.getByText('Uploading…')).toBeVisible()
  upload()
  await expect(button(page, 'Download notes.txt')).toBeVisible()

  await deleteIssue(page)
  await expect(button(page, 'Deleting…')).toBeDisabled()
  await expect(button(page, 'Edit')).toBeDisabled()
  remove()
  await expect(issueLinks(page)).toHaveCount(5)
})

test('a write that fails after its screen was left is still told', LOGIC, async ({ page, mocks }) => {
  const remove = hold(mocks, 'delete')
  await openIssue(page, 11, url)
  await deleteIssue(page)
  await page.getByRole('link', { name: 'All issues' }).click()
  await expect(issueLinks(page)).toHaveCount(5)
  remove()
  await expect(page.getByRole('alert')).toContainText('Issue #11 was not deleted. Only the author')
})

test('a session that ends says so, and keeps the text for its own user', LOGIC, async ({ page, mocks }) => {
  async function lapse(title) {
    for (const one of [UpdateIssue, RefreshSession])
      mocks.use(mock(api, one, ({ reply }) => reply(401, { title: 'Expired' }), { once: true }))
    await button(page, 'Edit').click()
    await saveIssue(page, title)
    await expect(page.getByText('Your session has ended')).toBeVisible()
    await expect(page.getByLabel('Title')).toHaveValue(title)
  }
  await openIssue(page, 10, url)
  await lapse('Typed with care')
  await button(page, 'Sign in').click()
  await expect(page.getByRole('heading', { name: 'Edit issue #10' })).toBeFocused()
  await expect(page.getByRole('alert')).toHaveCount(0)
  await button(page, 'Save').click()
  await expect(page.getByRole('heading', { name: 'Typed with care' })).toBeVisible()

  await lapse('Not for ada')
  await page.getByLabel('Name', { exact: true }).fill('ada')
  await button(page, 'Sign in').click()
  await expect(page.getByRole('heading', { name: 'Typed with care' })).toBeVisible()
})

test(
  'a double click on Delete asks, even if the answer lies under the pointer',
  LOGIC,
  async ({ page, mocks }) => {
    await openIssue(page, 10, url)
    await button(page, 'Delete').dblclick()
    await button(page, 'Delete for good').dispatchEvent('click', { detail: 2 })
    await button(page, 'Keep it').click()
    await expect(button(page, 'Delete')).toBeFocused()
    expect(mocks.calls(DeleteIssue)).toEqual([])
  },
)

test('a file is refused for another’s issue, a missing one, or its size', LOGIC, async ({ page }) => {
  await openIssue(page, 11, url)
  await attach(page, 'notes.txt')
  await expect(page.getByRole('alert')).toContainText('Only the author')

  await page.goto(`${url}#/issues/10`)
  await expect(page.getByText('#10 · ')).toBeVisible()
  await attach(page, 'large.bin', Buffer.alloc(1_000_001))
  await expect(page.getByRole('alert')).toContainText('1 MB at most')

  const statuses = await page.evaluate(() => {
    const headers = { authorization: `Bearer ${JSON.parse(sessionStorage['tracker:session']).token}` }
    const body = new FormData()
    body.set('file', new File(['Some notes'], 'notes.txt'))
    const send = async (id) =>
      (await fetch(`api/issues/${id}/files`, { method: 'POST', headers, body })).status
    return Promise.all([11, 99].map(send))
  })
  expect(statuses).toEqual([403, 404])
})
