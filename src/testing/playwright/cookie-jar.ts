// The browser sees no step of a mock's redirect, so the cookies between the steps are kept here, by RFC 6265.

export interface Cookie {
  name: string
  value: string
  /** With a dot in front, it includes subdomains. */
  domain: string
  path: string
  /** In seconds since 1970, or -1 for the end of the session. */
  expires: number
  secure: boolean
  httpOnly: boolean
  sameSite?: 'Strict' | 'Lax' | 'None'
}

const SAME_SITE = ['Strict', 'Lax', 'None'] as const

const isSecure = ({ protocol, hostname }: URL): boolean =>
  protocol === 'https:' || /^((.*\.)?localhost|127(\.\d+){3}|\[::1])$/.test(hostname)

const coversHost = (domain: string, { hostname }: URL): boolean =>
  domain.startsWith('.') ? `.${hostname}`.endsWith(domain) : domain === hostname

const coversPath = (path: string, { pathname }: URL): boolean =>
  pathname === path || pathname.startsWith(path.endsWith('/') ? path : `${path}/`)

function splitPair(text: string): [name: string, value: string] {
  const [name, ...value] = text.split('=')
  return [name!.trim(), value.join('=').trim()]
}

function expiryOf(maxAge = '', date = ''): number {
  if (/^-?\d+$/.test(maxAge)) return Number(maxAge) > 0 ? Date.now() / 1000 + Number(maxAge) : 0
  const time = Date.parse(date)
  return Number.isNaN(time) ? -1 : Math.max(0, time / 1000)
}

function breaksPrefix({ name, secure, domain, path }: Cookie): boolean {
  if (/^__Host-/i.test(name)) return !secure || domain.startsWith('.') || path !== '/'
  return /^__Secure-/i.test(name) && !secure
}

/** The cookie of a `Set-Cookie` header, unless a browser would refuse it from this URL. */
export function parseCookie(header: string, url: URL): Cookie | undefined {
  const [pair, ...rest] = header.split(';').map(splitPair)
  const attributes = new Map(rest.map(([name, value]) => [name.toLowerCase(), value]))
  const domain = attributes.get('domain')?.replace(/^\./, '').toLowerCase()
  const path = attributes.get('path')
  const sameSite = SAME_SITE.find((one) => one.toLowerCase() === attributes.get('samesite')?.toLowerCase())
  // An address, or a name such as `localhost` or `com`, has no subdomains to share with.
  const isShared = domain && domain.includes('.') && !/^[\d.]+$/.test(domain)
  const cookie = {
    name: pair![0],
    value: pair![1],
    domain: isShared ? `.${domain}` : domain || url.hostname,
    path: path?.startsWith('/') ? path : url.pathname.replace(/\/[^/]*$/, '') || '/',
    expires: expiryOf(attributes.get('max-age'), attributes.get('expires')),
    secure: attributes.has('secure'),
    httpOnly: attributes.has('httponly'),
    ...(sameSite && { sameSite }),
  }
  const isAllowed = coversHost(cookie.domain, url) && (!cookie.secure || isSecure(url))
  return isAllowed && !breaksPrefix(cookie) ? cookie : undefined
}

export const isForHost = (cookie: Cookie, url: URL): boolean => coversHost(cookie.domain, url)

/** The `Cookie` header for a URL. Of the cookies with one name, domain and path, the last counts. */
export function cookieHeader(cookies: Cookie[], url: URL): string {
  const current = new Map(cookies.map((one) => [`${one.name};${one.domain};${one.path}`, one]))
  return [...current.values()]
    .filter(({ expires }) => expires === -1 || expires > Date.now() / 1000)
    .filter(
      ({ domain, path, secure }) =>
        coversHost(domain, url) && coversPath(path, url) && (!secure || isSecure(url)),
    )
    .toSorted((a, b) => b.path.length - a.path.length)
    .map(({ name, value }) => `${name}=${value}`)
    .join('; ')
}
