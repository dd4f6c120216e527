// Fixtures of an app's own, built on the package's.
import { routeMocks, test as base } from 'request-group/playwright'
import type { Mocks, Sweep } from 'request-group/playwright'
import { api as tasks, ListTasks } from './tasks.js'

export const passedOn = base.extend({
  sweep: async ({ sweep }, use) => use((api, flow, options) => sweep(api, flow, options)),
})

export const signedIn =
  (sweep: Sweep): Sweep =>
  async (api, flow, options) => {
    const result = await sweep(
      api,
      async (page, fixtures) => {
        await page.goto('/login')
        await flow(page, fixtures)
      },
      { ...options, timeout: options?.timeout ?? 5000 },
    )
    return result
  }

export const withDefaults =
  (sweep: Sweep): Sweep =>
  (api, flow, options = {}) =>
    sweep(api, flow, { timeout: 5000, ...options })

export const spread =
  (sweep: Sweep): Sweep =>
  (...args) =>
    sweep(...args)

export const short =
  (sweep: Sweep): Sweep =>
  (api, flow) =>
    sweep(api, flow, { timeout: 5000 })

export const logged = (mocks: Mocks): Mocks => ({
  ...mocks,
  fail: (requestClass, fault, options) => mocks.fail(requestClass, fault, { body: options?.body }),
})

base('a second context', async ({ browser, mockOptions, sweep }) => {
  const mocks = await routeMocks(await browser.newContext(), mockOptions.handlers)
  ;[ListTasks].forEach(mocks.fail)
  const options: Parameters<Sweep>[2] = { timeout: 1 }
  await sweep(tasks, (page) => page.goto('/'), { timeout: options.timeout ?? 0, only: [ListTasks] })
})
