import type { BrowserContext, Page, Route } from '@playwright/test'
import type { RequestHandler } from 'msw'
import type { Endpoint } from '../mock/endpoint.ts'
import { endpointBehind, handlerFor } from '../mock/mock.ts'
import { runHandlers } from '../mock/run-handlers.ts'
import type { Extras } from '../mock/run-handlers.ts'
import type { MockCall } from '../mock/types.ts'
import type { RequestClass } from '../../core/request/contract.ts'
import { identityOf } from '../../core/request/identity.ts'
import { fulfill, toRequest } from './bridge.ts'
import { callLog } from './call-log.ts'
import { prepareBodies } from './page-bodies.ts'

/** Steers and inspects the mocks of one page or context. */
export interface Mocks {
  /** Puts handlers ahead of the present ones. */
  use(this: void, ...handlers: RequestHandler[]): void
  /** Fails every later call of a class with a network error, until `use` gives it another mock. */
  fail(this: void, requestClass: RequestClass): void
  /** The calls of a class so far, oldest first. */
  calls<Class extends RequestClass>(this: void, requestClass: Class): MockCall<Class>[]
  /** The oldest call of a class that no earlier `waitFor` has given. It waits if there is none yet. */
  waitFor<Class extends RequestClass>(
    this: void,
    requestClass: Class,
    options?: { timeout?: number },
  ): Promise<MockCall<Class>>
  /** What the handlers have thrown. Each was answered with a 500. */
  readonly errors: unknown[]
}

/** A function gives fresh handlers, which it may have filled. */
export type Handlers = readonly RequestHandler[] | (() => readonly RequestHandler[])

const routed = new WeakSet<object>()

/** A `once` handler, a recording or a backend that an earlier test has used starts afresh. */
function rewound(handlers: readonly RequestHandler[], keepsNew: boolean): RequestHandler[] {
  for (const handler of handlers) handler.isUsed = false
  for (const rewind of new Set(handlers.flatMap((handler) => (handler as Extras).rewind ?? []))) {
    if (!keepsNew || routed.has(rewind)) rewind()
    routed.add(rewind)
  }
  return [...handlers]
}

/**
 * Answers the requests of a page or a context from handlers, through Playwright's routes. Other requests
 * go on to earlier routes, or to the network.
 */
export async function routeMocks(target: Page | BrowserContext, initial: Handlers): Promise<Mocks> {
  const handlers = typeof initial === 'function' ? rewound(initial(), true) : rewound(initial, false)
  const log = callLog()
  const errors: unknown[] = []
  const endpoints = (): Endpoint[] => handlers.flatMap((handler) => endpointBehind(handler) ?? [])

  function mocked(requestClass: RequestClass): Endpoint[] {
    const identity = identityOf(requestClass)
    const found = endpoints().filter((endpoint) => endpoint.identity === identity)
    if (found.length === 0)
      throw new Error(`${identity} has no mock, so its URL is unknown. Add one with mocks.use(mock(api, …)).`)
    return found
  }

  async function isMocked(request: Request): Promise<boolean> {
    const tests = handlers.map(
      (handler) => endpointBehind(handler)?.match(request, true) ?? handler.test({ request }),
    )
    return (await Promise.all(tests)).some(Boolean)
  }

  async function answer(route: Route): Promise<void> {
    const asked = route.request().headers()['access-control-request-method']
    if (asked && (await isMocked(await toRequest(route, asked))))
      return fulfill(route, new Response(null, { status: 204 }))
    const request = await toRequest(route)
    await log.record(request, endpoints())
    const response = await runHandlers(handlers, request)
    return response instanceof Response ? fulfill(route, response) : route.fallback()
  }

  await prepareBodies(target)
  await target.route('**/*', async (route) => {
    // An app's own route, such as /users, may look like an endpoint.
    if (route.request().isNavigationRequest()) return route.fallback()
    try {
      await answer(route)
    } catch (error: any) {
      if (/has been closed|Test ended/.test(error?.message)) return
      errors.push(error)
      console.error(error)
      await fulfill(route, Response.json({ name: error?.name, message: error?.message }, { status: 500 }))
    }
  })

  return {
    errors,
    use: (...added) => void handlers.unshift(...added),
    fail(requestClass) {
      handlers.unshift(
        ...mocked(requestClass).map((endpoint) => handlerFor(endpoint, async () => Response.error())),
      )
    },
    calls: (requestClass) => log.list(mocked(requestClass)[0]!.identity) as never,
    waitFor: async (requestClass, { timeout = 5000 } = {}) =>
      log.next(mocked(requestClass)[0]!.identity, timeout) as never,
  }
}
