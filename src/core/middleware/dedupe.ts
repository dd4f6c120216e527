import { attempt } from '../call/attempt.ts'
import { hasWrittenSince, nextMoment } from '../call/order.ts'
import { applyTimeout, readReply } from '../call/reply.ts'
import type { Call, Outgoing, Reply } from '../call/step.ts'
import { senderOf } from '../client/client.ts'
import { AbortError } from '../errors.ts'
import { classOf } from '../request/api-request.ts'
import type { Middleware } from '../request/contract.ts'
import { Scope } from '../scope.ts'
import { defineMiddleware } from './define.ts'
import { byIdentity, keyOf } from './key-of.ts'

/** A request that one or more calls wait for. */
interface Flight {
  scope: Scope
  reply: Promise<Reply>
  waiting: number
  askedAt: number
}

/** It belongs to no caller, so it has no timeout, and its body is read for all of them. */
function takeOff(outgoing: Outgoing, call: Call): Flight {
  const scope = new Scope()
  const shared: Call = { ...call, scope, settings: { ...call.settings, timeout: false } }
  async function fly(): Promise<Reply> {
    const reply = await attempt({ ...outgoing, scope }, shared)
    await readReply(reply, shared)
    return reply
  }
  return { scope, askedAt: nextMoment(), reply: fly(), waiting: 0 }
}

/** Whether a caller left for a reason of its own. `AbortSignal.timeout()` is a timeout too. */
function wasCancelled(reason: Error | undefined): boolean {
  return reason instanceof AbortError && (reason.cause as Error | undefined)?.name !== 'TimeoutError'
}

/** A call is alone if it streams, or brings its own auth or transport. */
function mayShare({ reads, call, client, settings }: Call): boolean {
  if (reads !== 'whole') return false
  const inherited = senderOf(client).settings
  const auth = classOf(call).settings?.auth ?? inherited.auth
  return settings.auth === auth && settings.fetch === inherited.fetch
}

/** Identical GETs in flight on one client share one request. One caller's abort leaves the others running. */
/* @__NO_SIDE_EFFECTS__ */
export function dedupe(): Middleware {
  const flights = new Map<string, Flight>()

  async function sharedAttempt(outgoing: Outgoing, call: Call): Promise<Reply> {
    if (outgoing.method !== 'GET' || outgoing.scope.reason) return attempt(outgoing, call)
    const { url, headers, init = {} } = outgoing
    const key = keyOf(
      byIdentity(call.client),
      outgoing.owner?.account,
      url,
      headers,
      init,
      call.settings.maxResponseBytes,
      call.settings.idleTimeout,
    )
    const earlier = flights.get(key)
    // What was asked for before a write may show the state before it.
    const flight = earlier && !hasWrittenSince(earlier.askedAt) ? earlier : takeOff(outgoing, call)
    flights.set(key, flight)
    flight.waiting++

    const scope = new Scope(outgoing.scope)
    applyTimeout(scope, call)
    function leave(reason?: Error): void {
      const isLast = --flight.waiting === 0
      // A request that has outlasted one caller's timeout may be dead, so nobody else joins it.
      const isJoinable = !isLast && wasCancelled(reason)
      if (!isJoinable && flights.get(key) === flight) flights.delete(key)
      if (isLast && reason) flight.scope.abort(reason)
    }
    // At once, so that a refetch in the same tick as the abort does not join the request that it replaces.
    scope.onAbort(leave)
    try {
      const reply = await scope.race(() => flight.reply)
      // The last caller takes the bytes, and the others a copy, since `bytes()` hands them on.
      return { ...reply, scope, bytes: flight.waiting > 1 ? new Uint8Array(reply.bytes!) : reply.bytes! }
    } finally {
      scope.close()
      if (!scope.reason) leave()
    }
  }

  // Sharing happens at the transport, because only there does a request have all its headers. Auth and later
  // middleware may still give two calls different credentials.
  return defineMiddleware((outgoing, next, call) =>
    next(mayShare(call) ? { ...outgoing, send: sharedAttempt } : outgoing),
  )
}
