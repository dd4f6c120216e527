// Turns whatever a stage of a call threw into the error kind of that stage.
import { AbortError, DecodeError, InvalidRequestError, NetworkError, RequestGroupError } from './errors.ts'
import type { Target } from './errors.ts'
import { headerOf } from './header-of.ts'

/** Next.js and React steer a render by throwing, as for a dynamic route. They must get back the very same value. */
export function isFrameworkSignal(thrown: any): boolean {
  return typeof thrown?.digest === 'string' || !!thrown?.$$typeof
}

/** Carries what `onInvalidReply` threw, as its `cause`, past the steps that would take it for a fault of the reply. */
export class HookFailure extends Error {}

export function refused(cause: any, target: Target): Error {
  if (isFrameworkSignal(cause)) return cause
  return new InvalidRequestError(cause?.message ?? cause, { ...target, cause, issues: cause?.issues })
}

export function aborted(cause: unknown, target: Target): AbortError {
  return new AbortError('aborted', { ...target, cause })
}

export function settled(target: Target): AbortError {
  return new AbortError('not sent, because the call has settled', target)
}

export function ownerLeft(target: Target): AbortError {
  return new AbortError('stopped, because the account that began the call is no longer signed in', target)
}

/** The transport is of no use, so another attempt would fail in the same way. */
export class UnusableTransport extends NetworkError {}

export function noResponse(target: Target): NetworkError {
  return new UnusableTransport(
    'the transport gave no Response; the fetch setting takes a function like fetch, and not one that parses the reply',
    target,
  )
}

export function unreadRequest(cause: unknown, target: Target): NetworkError {
  return new UnusableTransport(
    "not sent, because this fetch cannot read the global Request; use the global fetch, which takes undici's dispatcher in init, or wrap this one and pass it the request's url, method, headers, body and signal",
    { ...target, cause },
  )
}

export function disconnected(cause: any, target: Target): Error {
  if (cause instanceof RequestGroupError || isFrameworkSignal(cause)) return cause
  // A browser does not say whether it was the network or CORS.
  return new NetworkError('network or CORS failure', { ...target, cause })
}

/** `found` is the part of the reply that is at fault, and what to call it. */
export function unreadable(
  cause: any,
  target: Target,
  response: Response,
  found: { subject?: string; body?: unknown; hint?: string } = {},
): Error {
  if (cause instanceof RequestGroupError || cause instanceof HookFailure) return cause
  const { subject = 'the reply', body, hint = '' } = found
  // A parser's own message quotes the body, which may hold a token.
  const problem = cause instanceof SyntaxError ? `${subject} does not parse` : (cause?.message ?? cause)
  const contentType = headerOf(response.headers, 'content-type') ?? 'no content-type'
  return new DecodeError(`${problem} (${contentType})${hint}`, {
    ...target,
    cause,
    issues: cause?.issues ?? [],
    body,
  })
}
