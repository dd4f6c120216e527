import { test as base } from '@playwright/test'
import { addedTo, routeMocks } from './route-mocks.ts'
import type { Handlers, Mocks } from './route-mocks.ts'
import { sweep } from './sweep/sweep.ts'
import type { Sweep, SweepOptions } from './sweep/types.ts'

/**
 * Playwright's `test`, with the fixtures `mocks` and `sweep`. A handler that throws fails the test.
 *
 * @example test.use({ mockOptions: { handlers } })
 */
export const test = base.extend<{
  /** The handlers that each test starts with. A function is called once a test, which gives each fresh state. */
  mockOptions: { handlers: Handlers }
  mocks: Mocks
  sweep: Sweep
}>({
  // An object, because Playwright takes a bare array for a value and its fixture options.
  mockOptions: [{ handlers: [] }, { option: true }],
  // A service worker would answer before any route does.
  serviceWorkers: 'block',
  mocks: [
    async ({ context, mockOptions: { handlers } }, use) => {
      const mocks = await routeMocks(context, handlers)
      await use(mocks)
      if (mocks.errors.length > 0) throw mocks.errors[0]
    },
    { auto: true },
  ],
  async sweep({ browser, mocks, mockOptions: { handlers: given } }, use, testInfo) {
    const handlers = () => [...addedTo(mocks), ...(typeof given === 'function' ? given() : given)]
    await use((api, flow, options) =>
      sweep({ browser, handlers, testInfo }, api, flow, options as SweepOptions),
    )
  },
})
