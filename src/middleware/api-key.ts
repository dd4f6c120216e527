import { aBoolean, checkOptions, oneOf } from '../check-options.ts'
import type { Middleware } from '../client/middleware.ts'
import { copyRequest } from '../client/pipeline.ts'
import { withUrl } from '../client/with-url.ts'
import { serializeQuery } from '../request/query.ts'
import { readSecret, setSecretHeader } from './credential.ts'
import type { SecretSource } from './credential.ts'
import { defineMiddleware } from './define.ts'
import { declareSecret } from './mask.ts'

interface ApiKeyOptions {
  /** Default: `header`. */
  in?: 'header' | 'query'
  /** Lets a key in a header follow redirects, which may lead to another origin. Default: false. */
  followRedirects?: boolean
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

  return defineMiddleware(async function apiKeyAuth(request, next, { replayable, settings, target }) {
    const value = await readSecret(key)
    if (!value) return next(request)

    if (inQuery) {
      // A link to a next page may echo the key, and errors show this URL.
      target.url = withoutKey(target.url, name).href
      const url = withoutKey(request.url, name)
      url.search += (url.search && '&') + serializeQuery({ [name]: value })
      return next(await withUrl(request, url.href, replayable, settings.init))
    }

    setSecretHeader(request, name, value, target)
    // On a redirect to another origin, `fetch` drops `Authorization` but keeps every other header.
    const mayFollow = request.redirect === 'follow' && !options.followRedirects
    return next(mayFollow ? copyRequest(request, { redirect: 'manual' }) : request)
  })
}
