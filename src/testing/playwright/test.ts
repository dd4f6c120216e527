import { test as base } from '@playwright/test'
import { checkOptions, oneOf } from '../../core/check-options.ts'
import { addedTo, routeWith } from './route-mocks.ts'
import type { Handlers, Mocks } from './route-mocks.ts'
import { sweep } from './sweep/sweep.ts'
import type { Sweep, SweepOptions } from './sweep/types.ts'

/**
 * Playwright's `test`, with the fixtures `mocks` and `sweep`. A handler that throws fails the test.
 *
 * @example test.use({ mockOptions: { handlers } })
 */
export const test = base.extend<{
  mockOptions: {
    /** The handlers that each test starts with. A function is called once a test, which gives each fresh state. */
    handlers?: Handlers
    /** With `'error'`, a `fetch` or XHR that no mock or route answers is aborted, and fails the test. */
    onUnhandled?: 'error' | undefined
  }
  mocks: Mocks
  sweep: Sweep
}>({
  // An object, because Playwright takes a bare array for a value and its fixture options.
  mockOptions: [{ handlers: [] }, { option: true }],
  // A service worker would answer before any route does.
  serviceWorkers: 'block',
  mocks: [
    async ({ context, mockOptions: { handlers = [], onUnhandled } }, use) => {
      checkOptions('mockOptions', { onUnhandled }, { onUnhandled: oneOf(['error']) })
      const mocks = await routeWith(context, handlers, undefined, { onUnhandled })
      await use(mocks)
      if (mocks.errors.length > 0) throw mocks.errors[0]
    },
    { auto: true },
  ],
  async sweep({ browser, mocks, mockOptions: { handlers: given = [] } }, use, testInfo) {
    const handlers = () => [...addedTo(mocks), ...(typeof given === 'function' ? given() : given)]
    await use((api, flow, options) =>
      sweep({ browser, handlers, testInfo }, api, flow, options as SweepOptions),
    )
  },
})
