// The demo with its own mocks off, answered by the same handlers through the mocks fixture.
import { expect } from '@playwright/test'
import { mock } from 'request-group/mock'
import { test } from 'request-group/playwright'
import { api } from '../../demo/api/client.ts'
import { CreateIssue, ListIssues } from '../../demo/api/requests.ts'
import { createHandlers } from '../../demo/mocks/handlers.ts'
import { issueLinks, saveIssue, signIn } from './steps.ts'

test.use({ mockOptions: { handlers: () => createHandlers({ holdsStreams: false }) } })

const url = './?mocks=off'

test('a new issue is sent as it was typed', async ({ page, mocks }) => {
  await signIn(page, url)
  await page.getByRole('link', { name: 'New issue' }).click()
  await saveIssue(page, 'Through a route')
  expect((await mocks.waitFor(CreateIssue)).body).toMatchObject({ title: 'Through a route', label: 'bug' })
  await expect(page.getByText('guest opened #13')).toBeVisible()
})

test('the loading state gives way to the empty state', async ({ page, mocks }) => {
  const { promise, resolve } = Promise.withResolvers()
  mocks.use(mock(api, ListIssues, () => promise))
  await signIn(page, url)
  await expect(page.getByRole('status', { name: 'Loading' })).toBeVisible()
  resolve({ issues: [], pageCount: 0 })
  await expect(page.getByText('No issues yet.')).toBeVisible()
})

test('a network error shows after three attempts', async ({ page, mocks }) => {
  mocks.fail(ListIssues)
  await signIn(page, url)
  await expect(page.getByRole('alert')).toContainText('cannot be reached')
  await expect(issueLinks(page)).toHaveCount(0)
  expect(mocks.calls(ListIssues).map(({ query }) => query.get('page'))).toEqual(['1', '1', '1'])
})
