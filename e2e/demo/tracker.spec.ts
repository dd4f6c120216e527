// The demo's flows, answered by the service worker.
import { expect, test } from '@playwright/test'
import { button, flipFault, issueLinks, LOGIC, saveIssue, signIn, wireRows } from './steps.ts'

test('a wrong password is refused, and the wire shows no credential', LOGIC, async ({ page }) => {
  await page.goto('./')
  await expect(page.getByText('Mocked by a service worker')).toBeVisible()
  await page.getByLabel('Password').fill('hunter2')
  await button(page, 'Sign in').click()
  await expect(page.getByRole('alert')).toContainText('The name or the password is wrong')
  await wireRows(page, 'SignIn').click()
  await expect(page.locator('.call')).toContainText('"name": "guest"')
  await expect(page.locator('.call')).not.toContainText('hunter2')
})

test('lists, pages and searches', LOGIC, async ({ page }) => {
  await signIn(page)
  await expect(issueLinks(page)).toHaveCount(5)
  await button(page, 'Next').click()
  await button(page, 'Next').click()
  await expect(issueLinks(page)).toHaveText([/Avatars/, /webhook/])
  await page.getByLabel('Search issues').fill('export')
  await expect(issueLinks(page)).toHaveText([/Export stalls/, /Export a board/])
  await page.getByLabel('Search issues').fill('a&b=#')
  await expect(page.getByText('No issue matches “a&b=#”.')).toBeVisible()
})

test('creates, edits and deletes, with the 422 beside its fields and typed text kept as text', async ({
  page,
}) => {
  const title = '<img src=x onerror="document.title=1"> & co'
  await signIn(page)
  await page.getByRole('link', { name: 'New issue' }).click()
  await saveIssue(page, 'Hi', '')
  await expect(page.getByLabel('Title')).toHaveAccessibleDescription('Use at least 5 characters.')
  await expect(page.getByLabel('Description')).toHaveAccessibleDescription(/Say what happened/)
  await expect(page.getByLabel('Title')).toHaveValue('Hi')

  await saveIssue(page, title)
  await expect(page.getByRole('heading', { name: title })).toBeVisible()
  await expect(page.locator('main img')).toHaveCount(0)
  await expect(page.getByText('guest opened #13')).toBeVisible()

  await button(page, 'Edit').click()
  await saveIssue(page, 'Export a board as CSV')
  await expect(page.getByText('Another issue already has this title.', { exact: true })).toBeVisible()
  await saveIssue(page, 'A better title')
  await expect(page.getByRole('heading', { name: 'A better title' })).toBeVisible()

  await button(page, 'Delete').click()
  await button(page, 'Delete for good').click()
  await expect(issueLinks(page).first()).toHaveText(/Export stalls/)
  await page.getByRole('link', { name: '#13' }).first().click()
  await expect(page.getByRole('alert')).toContainText('was deleted')
})

test('attaches a file, and downloads the same bytes with a progress bar', async ({ page }) => {
  const buffer = Buffer.alloc(300_000, Uint8Array.of(0, 255, 13, 10, 7))
  await signIn(page)
  await issueLinks(page).nth(2).click()
  await expect(page.getByText('No files yet.')).toBeVisible()
  await page
    .getByLabel('Attach a file')
    .setInputFiles({ name: 'é <b>.bin', mimeType: 'application/octet-stream', buffer })
  // Playwright reports no download from a stock Firefox, so the test takes the file from the link that saves it.
  await page.evaluate(() => {
    window.shown = new Set()
    setInterval(() => window.shown.add(document.querySelector('progress')?.value), 10)
    HTMLAnchorElement.prototype.click = async function () {
      window.saved = [this.download, ...new Uint8Array(await (await fetch(this.href)).arrayBuffer())].join()
    }
  })
  await button(page, 'Download é <b>.bin').click()
  await expect
    .poll(async () => (await page.evaluate('window.saved')) === ['é <b>.bin', ...buffer].join())
    .toBe(true)
  expect(await page.evaluate(() => [...window.shown].some((value) => value > 0 && value < 1))).toBe(true)
})

test.describe('the faults', LOGIC, () => {
  test.beforeEach(async ({ page }) => {
    await signIn(page)
    await expect(issueLinks(page)).toHaveCount(5)
    await expect(page.getByText('import-bot opened #12')).toBeVisible()
  })

  test('latency: a newer search aborts the older one', async ({ page }) => {
    await flipFault(page, 'Latency')
    await page.getByLabel('Search issues').pressSequentially('csv', { delay: 100 })
    await expect(issueLinks(page)).toHaveText([/CSV/])
    await expect(wireRows(page, 'ListIssues').filter({ hasText: 'abort' }).first()).toBeVisible()
  })

  test('503s: a GET is retried, and a POST is not', async ({ page }) => {
    await page.getByRole('tab', { name: 'Faults' }).click()
    await page.getByLabel('Which attempts').selectOption('2')
    await flipFault(page, 'Status')
    await expect(wireRows(page, 'ListIssues').first().getByRole('img')).toHaveAccessibleName(
      'Attempts: 503, 503, 200',
    )
    await page.getByRole('link', { name: 'New issue' }).click()
    await saveIssue(page, 'Sent once')
    await expect(page.getByRole('alert')).toContainText('The server answered 503.')
    await expect(wireRows(page, 'CreateIssue').getByRole('img')).toHaveAccessibleName('Attempts: 503')
  })

  test('offline: a NetworkError, and all comes back', async ({ page }) => {
    await flipFault(page, 'Offline')
    await expect(page.getByRole('alert')).toContainText('NetworkError')
    await flipFault(page, 'Offline')
    await expect(issueLinks(page)).toHaveCount(5)
    await expect(page.getByText('live', { exact: true })).toBeVisible()
  })

  test('an expired token: two calls share one refresh', async ({ page }) => {
    await issueLinks(page).first().click()
    await expect(button(page, 'Download server.log')).toBeVisible()
    await flipFault(page, 'Expired token')
    for (const name of ['GetIssue', 'ListFiles'])
      await expect(wireRows(page, name).first()).toContainText('401 → 200')
    await expect(wireRows(page, 'RefreshSession')).toHaveCount(1)
    await expect(page.getByText('Faults are on')).toBeHidden()
  })

  test('a broken reply: a DecodeError with its path', async ({ page }) => {
    await wireRows(page, 'ListIssues').click()
    await button(page, 'Edit reply').click()
    const body = page.getByLabel('Body')
    await expect(body).toHaveValue(/"id": 12/)
    await body.fill((await body.inputValue()).replace('"id": 12', '"id": "twelve"'))
    await button(page, 'Refetch').click()
    await expect(page.getByRole('alert')).toContainText(/DecodeError.*issues\.0\.id/)
  })
})

test('falls back to mockFetch, and says so, where there is no service worker', async ({ page }) => {
  await page.addInitScript(() => delete Navigator.prototype.serviceWorker)
  await signIn(page)
  await expect(page.getByText('No service worker can run here')).toBeVisible()
  await expect(page.getByText('import-bot opened #12')).toBeVisible()
  await issueLinks(page).first().click()
  await button(page, 'Download server.log').click()
  await expect(page.getByRole('progressbar')).toHaveJSProperty('value', 1)
})

test('runs on the dev server that npm start uses', LOGIC, async ({ page }) => {
  await signIn(page, 'http://127.0.0.1:4518/')
  await expect(page.getByText('Mocked by a service worker')).toBeVisible()
  await expect(issueLinks(page)).toHaveCount(5)
})
