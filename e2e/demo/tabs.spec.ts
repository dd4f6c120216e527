// What lasts over a reload, and what two tabs share.
import { expect, test } from '@playwright/test'
import { attach, button, deleteIssue, issueLinks, LOGIC, openIssue, saveIssue, signIn } from './steps.ts'

test('a file and its activity reach another tab, and last over a reload', async ({ page, context }) => {
  const other = await context.newPage()
  await openIssue(other, 10)
  await expect(other.getByText('import-bot opened #12')).toBeVisible()
  await openIssue(page, 10)
  await attach(page, 'notes.txt')
  async function expectBoth(tab) {
    await expect(button(tab, 'Download notes.txt')).toBeVisible()
    await expect(tab.getByText('guest attached a file to #10')).toBeVisible()
  }
  await expectBoth(page)
  await expectBoth(other)
  await other.close()
  await page.reload()
  await expectBoth(page)

  await page.evaluate(() => {
    HTMLAnchorElement.prototype.click = async function () {
      window.saved = await (await fetch(this.href)).text()
    }
  })
  await button(page, 'Download notes.txt').click()
  await expect.poll(() => page.evaluate('window.saved')).toBe('Some notes')
})

test('the older of two edits is told of the conflict, and may then win', LOGIC, async ({ page, context }) => {
  const other = await context.newPage()
  for (const tab of [page, other]) {
    await openIssue(tab, 10)
    await button(tab, 'Edit').click()
  }
  await saveIssue(other, 'Saved first')
  await expect(other.getByRole('heading', { name: 'Saved first' })).toBeVisible()
  await saveIssue(page, 'Saved second')
  await expect(page.getByRole('alert')).toContainText(/changed elsewhere.*Saved first/)
  await button(page, 'Save mine over it').click()
  await expect(other.getByRole('heading', { name: 'Saved second' })).toBeVisible()
})

test('a page that deletes have taken away gives way to the last one', LOGIC, async ({ page, context }) => {
  await signIn(page)
  await button(page, 'Next').click()
  await button(page, 'Next').click()
  await expect(issueLinks(page)).toHaveCount(2)
  const other = await context.newPage()
  await openIssue(other, 1)
  await deleteIssue(other)
  await expect(issueLinks(other)).toHaveCount(5)
  await other.goto('./#/issues/4')
  await deleteIssue(other)
  await expect(page.getByText('Page 2 of 2')).toBeVisible()
  await expect(issueLinks(page)).toHaveCount(5)
})

test('the theme is kept, in the manual too', LOGIC, async ({ page }) => {
  await page.goto('./')
  await button(page, 'Switch between light and dark').click()
  await page.reload()
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark')
  await page.getByRole('link', { name: 'Manual' }).click()
  await expect(page.getByRole('link', { name: 'Demo', exact: true })).toBeVisible()
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark')
})

test('a long latency that is kept over a reload can be switched off', LOGIC, async ({ page }) => {
  await signIn(page)
  await page.getByRole('tab', { name: 'Faults' }).click()
  await page.getByRole('switch', { name: 'Latency' }).click()
  await page.getByRole('spinbutton').first().fill('600000')
  await page.getByRole('switch', { name: 'Keep over a reload' }).click()
  await page.reload()
  await expect(page.getByRole('status', { name: 'Loading' })).toBeVisible()
  await page.getByRole('tab', { name: 'Faults' }).click()
  await expect(issueLinks(page)).toHaveCount(0)
  await page.getByRole('switch', { name: 'Latency' }).click()
  await button(page, 'Refetch').click()
  await expect(issueLinks(page)).toHaveCount(5)
})
