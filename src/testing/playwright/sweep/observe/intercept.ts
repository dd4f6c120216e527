// Sees each request of a run before any mock or route does, those of the test and of the flow included.
import type { Page, Request as Sent, Route } from '@playwright/test'
import { isSecretHeader } from '../../../../core/masking/mask.ts'
import { pageOf } from '../../../mock/endpoint.ts'
import type { Endpoint } from '../../../mock/endpoint.ts'
import { fulfill, toRequest } from '../../bridge.ts'
import { isCall } from '../../is-call.ts'
import { hasNoClass } from '../../named-endpoint.ts'
import { idsIn } from '../learn.ts'
import { aroundRouting } from './playwright-private.ts'
import { secretsIn } from './secrets.ts'

/** One call of a run. */
export interface SeenCall {
  method: string
  url: string
  endpoint: Endpoint | undefined
  /** How many actions the flow had begun. */
  actions: number
  /** It came only after the clock had been moved on. */
  isLate: boolean
  hasCredential: boolean
  /** As text. `undefined` where the browser does not show it, as with a file. */
  body: string | undefined
  idempotencyKey: string | undefined
  /** Set in the clean run, once the reply has come. */
  reply?: { isJson: boolean; ids: string[] }
}

export async function endpointOfCall(endpoints: Endpoint[], request: Request): Promise<Endpoint | undefined> {
  for (const endpoint of endpoints) if (await endpoint.match(request)) return endpoint
  return undefined
}

/** With no body, since the page may hand that over only once. */
async function headOf(route: Route): Promise<Request> {
  const asGet = await toRequest(route, 'GET')
  const request = new Request(asGet, { method: route.request().method() })
  if (pageOf.has(asGet)) pageOf.set(request, pageOf.get(asGet)!)
  return request
}

function hasCredential({ headers, url }: Request): boolean {
  return (
    [...headers.keys()].some(isSecretHeader) || secretsIn(`http://host/${new URL(url).search}`).length > 0
  )
}

export async function replyOf(sent: Sent): Promise<SeenCall['reply']> {
  const response = await sent.response()
  const type = response?.headers()['content-type'] ?? ''
  const mayBeJson = /^$|[/+]json|text\/plain/.test(type)
  const value: unknown = mayBeJson ? await response?.json().catch(() => undefined) : undefined
  return {
    isJson: response?.status() !== 204 && (/[/+]json/.test(type) || typeof value === 'object'),
    ids: idsIn(value),
  }
}

type OnCall = (call: Omit<SeenCall, 'actions' | 'isLate'>, sent: Sent) => Promise<Response | undefined>

/** `onCall` gets each `fetch` and XHR, and whatever else matches a class. It may answer. */
export async function interceptFirst(page: Page, endpoints: Endpoint[], onCall: OnCall): Promise<void> {
  const seen = new WeakSet<Sent>()
  async function handle(route: Route): Promise<void> {
    const sent = route.request()
    if (seen.has(sent) || sent.isNavigationRequest() || !sent.url().startsWith('http'))
      return route.fallback()
    seen.add(sent)
    const request = await headOf(route)
    const candidates = isCall(sent) ? endpoints : endpoints.filter((endpoint) => !hasNoClass(endpoint))
    const endpoint = await endpointOfCall(candidates, request)
    if (!endpoint && !isCall(sent)) return route.fallback()
    const { method, url, headers } = request
    const body = sent.postData() ?? (headers.has('content-type') ? undefined : '')
    const idempotencyKey = headers.get('idempotency-key') ?? headers.get('x-idempotency-key') ?? undefined
    const call = { method, url, endpoint, hasCredential: hasCredential(request), body, idempotencyKey }
    const response = await onCall(call, sent)
    return response ? fulfill(route, response) : route.fallback()
  }
  const handler = (route: Route): Promise<void> =>
    handle(route).catch((error) =>
      page.isClosed() || /closed|disposed|Test ended/.test(error?.message)
        ? undefined
        : Promise.reject(error),
    )

  // The route that was added last is asked first, and a page's come before its context's.
  const context = page.context()
  const routePage = page.route.bind(page)
  await context.route(() => true, handler)
  for (const owner of [page, context])
    aroundRouting(owner, async (route, name) => {
      const added = await route()
      if (name === 'route' || name === 'routeFromHAR') await routePage(() => true, handler)
      return added
    })
}
