import { expect } from '@playwright/test'
import type { Locator, Page } from '@playwright/test'

/** For a test that no browser affects. It runs in Chromium alone. */
export const LOGIC = { tag: '@logic' }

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

export async function openIssue(page: Page, id: number, url = './'): Promise<void> {
  await page.goto(`${url}#/issues/${id}`)
  await button(page, 'Sign in').click()
  await expect(page.getByText(`#${id} · `)).toBeVisible()
}

export const attach = (page: Page, name: string, buffer = Buffer.from('Some notes')): Promise<void> =>
  page.getByLabel('Attach a file').setInputFiles({ name, mimeType: 'application/octet-stream', buffer })

export async function deleteIssue(page: Page): Promise<void> {
  await button(page, 'Delete').click()
  await button(page, 'Delete for good').click()
}

export async function saveIssue(page: Page, title: string, description = 'Some details'): Promise<void> {
  await page.getByLabel('Title').fill(title)
  await page.getByLabel('Description').fill(description)
  await button(page, 'Save').click()
}
