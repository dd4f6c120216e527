import { test as base } from '@playwright/test'
import type { BrowserContext } from '@playwright/test'
import { checkOptions, oneOf } from '../../core/check-options.ts'
import type { Client } from '../../core/request/contract.ts'
import { addedTo, routeWith } from './route-mocks.ts'
import type { Handlers, Mocks } from './route-mocks.ts'
import type { Sweep, SweepDefaults } from './sweep/signatures.ts'
import { sweep } from './sweep/sweep.ts'
import { TestRoutes } from './sweep/test-routes.ts'
import type { Flow, SweepOptions } from './sweep/types.ts'

const routesOf = new WeakMap<BrowserContext, TestRoutes>()

/** A test may bring a context of its own making, which the fixture below has not seen. */
function routesIn(context: BrowserContext): TestRoutes {
  if (!routesOf.has(context)) routesOf.set(context, new TestRoutes(context))
  return routesOf.get(context)!
}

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
  /** The defaults of every sweep. */
  sweepOptions: SweepDefaults
  mocks: Mocks
  sweep: Sweep
}>({
  // An object, because Playwright takes a bare array for a value and its fixture options.
  mockOptions: [{ handlers: [] }, { option: true }],
  sweepOptions: [{}, { option: true }],
  // A service worker would answer before any route does.
  serviceWorkers: 'block',
  async context({ context }, use) {
    routesIn(context)
    await use(context)
  },
  mocks: [
    async ({ context, mockOptions: { handlers = [], onUnhandled } }, use) => {
      checkOptions('mockOptions', { onUnhandled }, { onUnhandled: oneOf(['error']) })
      const mocks = await routesIn(context).aroundMocks(() =>
        routeWith(context, handlers, undefined, { onUnhandled }),
      )
      await use(mocks)
      if (mocks.errors.length > 0) throw mocks.errors[0]
    },
    { auto: true },
  ],
  async sweep({ browser, context, mocks, mockOptions, sweepOptions }, use, testInfo) {
    const { handlers: given = [] } = mockOptions
    const handlers = () => [...addedTo(mocks), ...(typeof given === 'function' ? given() : given)]
    const testRoutes = routesIn(context)
    const fixtures = {
      browser,
      testInfo,
      testRoutes,
      mockOptions: { ...mockOptions, handlers, warned: new Set<string>() },
      defaults: sweepOptions as SweepOptions,
    }
    const run = (first: Flow | Client<any, any>, ...rest: any[]) =>
      typeof first === 'function'
        ? sweep(fixtures, undefined, first, rest[0])
        : sweep(fixtures, first ?? {}, rest[0], rest[1])
    await use(run as Sweep)
  },
})
