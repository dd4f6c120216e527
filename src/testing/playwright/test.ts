import { test as base } from '@playwright/test'
import type { RequestHandler } from 'msw'
import { routeMocks } from './route-mocks.ts'
import type { Mocks } from './route-mocks.ts'

/**
 * Playwright's `test`, with a `mocks` fixture. A handler that throws fails the test.
 *
 * @example test.use({ mockOptions: { handlers } })
 */
export const test = base.extend<{
  /** The handlers that each test starts with. A function is called once a test, which gives each fresh state. */
  mockOptions: { handlers: readonly RequestHandler[] | (() => readonly RequestHandler[]) }
  mocks: Mocks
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
})
