import { expect, test } from '@playwright/test'

test('a page with no bundler imports from a second origin and calls a third, under a strict policy', async ({
  page,
}) => {
  await page.addInitScript(() => {
    window.violations = []
    addEventListener('securitypolicyviolation', ({ blockedURI }) => window.violations.push(blockedURI))
  })
  await page.goto('http://127.0.0.1:4521/')
  await expect(page.locator('#allowed')).toHaveText('Hello, Ada')
  await expect(page.locator('#refused')).toHaveText(/^NetworkError: GET .*CORS/)
  await page.getByRole('button', { name: 'API devtools' }).click()
  await expect(page.locator('.call summary')).toContainText([/GetPrivate.*network/, /GetUser.*200/])
  await page.getByText('GET /users/1').click()
  await page.getByRole('button', { name: 'Copy as mock' }).click()
  await expect(page.getByRole('group', { name: 'Copied text' })).toHaveText(
    "mock(api, GetUser, { name: 'Ada' })",
  )
  expect(await page.evaluate(() => window.violations)).toEqual([])
})
