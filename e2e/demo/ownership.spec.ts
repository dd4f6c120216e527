// The demo's users and stored state, answered by the service worker.
import { expect, test } from '@playwright/test'
import { button, issueLinks, LOGIC, saveIssue, signIn } from './steps.ts'

const heading = (page, name) => page.getByRole('heading', { name })

test.beforeEach(async ({ page }) => {
  await signIn(page)
  await page.getByRole('link', { name: 'New issue' }).click()
  await saveIssue(page, 'Opened by guest')
  await expect(heading(page, 'Opened by guest')).toBeVisible()
})

test('a new issue is kept over a reload, and a second user cannot change it', LOGIC, async ({ page }) => {
  await page.reload()
  await expect(heading(page, 'Opened by guest')).toBeVisible()
  await expect(page.getByText('#13 · open · by guest')).toBeVisible()

  await button(page, 'Sign out').click()
  await page.getByLabel('Name', { exact: true }).fill('ada')
  await button(page, 'Sign in').click()
  await button(page, 'Edit').click()
  await saveIssue(page, 'Taken over by ada')
  await expect(page.getByRole('alert')).toContainText('Only the author')
  await button(page, 'Cancel').click()
  await button(page, 'Delete').click()
  await button(page, 'Delete for good').click()
  await expect(page.getByRole('alert')).toContainText('Only the author')
  await expect(page.getByText(/ada (edited|deleted)/)).toHaveCount(0)

  await page.reload()
  await expect(heading(page, 'Opened by guest')).toBeVisible()
  await page.goto('./#/issues/11')
  await expect(page.getByText('by ada')).toBeVisible()
  await button(page, 'Edit').click()
  await saveIssue(page, 'Her own, changed')
  await expect(heading(page, 'Her own, changed')).toBeVisible()
})

test('a reset asks first, signs out, and brings back the first issues', async ({ page }) => {
  await button(page, 'Reset data').dblclick()
  await button(page, 'Keep it').click()
  await expect(heading(page, 'Opened by guest')).toBeVisible()
  await button(page, 'Reset data').click()
  await Promise.all([page.waitForEvent('load'), button(page, 'Reset for good').click()])
  await button(page, 'Sign in').click()
  await expect(issueLinks(page).first()).toHaveText(/Export stalls/)
})

test('a stored session that the backend refuses leads to the sign-in form', LOGIC, async ({ page }) => {
  const stale = JSON.stringify({ name: 'guest', token: 'old', refreshToken: 'older' })
  await page.evaluate((text) => sessionStorage.setItem('tracker:session', text), stale)
  await page.reload()
  await expect(page.getByText('Your session has ended')).toBeVisible()
  await expect(button(page, 'Sign in')).toBeVisible()
})
