import { andThen, isPromise } from '../../awaitable.ts'
import { FOLLOWS_REDIRECTS, ignoresRedirect } from '../../call/requests.ts'
import { withUrl } from '../../call/with-url.ts'
import { aBoolean, checkOptions, oneOf } from '../../check-options.ts'
import { declareSecret } from '../../masking/names.ts'
import type { Middleware } from '../../request/contract.ts'
import { serializeQuery } from '../../values/query.ts'
import { readSecret, withSecretHeader } from './credential.ts'
import type { SecretSource } from './credential.ts'
import { defineMiddleware } from '../define.ts'
import type { DescribedMiddleware } from '../define.ts'

interface ApiKeyOptions {
  /** Default: `header`. */
  in?: 'header' | 'query'
  /** Lets a key in a header follow redirects, which may lead to another origin. Default: false. */
  followRedirects?: boolean
}

/** The `Request` class that was last asked, so that a page asks once and warns once. */
let checked: unknown

function warnIfRedirectsAreFollowed(): void {
  if (checked !== Request && ignoresRedirect())
    console.warn(`apiKey: ${FOLLOWS_REDIRECTS}, with the key; set followRedirects to accept that`)
  checked = Request
}

/** Edits the query as text, so that the other values keep their encoding. */
function withoutKey(href: string, name: string): URL {
  const url = new URL(href)
  const pairs = url.search.slice(1).split('&')
  url.search = pairs.filter((pair) => !new URLSearchParams(pair).has(name)).join('&')
  return url
}

/**
 * For `auth`: sends a key in a header or in the query.
 *
 * @example auth: apiKey('api_key', key, { in: 'query' })
 */
/* @__NO_SIDE_EFFECTS__ */
export function apiKey(name: string, key: SecretSource, options: ApiKeyOptions = {}): Middleware {
  checkOptions('apiKey', options, {
    in: oneOf(['header', 'query']),
    followRedirects: aBoolean,
  })
  const inQuery = options.in === 'query'
  if (typeof name !== 'string' || !(inQuery ? /./ : /^[\w!#$%&'*+.^`|~-]+$/).test(name)) {
    throw new TypeError(`apiKey: name must be the name of a ${inQuery ? 'query parameter' : 'header'}`)
  }
  if (typeof key !== 'string' && typeof key !== 'function')
    throw new TypeError('apiKey: key must be a string or a function')
  declareSecret(name)

  const middleware = defineMiddleware(async function apiKeyAuth(outgoing, next, call) {
    const secret = readSecret(key, call)
    const value = isPromise(secret) ? await secret : secret
    if (!value) return next(outgoing)

    if (inQuery) {
      const url = withoutKey(outgoing.url, name)
      url.search += (url.search && '&') + serializeQuery({ [name]: value })
      return andThen(withUrl(outgoing, url.href), next)
    }

    const keyed = withSecretHeader(outgoing, name.toLowerCase(), value, call.target)
    // On a redirect to another origin, `fetch` drops `Authorization` but keeps every other header.
    const mayFollow = (keyed.init?.redirect ?? 'follow') === 'follow' && !options.followRedirects
    if (mayFollow) warnIfRedirectsAreFollowed()
    return next(mayFollow ? { ...keyed, init: { ...keyed.init, redirect: 'manual' } } : keyed)
  })
  return Object.assign(middleware, { secretName: name }) satisfies DescribedMiddleware
}
