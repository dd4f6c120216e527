import { isPromise } from '../../awaitable.ts'
import type { Outgoing } from '../../call/step.ts'
import { aFunction, checkOptions } from '../../check-options.ts'
import { ownerLeft } from '../../failures.ts'
import type { Middleware } from '../../request/contract.ts'
import { defineMiddleware } from '../define.ts'
import { withSecretHeader } from './credential.ts'
import type { SecretSource } from './credential.ts'
import { owners } from './owner.ts'
import { Refreshes } from './refreshes.ts'
import { obtainToken, replaceToken, tokenFor } from './renew-token.ts'
import type { BearerOptions } from './renew-token.ts'
import { replayIfExpired } from './replay.ts'
import { SESSION_RULES } from './session-options.ts'
import { Tokens } from './tokens.ts'

/**
 * For `auth`: sends `Authorization: Bearer …`. On 401, `refresh` runs once for all calls that used
 * the stale token, and each is replayed once.
 *
 * @example auth: bearer(() => session.token, { refresh: (client) => session.renew(client) })
 */
/* @__NO_SIDE_EFFECTS__ */
export function bearer(source: SecretSource, options: BearerOptions = {}): Middleware {
  checkOptions('bearer', options, { ...SESSION_RULES, save: aFunction })
  const { refresh, shouldRefresh, account, save } = options
  if (shouldRefresh && !('refresh' in options)) throw new TypeError('bearer: shouldRefresh needs refresh')
  const refreshes = new Refreshes(options)
  const session = { options, refreshes, tokens: new Tokens(source, !!(save ?? account)) }
  const ownerOf = owners(account)

  return defineMiddleware(
    async function bearerAuth(unsigned, next, call) {
      const owner = ownerOf(call.scope)
      const sign = (token: string | undefined): Outgoing =>
        token ? withSecretHeader(unsigned, 'authorization', `Bearer ${token}`, call.target) : unsigned

      if (owner.hasLeft()) throw ownerLeft(call.target)
      refreshes.count(1)
      try {
        const reading = tokenFor(session, { call, owner })
        const token = isPromise(reading) ? await reading : reading
        const outgoing = sign(token)
        const reply = await owner.send(outgoing, next, call, token)
        if (!refresh || (!shouldRefresh && reply.response.status !== 401)) return reply

        const sent = { outgoing, reply, call, owner, sentAt: call.order }
        return await replayIfExpired(refreshes, sent, async (denied) => {
          const renewed = await (token ? replaceToken(session, denied, token) : obtainToken(session, denied))
          return renewed ? () => owner.send(sign(renewed), next, call) : undefined
        })
      } finally {
        refreshes.count(-1)
      }
    },
    (scope) => (ownerOf(scope), refreshes.noteCall(scope)),
  )
}
