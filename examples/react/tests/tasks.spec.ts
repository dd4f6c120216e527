import { expect, type Page } from '@playwright/test'
import { mock } from 'request-group/mock'
import { test } from 'request-group/playwright'
import { api, GetMe, ListTasks, SaveTask } from '../src/api'
import { createHandlers } from '../src/mocks'

test.use({ mockOptions: { handlers: createHandlers } })

test('saves a task, after a retry', async ({ page, mocks }) => {
  mocks.use(mock(api, ListTasks, () => new Response(null, { status: 503 }), { once: true }))
  await page.goto('/')
  await page.getByLabel('Write the manual').click()
  expect((await mocks.waitFor(SaveTask)).body).toMatchObject({ id: 1, done: true })
  expect(mocks.calls(ListTasks)).toHaveLength(2)
})

test('asks for no tasks without a team', async ({ page, mocks }) => {
  mocks.use(mock(api, GetMe, { name: 'Bo', teamId: null }))
  await page.goto('/')
  await expect(page.getByText('Join a team')).toBeVisible()
  expect(mocks.calls(ListTasks)).toEqual([])
})

test('adds a task in the drawer, and the list follows', async ({ page }) => {
  await page.goto('/')
  await page.getByRole('button', { name: 'New task' }).click()
  await page.getByRole('button', { name: 'Cancel' }).click()
  await page.getByRole('button', { name: 'New task' }).click()
  await page.getByLabel('Body').fill('Celebrate')
  await page.getByRole('button', { name: 'Add' }).click()
  await expect(page.getByLabel('Celebrate')).toBeVisible()
})

test('the tasks survive a failing API', async ({ sweep }) => {
  const flow = async (page: Page) => {
    await page.goto('/')
    await page.getByLabel('Write the manual').click()
    await page.getByRole('button', { name: 'New task' }).click()
    await page.getByLabel('Body').fill('Celebrate')
    await page.getByRole('button', { name: 'Add' }).click()
    await expect(page.getByLabel('Celebrate')).toBeVisible()
  }
  expect((await sweep(api, flow, { busy: /Loading/ })).notTried).toEqual([])
})
