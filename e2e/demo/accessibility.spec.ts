import { AxeBuilder } from '@axe-core/playwright'
import { expect, test } from '@playwright/test'
import { button, flipFault, issueLinks, LOGIC, signIn } from './steps.ts'

for (const [theme, width] of [
  ['light', 1280],
  ['dark', 360],
]) {
  test(`${theme} at ${width} px: no serious axe finding, and no sideways scroll`, LOGIC, async ({ page }) => {
    async function expectSound() {
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze()
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
      expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([])
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width)
    }

    await page.setViewportSize({ width, height: 900 })
    await page.goto('./')
    const toggle = button(page, 'Switch between light and dark')
    await toggle.click()
    if ((await page.locator('html').getAttribute('data-theme')) !== theme) await toggle.click()
    await expect(page.locator('body')).toHaveCSS(
      'background-color',
      theme === 'dark' ? 'rgb(14, 16, 22)' : 'rgb(244, 245, 249)',
    )
    await button(page, 'Write a wrong call and read the compiler').click()
    await expectSound()

    await button(page, 'Sign in').click()
    await expect(issueLinks(page)).toHaveCount(5)
    await page.locator('.call summary').first().click()
    await expectSound()
    await issueLinks(page).first().click()
    await expect(button(page, 'Download server.log')).toBeVisible()
    await expectSound()
    await page.getByRole('link', { name: '#10' }).click()
    await expect(page.getByText('#10 · ')).toBeVisible()
    await button(page, 'Edit').click()
    await page.getByLabel('Title').fill('')
    await button(page, 'Save').click()
    await expect(page.getByLabel('Title')).toHaveAccessibleDescription(/at least/)
    await expectSound()
    await button(page, 'Cancel').click()
    await flipFault(page, 'Offline')
    await expect(page.getByRole('alert')).toBeVisible()
    await expectSound()
  })
}

test('an issue can be opened and deleted with the keyboard alone', async ({ page }) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
  }
  await signIn(page)
  await expect(page.getByRole('heading', { name: 'Issues' })).toBeFocused()
  await press('Tab', 'Enter')
  await expect(page.getByRole('heading', { name: 'New issue' })).toBeFocused()
  await press('Tab', ...'Typed', 'Tab', ...'Yes', 'Tab', 'Tab', 'Tab', 'Enter')
  await expect(page.getByRole('heading', { name: 'Typed' })).toBeFocused()
  await press('Tab', 'Tab', 'Enter')
  await expect(button(page, 'Keep it')).toBeFocused()
  await press('Escape')
  await expect(button(page, 'Delete')).toBeFocused()
  await press('Enter', 'Tab', 'Enter')
  await expect(page.getByRole('heading', { name: 'Issues' })).toBeFocused()
  await expect(page.getByRole('heading', { name: 'Issues' })).toHaveCSS('outline-style', 'solid')
})
