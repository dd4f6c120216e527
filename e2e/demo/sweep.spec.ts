import { expect } from '@playwright/test'
import { test } from 'request-group/playwright'
import { api } from '../../demo/api/client.ts'
import { createHandlers } from '../../demo/mocks/handlers.ts'
import { saveIssue, signIn } from './steps.ts'

test.use({ mockOptions: { handlers: () => createHandlers({ holdsStreams: false }) } })

test('signing in and opening an issue survive a failing API', async ({ sweep }) => {
  const { cases } = await sweep(
    api,
    async (page) => {
      await signIn(page, './?mocks=off')
      await page.getByRole('link', { name: 'New issue' }).click()
      await saveIssue(page, 'Found by the sweep')
      await expect(page.getByText('No files yet.')).toBeVisible()
    },
    { busy: '.loading' },
  )
  expect(new Set(cases.map(({ endpoint }) => endpoint)).size).toBe(7)
})
