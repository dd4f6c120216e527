// What the first screen offers, the classes on show, and the manual.
import { readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, test } from '@playwright/test'
import { renderManual } from '../../demo/manual/pages.ts'
import { button, LOGIC, signIn, wireRows } from './steps.ts'

test('each thing to try takes one click', async ({ page }) => {
  await page.goto('./')
  await expect(page.getByText('A typed REST client for the browser')).toBeVisible()
  await page.getByRole('button', { name: 'Fail a call' }).click()
  await expect(page.getByText('8 open and 4 closed')).toBeVisible()
  await expect(wireRows(page, 'CountIssues').getByRole('img')).toHaveAccessibleName('Attempts: 503, 503, 200')

  await page.getByRole('button', { name: 'Break a reply' }).click()
  await expect(page.getByRole('alert')).toContainText(/DecodeError.*open: .*expected number/)

  await page.getByRole('button', { name: 'Write a wrong call' }).click()
  for (const words of ['NotInThisGroup<"DELETE /issues/{id}"', "'fileId'", "'fields'", "'message'"]) {
    await expect(page.locator('samp')).toContainText(words)
    await button(page, 'Another mistake').click()
  }
  await button(page, 'Close').first().click()
  await expect(page.getByRole('button', { name: 'Write a wrong call' })).toBeFocused()
})

test('a screen shows its class as the source has it', LOGIC, async ({ page }) => {
  await signIn(page)
  await page.getByRole('link', { name: 'New issue' }).click()
  await page.locator('form').getByText('The class behind this').click()
  const shown = await page.locator('form pre').innerText()
  expect(shown).toMatch(/^export class CreateIssue .*\{\}$/s)
  expect(readFileSync('demo/api/requests.ts', 'utf8')).toContain(shown)
})

for (const [where, url] of [
  ['in the build', './'],
  ['on the dev server', 'http://127.0.0.1:4518/'],
]) {
  test(`the manual can be read ${where}`, LOGIC, async ({ page }) => {
    await page.goto(url)
    await page.getByRole('link', { name: 'Manual' }).click()
    await page.locator('a[href="docs/sweep.html"]').first().click()
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(/sweep/i)
    await expect(page.locator('main img').first()).not.toHaveJSProperty('naturalWidth', 0)
    await page.getByRole('link', { name: 'Demo', exact: true }).click()
    await expect(button(page, 'Sign in')).toBeVisible()
  })
}

test('each link in the manual leads to a page and a heading', LOGIC, () => {
  const files = renderManual()
  const links = [...files].flatMap(([name, html]) =>
    [...(`${html}`.split('<main')[1]?.matchAll(/(?:href|src)="(?!\w+:)([^"#]*)#?([^"]*)"/g) ?? [])].map(
      ([, path, id]) => ({
        name,
        target: path ? posix.join(posix.dirname(name), path) : name,
        id,
      }),
    ),
  )
  expect(links.length).toBeGreaterThan(50)
  expect(
    links.filter(
      ({ target, id }) => !files.has(target) || (id && !files.get(target).includes(` id="${id}"`)),
    ),
  ).toEqual([])
})
