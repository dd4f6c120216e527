// Parsing a URL is a tenth of a call's time, and the base seldom changes.
let lastInput: string
let lastHref: string

/** Resolves a base URL as `fetch` would. With none, it is the page's origin. */
export function resolveBase(base: string | URL = '/'): string {
  const page = globalThis.document?.baseURI ?? globalThis.location?.href
  const input = `${base} ${page}`
  try {
    if (input !== lastInput) {
      lastHref = new URL(base, page).href
      lastInput = input
    }
    // A host, and no credentials: `fetch` refuses them too, with a message that shows them.
    if (/^[^:]+:\/\/[^/@]+(\/|$)/.test(lastHref)) return lastHref
  } catch {}
  throw new TypeError('baseUrl is missing or invalid, or has credentials')
}

/**
 * Appends a filled path and a query to a resolved base. The origin cannot change. It works on text,
 * because each setter of a `URL` parses it all again.
 */
export function joinUrl(base: string, filledPath: string, query: string): string {
  const [root, baseQuery] = base.split('#')[0]!.split(/\?(.*)/) as [string, string?]
  const [path, pathQuery] = filledPath.split(/\?(.*)/)
  const search = [baseQuery, pathQuery, query].filter(Boolean).join('&')
  const url = path ? root.replace(/\/?$/, '/') + path.replace(/^\//, '') : root
  // The parser that gets this URL escapes the rest, but would cut at a hash and trim a space.
  return [url, search].filter(Boolean).join('?').replace(/[# ]/g, encodeURIComponent)
}
