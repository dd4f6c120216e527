const COPIED = [
  'method',
  'headers',
  'signal',
  'cache',
  'credentials',
  'integrity',
  'keepalive',
  'mode',
  'redirect',
  'referrer',
  'referrerPolicy',
] as const

/** A copy of a request for another URL. It takes over the body. `init` gives what a `Request` does not show. */
export async function withUrl(
  request: Request,
  url: string,
  replayable: boolean,
  init?: RequestInit,
): Promise<Request> {
  const fields = Object.fromEntries(COPIED.map((name) => [name, request[name]]))
  // A body passed on as a stream would need HTTP/2 in Chromium, and Firefox does not show it at all.
  const buffered = replayable && request.body !== null ? await request.arrayBuffer() : undefined
  const body = buffered ? (buffered.byteLength > 0 ? buffered : null) : request.body
  return new Request(url, { ...init, ...fields, body, duplex: 'half' } as RequestInit)
}
