// What a call does after its 401: which refresh it waits for, and for how long.
import type { Awaitable } from '../../awaitable.ts'
import type { Reply } from '../../call/step.ts'
import { HttpError, TimeoutError } from '../../errors.ts'
import { within } from '../../scope.ts'
import type { Scope } from '../../scope.ts'
import { REFRESH_MS } from './refreshes.ts'
import type { Denied, Refreshes } from './refreshes.ts'

const FIX = 'if refresh sends through this client, use the client that refresh is given, or pass auth: false'
/** A call that `refresh` itself has sent is probably waiting for itself, so it gives up sooner. */
const OWN_CALL_MS = 5000

interface Waiting extends Denied {
  readonly reply: Reply
  /** Aborts the wait. */
  readonly scope: Scope
}

/** The current token, unless it is somebody else's. */
function tokenOf(known: Refreshes, { owner }: Denied): Awaitable<string | undefined> {
  return owner.isSignedIn() ? known.currentToken() : undefined
}

/** The result of the refresh that answers this 401. It starts one if there is none. */
async function refreshed(
  known: Refreshes,
  denied: Denied,
  isWanted: () => boolean,
): Promise<string | undefined> {
  while (isWanted()) {
    const refresh = known.refreshFor(denied)
    if (refresh.state === 'running') await refresh.wait()
    if (refresh.state === 'failed') throw refresh.error
    if (refresh.state === 'succeeded') return refresh.fresh
  }
  return undefined
}

/** For a call whose token was refused. If the token has changed or gone since, there is nothing to refresh. */
async function replaceToken(known: Refreshes, denied: Denied, isWanted: () => boolean) {
  if ((await tokenOf(known, denied)) === denied.token) await refreshed(known, denied, isWanted)
  const token = await tokenOf(known, denied)
  const isStaleAlready = token && known.underWay(denied.call).some(({ stale }) => stale === token)
  if (!isStaleAlready) return token
  await refreshed(known, { ...denied, token }, isWanted)
  return tokenOf(known, denied)
}

/**
 * For a call that had no token. A refresh under way may be this person's, and may store one. It may also be a
 * stranger's, so the call waits for it and asks the token function again, but never takes its result.
 */
async function obtainToken(known: Refreshes, denied: Denied, isWanted: () => boolean) {
  const candidates = () =>
    known.underWay(denied.call).filter(({ account }) => account === denied.owner.account)
  let others = candidates()
  do {
    await Promise.all(others.map((other) => other.wait()))
    const token = await tokenOf(known, denied)
    if (token) return token
    others = candidates().filter(({ stale }) => !stale)
  } while (others.length > 0 && isWanted())
  const fresh = await refreshed(known, denied, isWanted)
  return (await tokenOf(known, denied)) ?? fresh
}

/** The token to replay a call with, if there is one. The whole wait may take as long as the call's `timeout`. */
export async function waitForToken(known: Refreshes, denied: Waiting): Promise<string | undefined> {
  const { call, owner, reply, scope } = denied
  const timeout = call.settings.timeout || REFRESH_MS
  const isOwn = known.isSentByRefresh(call) && timeout > OWN_CALL_MS
  const tooLong = (): Error =>
    isOwn
      ? new HttpError(`status 401 on a call that refresh sent; ${FIX}`, {
          ...call.target,
          status: 401,
          headers: reply.response.headers,
          body: '',
        })
      : new TimeoutError(`timed out after ${timeout} ms, waiting for a token refresh; ${FIX}`, call.target)

  let isWaiting = true
  const isWanted = (): boolean => isWaiting && !call.hasSettled() && owner.isSignedIn()
  try {
    return await within(scope, isOwn ? OWN_CALL_MS : timeout, tooLong, () =>
      (denied.token ? replaceToken : obtainToken)(known, denied, isWanted),
    )
  } catch (error) {
    reply.scope.close()
    throw error
  } finally {
    isWaiting = false
  }
}
