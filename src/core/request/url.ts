import { splitQuery } from '../split-query.ts'

/** A resolved base URL, split where a path goes in. */
export interface Base {
  root: string
  query: string
}

// Parsing a URL is a tenth of a call's time, and the base seldom changes.
let last: { given: string; page: string | undefined; base: Base } | undefined

export function baseOf(href: string): Base {
  const [root, query] = splitQuery(href.split('#')[0]!)
  return { root, query }
}

function parseBase(given: string, page: string | undefined): Base {
  let url
  try {
    url = new URL(given, page)
  } catch {
    if (!/^[a-z][\w+.-]*:/i.test(given)) {
      throw new TypeError('baseUrl is relative, and there is no page to resolve it against; make it absolute')
    }
  }
  if (!url?.host) throw new TypeError('baseUrl is missing or invalid: start it with https:// and a host')
  // `fetch` refuses them too, with a message that shows them.
  if (url.username || url.password)
    throw new TypeError('baseUrl holds credentials; move them to auth: basic()')
  return baseOf(url.href)
}

/** Resolves a base URL as `fetch` would. With none, it is the page's origin. */
export function resolveBase(baseUrl: string | URL | undefined): Base {
  const page = globalThis.document?.baseURI ?? globalThis.location?.href
  if (baseUrl === undefined && !page) throw new TypeError('there is no page here, so set baseUrl')
  const given = `${baseUrl ?? '/'}`
  if (last?.given !== given || last.page !== page) last = { given, page, base: parseBase(given, page) }
  return last.base
}

function joinPath(root: string, path: string): string {
  if (!path) return root
  return (root.endsWith('/') ? root : `${root}/`) + (path.startsWith('/') ? path.slice(1) : path)
}

/**
 * Appends a filled path and a query to a base. The origin cannot change. It works on text, because each
 * setter of a `URL` parses it all again.
 */
export function joinUrl(base: Base, filledPath: string, query: string): string {
  const [path, pathQuery] = splitQuery(filledPath)
  const search = base.query || pathQuery ? [base.query, pathQuery, query].filter(Boolean).join('&') : query
  const url = joinPath(base.root, path) + (search && `?${search}`)
  // The parser that gets this URL escapes the rest, but would cut at a hash and trim a space.
  return url.replace(/[# ]/g, encodeURIComponent)
}
