import type { Middleware } from '../client/middleware.ts'

/** For `auth`: HTTP Basic, in UTF-8. */
/* @__NO_SIDE_EFFECTS__ */
export function basic(user: string, password: string): Middleware {
  if (typeof user !== 'string' || user.includes(':'))
    throw new TypeError('basic: user must be a string with no colon')
  if (typeof password !== 'string') throw new TypeError('basic: password must be a string')
  const bytes = new TextEncoder().encode(`${user}:${password}`)
  const value = `Basic ${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`

  return function basicAuth(request, next) {
    request.headers.set('authorization', value)
    return next(request)
  }
}
