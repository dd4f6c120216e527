import { expect } from '@playwright/test'
import type { Locator, Page } from '@playwright/test'

export const button = (page: Page, name: string): Locator => page.getByRole('button', { name, exact: true })
export const issueLinks = (page: Page): Locator =>
  page.getByRole('list', { name: 'Issues' }).getByRole('link')
/** The wire panel's rows for a class, newest first. */
export const wireRows = (page: Page, className: string): Locator =>
  page.locator('.call summary', { hasText: className })

export async function signIn(page: Page, url = './'): Promise<void> {
  await page.goto(url)
  await button(page, 'Sign in').click()
  await expect(page.getByRole('heading', { name: 'Issues' })).toBeVisible()
}

export async function saveIssue(page: Page, title: string, description = 'Some details'): Promise<void> {
  await page.getByLabel('Title').fill(title)
  await page.getByLabel('Description').fill(description)
  await button(page, 'Save').click()
}
