import { internalsOf } from '../client/client.ts'
import type { CallContext, Middleware } from '../client/middleware.ts'
import { copyRequest } from '../client/pipeline.ts'
import { discard } from '../client/read-body.ts'
import type { Settings } from '../client/settings.ts'
import { classOf } from '../request/api-request.ts'
import { defineMiddleware } from './define.ts'

type Transport = NonNullable<Settings['fetch']>

interface Flight {
  request: Request
  controller: AbortController
  waiters: Set<{ resolve(response: Response): void; reject(reason: unknown): void }>
}

function keyOf(request: Request): string {
  const { method, url, headers, credentials, mode, cache, redirect, referrer, referrerPolicy, integrity } =
    request
  return JSON.stringify([
    method,
    url,
    [...headers],
    credentials,
    mode,
    cache,
    redirect,
    referrer,
    referrerPolicy,
    integrity,
  ])
}

/** A transport on which identical requests wait for one reply. It is cancelled when the last one leaves. */
function sharing(transport: Transport | undefined): Transport {
  const flights = new Map<string, Flight>()

  async function fly(key: string, flight: Flight): Promise<void> {
    try {
      const response = await (transport ?? fetch)(flight.request)
      const [first, ...others] = flight.waiters
      for (const waiter of others) waiter.resolve(response.clone())
      if (first) first.resolve(response)
      else discard(response.body)
    } catch (error) {
      for (const waiter of flight.waiters) waiter.reject(error)
    }
    if (flights.get(key) === flight) flights.delete(key)
  }

  return function sharedFetch(request) {
    if (request.method !== 'GET') return (transport ?? fetch)(request)
    const key = keyOf(request)
    const joined = flights.get(key)
    const controller = joined?.controller ?? new AbortController()
    const flight = joined ?? {
      request: copyRequest(request, { signal: controller.signal }),
      controller,
      waiters: new Set(),
    }

    return new Promise((resolve, reject) => {
      const waiter = { resolve, reject }
      flight.waiters.add(waiter)
      request.signal.addEventListener('abort', () => {
        flight.waiters.delete(waiter)
        reject(request.signal.reason)
        if (flight.waiters.size > 0) return
        if (flights.get(key) === flight) flights.delete(key)
        controller.abort(request.signal.reason)
      })
      if (joined) return
      flights.set(key, flight)
      void fly(key, flight)
    })
  }
}

/** A call is alone if it streams, or brings its own auth or transport. */
function mayShare({ buffered, call, client, settings }: CallContext): boolean {
  const inherited = internalsOf(client).settings
  const auth = classOf(call).settings?.auth ?? inherited.auth
  return !!buffered && settings.auth === auth && settings.fetch === inherited.fetch
}

/** Identical GETs in flight on one client share one request. One caller's abort leaves the others running. */
/* @__NO_SIDE_EFFECTS__ */
export function dedupe(): Middleware {
  const transports = new WeakMap<object, Transport>()

  return defineMiddleware(function dedupeCall(request, next, context) {
    // Sharing happens at the transport, because only there does a request have all its headers. Auth
    // and later middleware may still give two calls different credentials.
    if (mayShare(context)) {
      const { client, settings } = context
      if (!transports.has(client)) transports.set(client, sharing(settings.fetch))
      context.settings = { ...settings, fetch: transports.get(client) }
    }
    return next(request)
  })
}
