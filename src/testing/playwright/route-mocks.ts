import type { BrowserContext, Page, Route } from '@playwright/test'
import { endpointBehind } from '../mock/endpoint.ts'
import type { Endpoint } from '../mock/endpoint.ts'
import type { RequestHandler } from '../mock/msw-types.ts'
import type { Extras } from '../mock/run-handlers.ts'
import type { MockCall } from '../mock/types.ts'
import type { RequestClass } from '../../core/request/contract.ts'
import { fetchThrough, fulfill, spareOf, toRequest } from './bridge.ts'
import { callLog } from './call-log.ts'
import { endpointsOfClass, failuresFor } from './failures.ts'
import type { FailOptions } from './failures.ts'
import type { ReplyFault as Fault } from './faults.ts'
import { isCall } from './is-call.ts'
import { askLayers, isHandler } from './layers.ts'
import type { Layer } from './layers.ts'
import { hasNoClass } from './named-endpoint.ts'
import { followsRedirects, prepareBodies } from './page-bodies.ts'
import { followRedirects, isRedirect } from './redirects.ts'
import { baseMismatch, routeLast, unhandledError } from './unhandled.ts'

/** Lets `classes.forEach(mocks.fail)` compile. An overload would too, but no wrapper of `fail` would fit it. */
interface FromForEach {
  readonly length?: number
}

/** Steers and inspects the mocks of one page or context. */
export interface Mocks {
  /** Puts handlers ahead of the present ones. */
  use(this: void, ...handlers: RequestHandler[]): void
  /**
   * Gives every later call of a class, or of a name such as `'GET /notes/{id}'`, a fault, until `use` gives it another
   * mock. Default: `'network'`.
   */
  fail(this: void, target: RequestClass | string, fault?: Fault, options?: FailOptions & FromForEach): void
  /** The calls of a class so far, oldest first. */
  calls<Class extends RequestClass>(this: void, requestClass: Class): MockCall<Class>[]
  /** The oldest call of a class that no earlier `waitFor` has given. It waits if there is none yet. */
  waitFor<Class extends RequestClass>(
    this: void,
    requestClass: Class,
    options?: { timeout?: number },
  ): Promise<MockCall<Class>>
  /** What the handlers have thrown. Each was answered with a 500. `onUnhandled` adds its errors. */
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

export interface RouteOptions {
  /** With `'error'`, a call that no mock or route answers is aborted, and listed in `errors`. */
  onUnhandled?: 'error' | undefined
  /** The warnings so far. Contexts that share it give each warning once between them. */
  warned?: Set<string>
}

const added = new WeakMap<Mocks, RequestHandler[]>()

/** The handlers that `use` has put ahead, nearest first. */
export const addedTo = (mocks: Mocks): RequestHandler[] => added.get(mocks) ?? []

/**
 * Answers the requests of a page or a context from handlers, through Playwright's routes. Other requests
 * go on to earlier routes, or to the network.
 */
export function routeMocks(target: Page | BrowserContext, handlers: Handlers | undefined): Promise<Mocks> {
  return routeWith(target, handlers ?? [])
}

export async function routeWith(
  target: Page | BrowserContext,
  initial: Handlers,
  intercept?: Interceptor,
  { onUnhandled, warned = new Set() }: RouteOptions = {},
): Promise<Mocks> {
  const layers: Layer[] = typeof initial === 'function' ? rewound(initial(), true) : rewound(initial, false)
  const context = 'context' in target ? target.context() : target
  const calls = new WeakSet<Request>()
  /** The calls that were left to other routes. */
  const unanswered = new WeakMap<object, Request>()
  const log = callLog()
  const errors: unknown[] = []
  const endpoints = (): Endpoint[] =>
    layers.flatMap((layer) => endpointBehind(layer) ?? []).filter((endpoint) => !hasNoClass(endpoint))
  const mocked = (requestClass: RequestClass): Endpoint[] => endpointsOfClass(requestClass, endpoints())

  async function isMocked(request: Request): Promise<boolean> {
    const tests = layers.map(
      (layer) => endpointBehind(layer)?.match(request, true) ?? (isHandler(layer) && layer.test({ request })),
    )
    return (await Promise.all(tests)).some(Boolean)
  }

  async function warnOfBase(request: Request): Promise<void> {
    const mismatch = await baseMismatch(request, endpoints())
    if (!mismatch || warned.has(mismatch.bases)) return
    warned.add(mismatch.bases)
    console.warn(`request-group: ${mismatch.message}`)
  }

  /** Whether a request that nothing answers may go to the real server. */
  async function mayLeave(request: Request): Promise<boolean> {
    if (!calls.has(request)) return true
    if (onUnhandled) errors.push(await unhandledError(request, endpoints()))
    else await warnOfBase(request)
    return !onUnhandled
  }

  /** Lists a request, and gives the ways to answer it. */
  async function receive(route: Route, request: Request, isRedirected = false) {
    if (isCall(route.request())) calls.add(request)
    await log.record(request, endpoints())
    const unread = spareOf(request)
    const askServer = async (isPassthrough: boolean): Promise<Response> =>
      isPassthrough || (await mayLeave(request))
        ? fetchThrough(route, unread, isRedirected)
        : Response.error()
    return { unread, askServer, askMocks: () => askLayers(layers, request, askServer) }
  }

  async function answerRedirected(route: Route, request: Request): Promise<Response | undefined> {
    const response = await (await receive(route, request, true)).askMocks()
    if (response instanceof Response) return response
    return response === 'passthrough' || (await mayLeave(request)) ? undefined : Response.error()
  }

  async function answer(route: Route): Promise<void> {
    const asked = route.request().headers()['access-control-request-method']
    if (asked && (await isMocked(await toRequest(route, asked))))
      return fulfill(route, new Response(null, { status: 204 }))
    const request = await toRequest(route)
    const { unread, askServer, askMocks } = await receive(route, request)

    async function mockedReply(): ReturnType<typeof askMocks> {
      const response = await askMocks()
      return response instanceof Response && isRedirect(response) && (await followsRedirects(route))
        ? followRedirects(unread, response, await context.cookies(), (next) => answerRedirected(route, next))
        : response
    }
    async function clean(): Promise<Response> {
      const response = await mockedReply()
      return response instanceof Response ? response : askServer(response === 'passthrough')
    }

    const response = (await intercept?.(request, clean)) ?? (await mockedReply())
    if (response instanceof Response) return fulfill(route, response)
    if (!response && calls.has(request)) {
      if (onUnhandled) unanswered.set(route.request(), request)
      else await warnOfBase(request)
    }
    return route.fallback()
  }

  if (onUnhandled)
    await routeLast(context, async (route) => {
      const request = unanswered.get(route.request())
      return !request || (await mayLeave(request)) ? route.fallback() : route.abort()
    })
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
      layers.unshift(...ahead)
      added.set(mocks, [...ahead, ...addedTo(mocks)])
    },
    fail(failed: RequestClass | string, fault: Fault = 'network', options: FailOptions = {}) {
      // `classes.forEach(mocks.fail)` adds an index and the list.
      if (Array.isArray(options)) return mocks.fail(failed)
      const known = { mocked: endpoints(), isCall: (request: Request) => calls.has(request) }
      layers.unshift(...failuresFor(failed, fault, options, known))
    },
    calls: (requestClass) => log.list(mocked(requestClass)[0]!.identity) as never,
    waitFor: async (requestClass, { timeout = 5000 } = {}) =>
      log.next(mocked(requestClass)[0]!.identity, timeout) as never,
  }
  return mocks
}
