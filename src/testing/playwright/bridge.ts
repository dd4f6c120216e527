// Between Playwright's routes and the Fetch API.
import type { Route } from '@playwright/test'
import { copyOf } from '../../core/formats/copy-of.ts'
import { pageOf } from '../mock/endpoint.ts'
import { utf8AsLatin1 } from '../../core/values/text.ts'
import { parseCookie } from './cookie-jar.ts'
import { bodyOf } from './page-bodies.ts'

function pageUrl(route: Route): string | undefined {
  try {
    return route.request().frame().url()
  } catch {
    // A service worker's request has no frame.
    return route.request().headers().referer
  }
}

/** Playwright gives a header as text, and `Headers` takes only bytes. A cookie's reader decodes percent signs. */
export function asHeaderBytes(name: string, value: string): string {
  if (name === 'cookie') return value.replace(/[^ -~]+/gu, encodeURIComponent)
  return /[^ -\xff\t]/.test(value) ? utf8AsLatin1(value.replaceAll('\n', ', ')) : value
}

/** With `method`, it is the request that a preflight asks about. */
export async function toRequest(route: Route, method = route.request().method()): Promise<Request> {
  const sent = route.request()
  const headers = Object.entries(await sent.allHeaders())
    .filter(([name]) => !name.startsWith(':'))
    .map(([name, value]): [string, string] => [name, asHeaderBytes(name, value)])
  const body =
    method !== sent.method() || ['GET', 'HEAD'].includes(method)
      ? null
      : ((await bodyOf(route)) as BodyInit | null)
  const request = new Request(sent.url().replace(/^(\w+:\/\/)[^/?#]*@/, '$1'), { method, headers, body })
  const page = pageUrl(route)
  if (page) pageOf.set(request, page)
  return request
}

/** A copy from the same page, since a handler may read the body of the one that it gets. */
export function spareOf(request: Request): Request {
  const copy = copyOf(request)
  if (pageOf.has(request)) pageOf.set(copy, pageOf.get(request)!)
  return copy
}

/** Lets the page read the reply whatever its origin, as it can when a service worker answers. */
function corsHeaders(route: Route, exposed: string[]): Record<string, string> {
  const asked = route.request().headers()
  return {
    'access-control-allow-origin': asked.origin ?? new URL(pageUrl(route) ?? route.request().url()).origin,
    'access-control-allow-credentials': 'true',
    'access-control-allow-methods': asked['access-control-request-method'] ?? '',
    'access-control-allow-headers': asked['access-control-request-headers'] ?? '',
    'access-control-expose-headers': exposed.join(', '),
  }
}

/** In a stock Firefox, Playwright drops the expiry of a reply's cookie, so such a reply's cookies are stored directly. */
async function storedDirectly(route: Route, setCookies: string[]): Promise<boolean> {
  const sent = route.request()
  const cookies = setCookies.flatMap((header) => parseCookie(header, new URL(sent.url())) ?? [])
  if (cookies.every(({ expires }) => expires === -1) || sent.serviceWorker()) return false
  const context = sent.frame().page().context()
  if (context.browser()?.browserType().name() !== 'firefox') return false
  // One at a time, since a later one may replace an earlier one. Playwright takes no time of 0.
  for (const cookie of cookies)
    await context.addCookies([{ ...cookie, expires: Math.ceil(cookie.expires) || 1 }])
  return true
}

export async function fulfill(route: Route, response: Response): Promise<void> {
  if (response.type === 'error') return route.abort()
  const headers = Object.fromEntries(response.headers)
  const setCookies = response.headers.getSetCookie()
  if (setCookies.length === 0 || (await storedDirectly(route, setCookies))) delete headers['set-cookie']
  else headers['set-cookie'] = setCookies.join('\n')
  const body = Buffer.from(await response.arrayBuffer())
  await route.fulfill({
    status: response.status,
    headers: { ...corsHeaders(route, Object.keys(headers)), ...headers },
    body,
  })
}

/** Sends a route's request, or one that it was redirected to, to its real server. */
export async function fetchThrough(route: Route, request: Request, isRedirected = false): Promise<Response> {
  // Outside Chromium the route itself may lack the body.
  const postData = request.body ? Buffer.from(await copyOf(request).arrayBuffer()) : undefined
  const options = isRedirected
    ? {
        url: request.url,
        method: request.method,
        headers: Object.fromEntries(request.headers),
        postData: postData ?? '',
      }
    : postData?.length
      ? { postData }
      : {}
  const answer = await route.fetch(options).catch(() => undefined)
  if (!answer) return Response.error()
  const headers = answer
    .headersArray()
    .filter(({ name }) => !/^(content-(encoding|length)|transfer-encoding)$/i.test(name))
    .map(({ name, value }): [string, string] => [name, asHeaderBytes(name, value)])
  const body = new Uint8Array(await answer.body())
  return new Response(body.length > 0 ? body : null, { status: answer.status(), headers })
}
