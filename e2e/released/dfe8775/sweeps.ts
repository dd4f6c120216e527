// A Playwright test that sweeps tasks.html, and attaches what the sweeps give.
import { expect } from '@playwright/test'
import type { Page } from '@playwright/test'
import { ApiRequest, requestGroup, typed } from 'request-group'
import { mock } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { test } from 'request-group/playwright'
import type { Fault, Finding } from 'request-group/playwright'
import { AddTask, api, ListTasks } from './tasks.js'

class GetMe extends ApiRequest<typeof GetMe> {
  static readonly method = 'GET'
  static readonly path = '/me'
  static readonly response = typed<{ name: string }>()
}

const withMe = requestGroup({ baseUrl: '/api' }, [ListTasks, AddTask, GetMe])

test.use({
  mockOptions: {
    handlers: mockFromSchemas(api, { stateful: true, mocks: [mock(withMe, GetMe, { name: 'Ada' })] }),
  },
})

async function addTask(page: Page): Promise<void> {
  await page.goto('/')
  await expect(page.getByRole('listitem').first()).toBeVisible()
  await page.getByRole('button', { name: 'Add' }).click()
  await expect(page.getByText('Dust')).toBeVisible()
}

test('the page survives a failing API', async ({ sweep }) => {
  const faults: Fault[] = ['network', 422, 'empty', 'sparse']
  const sound = await sweep(withMe, addTask, { faults })

  const findings = await sweep(api, addTask, {
    only: [AddTask],
    skip: [ListTasks],
    faults: ['gateway'],
    check: (_, { fault }) => expect(fault).not.toBe('gateway'),
  }).catch((error: { findings: Finding[] }) => error.findings)

  await test.info().attach('results', { body: JSON.stringify({ sound, findings }) })
})
