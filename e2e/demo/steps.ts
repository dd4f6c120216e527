import { expect } from '@playwright/test'
import type { Locator, Page } from '@playwright/test'

export const button = (page: Page, name: string): Locator => page.getByRole('button', { name, exact: true })
export const issueLinks = (page: Page): Locator =>
  page.getByRole('list', { name: 'Issues' }).getByRole('link')
/** The devtools' rows for a class, newest first. */
export const wireRows = (page: Page, className: string): Locator =>
  page.locator('.call summary', { hasText: className })

/** Switches a fault in the devtools, and has the tracker fetch again. */
export async function flipFault(page: Page, name: string): Promise<void> {
  await page.getByRole('tab', { name: 'Faults' }).click()
  await page.getByRole('switch', { name }).click()
  await page.getByRole('tab', { name: 'Calls' }).click()
  await button(page, 'Refetch').click()
}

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
