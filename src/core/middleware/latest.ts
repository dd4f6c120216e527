import type { Call, Outgoing } from '../call/step.ts'
import { senderOf } from '../client/client.ts'
import { aborted } from '../failures.ts'
import { classOf } from '../request/api-request.ts'
import type { Middleware } from '../request/contract.ts'
import { Scope } from '../scope.ts'
import { defineMiddleware } from './define.ts'
import { byIdentity, keyOf } from './key-of.ts'
import { remember } from './recent.ts'

/** Equal for calls of one class that act for one user, as far as their settings show. */
function turnKey({ call, client, settings }: Call, { headers }: Outgoing): string {
  const {
    state,
    use,
    perAttempt,
    fetch,
    id,
    baseUrl,
    headers: common,
  } = '~sender' in client ? senderOf(client).settings : settings
  const credentials = [settings.auth, headers.authorization, headers.cookie]
  return keyOf(classOf(call), credentials, common, byIdentity(state), use, perAttempt, fetch, id, baseUrl)
}

/** The newest call of one user and class. */
interface Turn {
  order: number
  /** Absent once the call has settled. The order stays, for an older call that is still on its way here. */
  end?: (() => void) | undefined
}

function replaced({ target }: Call): Error {
  return aborted(new DOMException('A newer request replaced this one.', 'AbortError'), target)
}

/** A new request aborts the same user's unfinished one of the same class, an open stream included. */
/* @__NO_SIDE_EFFECTS__ */
export function latest(): Middleware {
  const turns = new Map<string, Turn>()
  /** For each call, the scope that a newer one aborts. A retry or a reconnection goes on in it. */
  const guards = new WeakMap<Scope, Scope>()

  function takeTurn(call: Call, outgoing: Outgoing): Scope {
    const guard = new Scope()
    guards.set(call.scope, guard)
    const turn: Turn = { order: call.order, end: () => guard.abort(replaced(call)) }
    call.scope.defer(() => (turn.end = undefined))

    const key = turnKey(call, outgoing)
    const rival = turns.get(key)
    const isNewest = !rival || rival.order < turn.order
    if (isNewest) remember(turns, key, turn)
    const older = isNewest ? rival : turn
    older?.end?.()
    return guard
  }

  return defineMiddleware(async function latestOnly(outgoing, next, call) {
    const guard = guards.get(call.scope) ?? takeTurn(call, outgoing)
    // While the request is out, only that is aborted, so that outer middleware can catch the error.
    const request = new Scope(outgoing.scope)
    let unfinished = request
    guard.onAbort((reason) => unfinished.abort(reason))
    try {
      return await request.race(() => next({ ...outgoing, scope: request }))
    } finally {
      unfinished = call.scope
    }
  })
}
