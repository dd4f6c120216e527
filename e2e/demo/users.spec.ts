import { expect, test } from '@playwright/test'

test('lists and creates users through the service worker', async ({ page }) => {
  await page.goto('./')
  await expect(page.getByRole('listitem')).toHaveText(['Ada'])
  await page.getByLabel('Name').fill('<b>Grace</b>')
  const created = page.waitForResponse((response) => response.status() === 201)
  await page.getByRole('button', { name: 'Add' }).click()
  expect((await created).fromServiceWorker()).toBe(true)
  await expect(page.getByRole('listitem')).toHaveText(['Ada', '<b>Grace</b>'])
})
