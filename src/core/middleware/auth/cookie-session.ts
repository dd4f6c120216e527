import { nextMoment } from '../../call/order.ts'
import type { Call } from '../../call/step.ts'
import { checkOptions } from '../../check-options.ts'
import type { Client, Middleware } from '../../request/contract.ts'
import { defineMiddleware } from '../define.ts'
import type { DescribedMiddleware } from '../define.ts'
import { announceRefresh, hasRefreshedSince } from './other-tabs.ts'
import { owners } from './owner.ts'
import type { Owner } from './owner.ts'
import { isRunning, Refreshes } from './refreshes.ts'
import type { Denied, Refresh } from './refreshes.ts'
import { replayIfExpired } from './replay.ts'
import { SESSION_RULES } from './session-options.ts'
import type { SessionOptions } from './session-options.ts'
import { hasTabs } from './web-lock.ts'

interface CookieSessionOptions extends SessionOptions {
  /** Asks the server for a new cookie, and fails if it refuses. `client` is the calling client with `auth` and `onError` off. */
  refresh: (client: Client) => unknown
}

/**
 * For `auth`, where the session is an `HttpOnly` cookie. On 401, `refresh` runs once for all calls that were sent
 * before it ended, and each is replayed once. One instance is one person's.
 *
 * @example auth: cookieSession({ refresh: (client) => client.send(new Refresh()), lock: 'session' })
 */
/* @__NO_SIDE_EFFECTS__ */
export function cookieSession(options: CookieSessionOptions): Middleware {
  checkOptions('cookieSession', Object(options), SESSION_RULES)
  if (!options?.refresh) throw new TypeError('cookieSession: refresh must be a function')
  const { refresh, account } = options
  // A server has no tabs, and its visitors must not hear of each other's refreshes.
  const lock = hasTabs() ? options.lock : undefined
  const refreshes = new Refreshes({ ...options, lock })
  const ownerOf = owners(account)

  /** Gives the account that the refresh has signed in. */
  async function renew({ call, owner }: Denied, sentOn: number, run: Refresh): Promise<string | undefined> {
    if (lock && (await hasRefreshedSince(lock, sentOn))) return account?.() ?? undefined
    if (owner.hasLeft() || !isRunning(run)) return undefined
    const isUnchanged = owner.isSignedIn()
    await refreshes.run(refresh, call, run)
    if (lock) await announceRefresh(lock)
    return (isUnchanged && account?.()) || undefined
  }

  /** A call with no account is claimed by the one whose cookie it first leaves with, or that a refresh signs in. */
  function settleOwner(owner: Owner, call: Call): void {
    if (!owner.account && (!owner.firstAttempt || refreshes.hasRestored(account?.(), call))) owner.claim()
  }

  const middleware = defineMiddleware(
    async function cookieAuth(outgoing, next, call) {
      const owner = ownerOf(call.scope)
      const send = () => owner.send(outgoing, next, call)
      settleOwner(owner, call)
      // Tabs share the clock, but not the count of moments.
      const [sentAt, sentOn] = [nextMoment(), Date.now()]
      const reply = await send()

      return replayIfExpired(refreshes, { outgoing, reply, call, owner, sentAt }, async (denied) => {
        await refreshes.join('cookie', denied, (run) => renew(denied, sentOn, run))
        settleOwner(owner, call)
        return send
      })
    },
    (scope) => (ownerOf(scope), refreshes.noteCall(scope)),
  )
  return Object.assign(middleware, { usesCookie: true }) satisfies DescribedMiddleware
}
