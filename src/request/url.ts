/** Resolves a base URL as `fetch` would. With none, it is the page's origin. */
export function resolveBase(base: string | URL = '/'): URL {
  try {
    const url = new URL(base, globalThis.document?.baseURI ?? globalThis.location?.href)
    // `fetch` refuses these too, with a message that shows them.
    if (url.host && !url.username && !url.password) return url
  } catch {}
  throw new TypeError('baseUrl is missing or invalid, or has credentials')
}

/** Appends a filled path and a query to a base. The origin cannot change. */
export function joinUrl(url: URL, filledPath: string, query: string): string {
  const [path, pathQuery] = filledPath.split(/\?(.*)/)
  if (path) url.pathname = url.pathname.replace(/\/?$/, '/') + path.replace(/^\//, '')
  url.search = [url.search, pathQuery, query].filter(Boolean).join('&')
  return url.href
}
