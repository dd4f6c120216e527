// Between an `Outgoing` and the `Request` that middleware and the transport see.
import { copyOf } from '../formats/copy-of.ts'
import type { Target } from '../errors.ts'
import { aborted, refused } from '../failures.ts'
import { Scope } from '../scope.ts'
import { tagOf } from '../values/kinds.ts'
import { forRedirects } from './engine.ts'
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

const FOLLOWS_REDIRECTS = "this platform's fetch follows every redirect"
let hasWarned = false

/** Guards against a polyfill, such as React Native's, which would ignore the setting. */
export function checkRedirect(init: RequestInit | undefined): void {
  const redirect = init?.redirect ?? 'follow'
  if (redirect !== 'follow' && !new Request('http://localhost', { redirect }).redirect)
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
      body: forRedirects(body),
      signal: scope.signal,
      duplex: 'half',
    }
    const request: Request & { [ORIGIN]?: Outgoing } = new Request(input, fields)
    // A setting that asks for this has been refused already, so it is the precaution of `apiKey`.
    if (init?.redirect === 'manual' && !request.redirect && !hasWarned) {
      hasWarned = true
      console.warn(`apiKey: ${FOLLOWS_REDIRECTS}, with the key; set followRedirects to accept that`)
    }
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

/** Gives a `FormData` its boundary once, so that each attempt sends the same bytes. */
export function withBoundary(outgoing: Outgoing, target: Target): Outgoing {
  if (typeof outgoing.body !== 'object' || tagOf(outgoing.body) !== 'FormData') return outgoing
  const carrier = toRequest(outgoing, target)
  return { ...outgoing, headers: Object.fromEntries(carrier.headers), body: undefined, carrier }
}

/** The transport's second argument: the fields that a `Request` drops or may drop, such as `next`. */
export function extraFields(init: RequestInit | undefined): RequestInit | undefined {
  if (!init || Object.keys(init).every((name) => name in KEPT_FIELDS)) return undefined
  // Any second argument at all resets a request's referrer and its policy, so those two go along.
  const isExtra = (name: string): boolean => !(name in KEPT_FIELDS) || name.startsWith('referrer')
  return Object.fromEntries(Object.entries(init).filter(([name]) => isExtra(name)))
}
