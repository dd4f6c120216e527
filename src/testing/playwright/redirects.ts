// Playwright calls no route for a request that a redirect has caused. So a mock's redirect is followed here.
import { copyOf } from '../../core/formats/copy-of.ts'
import { pageOf } from '../mock/endpoint.ts'
import { asHeaderBytes, spareOf } from './bridge.ts'
import { cookieHeader, isForHost, parseCookie } from './cookie-jar.ts'
import type { Cookie } from './cookie-jar.ts'
import { FINAL_URL_HEADER } from './page-bodies.ts'

/** As in a browser. */
const MAX_REDIRECTS = 20

export const isRedirect = (response: Response): boolean =>
  [301, 302, 303, 307, 308].includes(response.status) && response.headers.has('location')

/** The browser's cookies that these redirects may carry. A call that left its cookies out does so at each step. */
function carriedBy(first: Request, stored: Cookie[]): Cookie[] | undefined {
  const url = new URL(first.url)
  if (!first.headers.has('cookie') && cookieHeader(stored, url)) return undefined
  return stored.filter((cookie) => isForHost(cookie, url))
}

/** The request that a browser would send next, or `undefined` if it would send none. */
async function redirected(request: Request, response: Response, jar: Cookie[]): Promise<Request | undefined> {
  const location = response.headers.get('location')!
  const url = URL.canParse(location, request.url) ? new URL(location, request.url) : undefined
  if (!url || !/^https?:$/.test(url.protocol)) return undefined
  Object.assign(url, { username: '', password: '', hash: '' })
  const { status } = response
  const becomesGet = status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST'
  const headers = new Headers(request.headers)
  const cookies = cookieHeader(jar, url)
  for (const name of ['host', 'cookie']) headers.delete(name)
  if (cookies) headers.set('cookie', asHeaderBytes('cookie', cookies))
  if (url.origin !== new URL(request.url).origin) headers.delete('authorization')
  if (becomesGet)
    for (const name of ['type', 'length', 'encoding', 'language', 'location'])
      headers.delete(`content-${name}`)
  const body = becomesGet || !request.body ? null : await copyOf(request).arrayBuffer()
  const next = new Request(url, { method: becomesGet ? 'GET' : request.method, headers, body })
  if (pageOf.has(request)) pageOf.set(next, pageOf.get(request)!)
  return next
}

/** The reply at the end of the redirects. Where `ask` gives none, it is a redirect that the browser follows. */
export async function followRedirects(
  first: Request,
  firstResponse: Response,
  stored: Cookie[],
  ask: (request: Request) => Promise<Response | undefined>,
): Promise<Response> {
  let [request, response] = [first, firstResponse]
  const cookies: string[] = []
  const jar = carriedBy(first, stored)

  function keepCookies(): void {
    for (const header of response.headers.getSetCookie()) {
      const cookie = parseCookie(header, new URL(request.url))
      if (!cookie) continue
      jar?.push(cookie)
      // The browser takes every cookie of the reply to come from the URL that it asked.
      if (isForHost(cookie, new URL(first.url))) cookies.push(`${header}; Path=${cookie.path}`)
    }
  }

  function ending(status: number, name: string, url: string): Response {
    const headers = new Headers([...response.headers].filter(([header]) => header !== 'set-cookie'))
    for (const cookie of cookies) headers.append('set-cookie', cookie)
    headers.set(name, url)
    return new Response(response.body, { status, headers })
  }

  for (let count = 0; count <= MAX_REDIRECTS && response.type !== 'error'; count++) {
    keepCookies()
    if (!isRedirect(response)) return ending(response.status, FINAL_URL_HEADER, request.url)
    const next = await redirected(request, response, jar ?? [])
    if (!next) break
    const reply = await ask(spareOf(next))
    if (!reply)
      return request === first
        ? response
        : ending(next.method === first.method ? 307 : 303, 'location', next.url)
    request = next
    response = reply
  }
  return Response.error()
}
