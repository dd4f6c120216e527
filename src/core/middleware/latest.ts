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
  const { state, use, perAttempt, fetch, id, baseUrl, headers: common } = senderOf(client).settings
  const credentials = [settings.auth, headers.authorization, headers.cookie]
  return keyOf(classOf(call), credentials, common, byIdentity(state), use, perAttempt, fetch, id, baseUrl)
}

/** A new request aborts the same user's unfinished one of the same class, an open stream included. */
/* @__NO_SIDE_EFFECTS__ */
export function latest(): Middleware {
  const turns = new Map<string, () => void>()
  const started = new WeakSet<Scope>()

  return defineMiddleware(async function latestOnly(outgoing, next, call) {
    // A call that passes again, for a retry or a reconnection, goes on with the turn that it has.
    if (started.has(call.scope)) return next(outgoing)
    started.add(call.scope)

    const scope = new Scope(outgoing.scope)
    // While the request is out, only that is aborted, so that outer middleware can catch the error.
    let unfinished = scope
    const newer = (): Error => new DOMException('A newer request replaced this one.', 'AbortError')
    const endTurn = () => unfinished.abort(aborted(newer(), call.target))

    const key = turnKey(call, outgoing)
    turns.get(key)?.()
    // Bounded, because nothing says when the body of a `sendRaw` has ended.
    remember(turns, key, endTurn)
    call.scope.defer(() => turns.get(key) === endTurn && turns.delete(key))
    try {
      return await scope.race(() => next({ ...outgoing, scope }))
    } finally {
      unfinished = call.scope
    }
  })
}
