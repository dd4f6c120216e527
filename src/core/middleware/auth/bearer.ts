import { isPromise } from '../../awaitable.ts'
import type { Outgoing, Owner, Reply } from '../../call/step.ts'
import { aFunction, aString, checkOptions } from '../../check-options.ts'
import { ownerLeft } from '../../failures.ts'
import type { Middleware } from '../../request/contract.ts'
import type { Scope } from '../../scope.ts'
import { defineMiddleware } from '../define.ts'
import { withSecretHeader } from './credential.ts'
import type { SecretSource } from './credential.ts'
import { refreshes } from './refreshes.ts'
import type { RefreshOptions } from './refreshes.ts'
import { waitForToken } from './wait-for-token.ts'

/** Without `account`, all calls are taken to be one person's. */
const ANYONE: Owner = { account: undefined, isSignedIn: () => true }

/**
 * For `auth`: sends `Authorization: Bearer …`. On 401, `refresh` runs once for all calls that used
 * the stale token, and each is replayed once.
 *
 * @example auth: bearer(() => session.token, { refresh: (client) => session.renew(client) })
 */
/* @__NO_SIDE_EFFECTS__ */
export function bearer(source: SecretSource, options: RefreshOptions = {}): Middleware {
  checkOptions('bearer', options, { refresh: aFunction, save: aFunction, account: aFunction, lock: aString })
  const { refresh, account } = options
  const known = refreshes(source, options)
  const owners = new WeakMap<Scope, Owner>()

  /** Whoever was signed in when this first saw the call: at `send`, unless a user's middleware wraps `bearer`. */
  function ownerOf(scope: Scope): Owner {
    if (!account) return ANYONE
    if (!owners.has(scope)) {
      const signedIn = account() ?? undefined
      owners.set(scope, { account: signedIn, isSignedIn: () => (account() ?? undefined) === signedIn })
    }
    return owners.get(scope)!
  }

  function begin(scope: Scope): void {
    ownerOf(scope)
    known.noteCall(scope)
  }

  return defineMiddleware(async function bearerAuth(outgoing, next, call) {
    const owner = ownerOf(call.scope)

    function sendWith(token: string | undefined): Promise<Reply> {
      if (!owner.isSignedIn()) throw ownerLeft(call.target)
      const signed: Outgoing = token
        ? withSecretHeader(outgoing, 'authorization', `Bearer ${token}`, call.target)
        : outgoing
      if (!account) return next(signed)
      // The account has just been checked. Only a request that later middleware holds back is checked again.
      let isHeldBack = false
      const reply = next({
        ...signed,
        owner: { ...owner, isSignedIn: () => !isHeldBack || owner.isSignedIn() },
      })
      isHeldBack = true
      return reply
    }

    if (!owner.isSignedIn()) throw ownerLeft(call.target)
    const reading = known.currentToken()
    const token = isPromise(reading) ? await reading : reading
    const reply = await sendWith(token)
    if (reply.response.status !== 401 || !refresh || !owner.isSignedIn()) return reply

    // The 401 may yet become the call's error, so its attempt must not time out during the wait.
    reply.scope.stopTimers()
    const renewed = await waitForToken(known, { token, owner, call, reply, scope: outgoing.scope })
    if (!renewed || !call.replayable || !owner.isSignedIn()) return reply
    reply.scope.close()
    return sendWith(renewed)
  }, begin)
}
