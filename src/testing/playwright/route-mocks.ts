import type { BrowserContext, Page, Route } from '@playwright/test'
import type { RequestHandler } from 'msw'
import { endpointOf } from '../mock/endpoint.ts'
import type { Endpoint } from '../mock/endpoint.ts'
import { endpointBehind, handlerFor } from '../mock/mock.ts'
import { runHandlers } from '../mock/run-handlers.ts'
import type { Extras } from '../mock/run-handlers.ts'
import type { MockCall } from '../mock/types.ts'
import { copyOf } from '../../core/formats/copy-of.ts'
import type { Client, RequestClass } from '../../core/request/contract.ts'
import { identityOf } from '../../core/request/identity.ts'
import { fetchThrough, fulfill, toRequest } from './bridge.ts'
import { callLog } from './call-log.ts'
import { FAULT_CHOICES, faultyReply, isFault, obstacleTo } from './faults.ts'
import type { Fault } from './faults.ts'
import { prepareBodies } from './page-bodies.ts'

interface FailOptions {
  /** The body of a status, in place of a generated one. */
  body?: unknown
  /** The class's group. It gives the URL of a class that has no mock. */
  api?: Client<any, any>
}

/** Steers and inspects the mocks of one page or context. */
export interface Mocks {
  /** Puts handlers ahead of the present ones. */
  use(this: void, ...handlers: RequestHandler[]): void
  /** Fails every later call of a class with a network error, until `use` gives it another mock. */
  fail(this: void, requestClass: RequestClass): void
  /** Gives every later call of a class a fault, until `use` gives it another mock. Default: `'network'`. */
  fail(this: void, requestClass: RequestClass, fault?: Fault, options?: FailOptions): void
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

/** Sees each request first, and may answer it. `clean` asks the mocks, or else the real server. */
export type Interceptor = (request: Request, clean: () => Promise<Response>) => Promise<Response | undefined>

const added = new WeakMap<Mocks, RequestHandler[]>()

/** The handlers that `use` has put ahead, nearest first. */
export const addedTo = (mocks: Mocks): RequestHandler[] => added.get(mocks) ?? []

/**
 * Answers the requests of a page or a context from handlers, through Playwright's routes. Other requests
 * go on to earlier routes, or to the network.
 */
export function routeMocks(target: Page | BrowserContext, handlers: Handlers): Promise<Mocks> {
  return routeWith(target, handlers)
}

export async function routeWith(
  target: Page | BrowserContext,
  initial: Handlers,
  intercept?: Interceptor,
): Promise<Mocks> {
  const handlers = typeof initial === 'function' ? rewound(initial(), true) : rewound(initial, false)
  const routes = new WeakMap<Request, Route>()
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

  async function cleanReply(asked: RequestHandler[], request: Request): Promise<Response> {
    const copy = copyOf(request)
    const response = await runHandlers(asked, request)
    return response instanceof Response ? response : fetchThrough(routes.get(request)!, copy)
  }

  function failing(endpoint: Endpoint, fault: Fault, body: unknown): RequestHandler {
    const obstacle = obstacleTo(endpoint, fault, body)
    if (obstacle)
      throw new TypeError(`mocks.fail cannot give ${endpoint.identity} the fault ${fault}: ${obstacle}`)
    const earlier = [...handlers]
    return handlerFor(endpoint, (request) =>
      faultyReply(endpoint, fault, body, () => cleanReply(earlier, request)),
    )
  }

  async function answer(route: Route): Promise<void> {
    const asked = route.request().headers()['access-control-request-method']
    if (asked && (await isMocked(await toRequest(route, asked))))
      return fulfill(route, new Response(null, { status: 204 }))
    const request = await toRequest(route)
    await log.record(request, endpoints())
    routes.set(request, route)
    const response =
      (await intercept?.(request, () => cleanReply(handlers, request))) ??
      (await runHandlers(handlers, request))
    return response instanceof Response ? fulfill(route, response) : route.fallback()
  }

  await prepareBodies(target)
  await target.route('**/*', async (route) => {
    // An app's own route, such as /users, may look like an endpoint.
    if (route.request().isNavigationRequest()) return route.fallback()
    try {
      await answer(route)
    } catch (error: any) {
      if (/has been closed|Test ended|disposed/.test(error?.message)) return
      errors.push(error)
      console.error(error)
      await fulfill(route, Response.json({ name: error?.name, message: error?.message }, { status: 500 }))
    }
  })

  const mocks: Mocks = {
    errors,
    use(...ahead) {
      handlers.unshift(...ahead)
      added.set(mocks, [...ahead, ...addedTo(mocks)])
    },
    fail(requestClass: RequestClass, fault: Fault = 'network', options: FailOptions = {}) {
      // `classes.forEach(mocks.fail)` adds an index and the list.
      if (Array.isArray(options)) return mocks.fail(requestClass)
      const { body, api } = options
      if (!isFault(fault)) throw new TypeError(`mocks.fail: the fault must be ${FAULT_CHOICES}`)
      const targets = api ? [endpointOf(api, requestClass, {})] : mocked(requestClass)
      handlers.unshift(...targets.map((endpoint) => failing(endpoint, fault, body)))
    },
    calls: (requestClass) => log.list(mocked(requestClass)[0]!.identity) as never,
    waitFor: async (requestClass, { timeout = 5000 } = {}) =>
      log.next(mocked(requestClass)[0]!.identity, timeout) as never,
  }
  return mocks
}
