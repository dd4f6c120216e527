// Between an `Outgoing` and the `Request` that middleware and the transport see.
import { copyOf } from '../formats/copy-of.ts'
import type { Target } from '../errors.ts'
import { aborted, refused } from '../failures.ts'
import { Scope } from '../scope.ts'
import type { Outgoing } from './step.ts'

/** The fields of `init` that every `Request` keeps and shows, with their defaults. */
export const KEPT_FIELDS: Record<string, unknown> = {
  cache: 'default',
  credentials: 'same-origin',
  integrity: '',
  keepalive: false,
  mode: 'cors',
  redirect: 'follow',
  referrer: 'about:client',
  referrerPolicy: '',
}

export const FOLLOWS_REDIRECTS = "this platform's fetch follows every redirect"

/** A polyfill, such as React Native's, ignores the setting. */
export const ignoresRedirect = (): boolean =>
  !new Request('http://localhost', { redirect: 'manual' }).redirect

export function checkRedirect(init: RequestInit | undefined): void {
  const redirect = init?.redirect
  if (redirect && redirect !== 'follow' && ignoresRedirect())
    throw new TypeError(`${FOLLOWS_REDIRECTS}, so it cannot do redirect: '${redirect}'`)
}

// A field and no `WeakMap`, which would give the collector more work on every call.
const ORIGIN = /* @__PURE__ */ Symbol()

/** What a request was built from, if it is one of ours. */
export function originOf(request: Request): Outgoing | undefined {
  return (request as { [ORIGIN]?: Outgoing })[ORIGIN]
}

export function toRequest(outgoing: Outgoing, target: Target, scope = outgoing.scope): Request {
  const { url, method, headers, init, body, carrier, replayable } = outgoing
  try {
    // A new request takes its input's body, and the user's own must stay usable.
    const input = carrier && replayable && carrier.body !== null ? copyOf(carrier) : (carrier ?? url)
    // `Request` takes pairs faster than a record.
    const fields = {
      ...init,
      method,
      headers: Object.entries(headers),
      body,
      signal: scope.signal,
      duplex: 'half',
    }
    const request: Request & { [ORIGIN]?: Outgoing } = new Request(input, fields)
    request[ORIGIN] = outgoing
    scope.keep(request)
    return request
  } catch (cause) {
    throw refused(cause, target)
  }
}

/** `init`, with the fields that a request has set or changed. */
export function initOf(request: Request, init: RequestInit | undefined): RequestInit {
  const fields: Record<string, unknown> = { ...init }
  for (const [name, usual] of Object.entries(KEPT_FIELDS)) {
    const value = request[name as keyof Request] ?? usual
    if (name in fields || value !== usual) fields[name] = value
  }
  return fields
}

/** Whether a request that was built from `origin`, and now has these headers, can be built from it again. */
function canRebuild({ body, replayable }: Outgoing, headers: Record<string, string>): boolean {
  // The constructor would put back a content type that middleware has removed.
  const impliesType = typeof body === 'string' || (body as Blob | undefined)?.type
  return replayable && (!impliesType || 'content-type' in headers)
}

/** What middleware passes to `next`. `given` is what that middleware was given. */
export function toOutgoing(request: Request, given: Outgoing, target: Target): Outgoing {
  const headers = Object.fromEntries(request.headers)
  const origin = originOf(request)
  if (origin && canRebuild(origin, headers)) return { ...given, ...origin, headers }

  // A request that middleware has built may have a signal of its own, or none. The call's abort reaches it either way.
  const scope = new Scope(given.scope)
  scope.follow(request.signal, () => aborted(request.signal.reason, target))
  given.scope.keep(request)
  const { url, method } = request
  const init = initOf(request, given.init)
  return { ...given, url, method, headers, init, body: undefined, carrier: request, scope }
}

/** The transport's second argument: the fields that a `Request` drops or may drop, such as `next`. */
export function extraFields(init: RequestInit | undefined): RequestInit | undefined {
  if (!init || Object.keys(init).every((name) => name in KEPT_FIELDS)) return undefined
  // Any second argument at all resets a request's referrer and its policy, so those two go along.
  return Object.fromEntries(
    Object.entries(init).filter(([name]) => !(name in KEPT_FIELDS) || name.startsWith('referrer')),
  )
}
