import { isPromise } from '../awaitable.ts'
import type { Reply } from '../call/step.ts'
import { aFunction, aString, checkOptions } from '../check-options.ts'
import { ApiError, HttpError } from '../errors.ts'
import type { Client, Middleware } from '../request/contract.ts'
import { within } from '../scope.ts'
import { readSecret, withSecretHeader } from './credential.ts'
import type { SecretSource } from './credential.ts'
import { defineMiddleware } from './define.ts'
import { refreshes } from './refreshes.ts'
import type { Refresh } from './refreshes.ts'
import { takeLock } from './web-lock.ts'

interface BearerOptions {
  /** Resolves to the new token. `client` is the calling client with `auth` off. */
  refresh?: (client: Client) => string | Promise<string>
  /** Says who is signed in. If that changes during a call, the call is not replayed. */
  account?: () => string | null | undefined
  /** The name of a Web Lock to refresh under, so that tabs take turns. */
  lock?: string
}

/** A call that got 401. */
interface Denied {
  token: string | undefined
  sentAt: number
  client: Client
  isSameAccount(): boolean
  /** The result of a refresh. It rejects when the call is aborted, or out of patience. */
  waitFor(refresh: Refresh): Promise<string | undefined>
}

class OutOfPatience extends Error {}

/**
 * A call that began during a refresh may be that refresh's own, and would wait for itself. So its wait has a
 * limit, which is short where the refresh is its likely origin.
 */
function patience({ startedAt, settledInAt = Infinity }: Refresh, sentAt: number, timeout: number | false) {
  if (sentAt < startedAt) return false
  return sentAt < settledInAt ? 1000 : timeout || 30_000
}

/** The calls that share a refresh are of other classes, whose types promise other bodies. */
function asUndeclared(error: unknown): unknown {
  if (!(error instanceof ApiError)) return error
  const { method, url, status, headers, body } = error
  return new HttpError(`status ${status}`, { method, url, status, headers, body, cause: error })
}

/**
 * For `auth`: sends `Authorization: Bearer …`. On 401, `refresh` runs once for all calls that used
 * the stale token, and each is replayed once.
 *
 * @example auth: bearer(() => session.token, { refresh: (client) => session.renew(client) })
 */
/* @__NO_SIDE_EFFECTS__ */
export function bearer(source: SecretSource, options: BearerOptions = {}): Middleware {
  checkOptions('bearer', options, { refresh: aFunction, account: aFunction, lock: aString })
  const { refresh, account, lock } = options
  const known = refreshes()
  const currentToken = async (): Promise<string | undefined> => known.standIn(await readSecret(source))

  function startRefresh({ token, client, isSameAccount }: Denied): Refresh {
    return known.start(token, async () => {
      const unlock = lock && (await takeLock(lock))
      try {
        // Another tab may have refreshed, or signed out, while this one waited for the lock.
        if (unlock && (await currentToken()) !== token) return undefined
        const fresh = await refresh!(client.with({ auth: false }))
        if (typeof fresh !== 'string') throw new TypeError('bearer: refresh must give a string')
        return isSameAccount() ? fresh : undefined
      } catch (error) {
        throw asUndeclared(error)
      } finally {
        if (unlock) unlock()
      }
    })
  }

  async function renewToken(denied: Denied): Promise<string | undefined> {
    let token = await currentToken()
    const own = known.find(denied.token, denied.sentAt)
    if (own ? token : token === denied.token) {
      await denied.waitFor(own ?? startRefresh(denied))
      token = await currentToken()
    }
    // The new token may be stale already.
    const later = token && known.find(token)
    return later ? denied.waitFor(later).then(currentToken) : token
  }

  /** Nothing shows whose refresh is under way, so its result is never borrowed. */
  async function obtainToken(denied: Denied): Promise<string | undefined> {
    for (let others = known.underWay(); ; others = [known.find(undefined)!]) {
      for (const other of others)
        await denied.waitFor({ ...other, result: other.result.catch(() => undefined) })
      const token = await currentToken()
      if (token || !denied.isSameAccount()) return token
      if (!known.find(undefined)) break
    }
    const fresh = await denied.waitFor(startRefresh(denied))
    return (await currentToken()) ?? fresh
  }

  return defineMiddleware(async function bearerAuth(
    outgoing,
    next,
    { client, replayable, settings, target },
  ) {
    const sendWith = (token: string | undefined): Promise<Reply> =>
      next(token ? withSecretHeader(outgoing, 'authorization', `Bearer ${token}`, target) : outgoing)

    const signedIn = account?.()
    const given = readSecret(source)
    const token = known.standIn(isPromise(given) ? await given : given)
    const sentAt = known.now()
    const reply = await sendWith(token)
    const isSameAccount = (): boolean => account?.() === signedIn
    if (reply.response.status !== 401 || !refresh || !isSameAccount()) return reply

    function waitFor(awaited: Refresh): Promise<string | undefined> {
      const limit = patience(awaited, sentAt, settings.timeout)
      return within(
        outgoing.scope,
        limit,
        () => new OutOfPatience(),
        () => awaited.result,
      )
    }

    // The 401 may become the call's error, and the wait is no fault of its attempt.
    reply.scope.stopTimers()
    let renewed
    try {
      renewed = await (token ? renewToken : obtainToken)({ token, sentAt, client, isSameAccount, waitFor })
    } catch (error) {
      if (error instanceof OutOfPatience) return reply
      reply.scope.close()
      throw error
    }
    if (!renewed || !replayable || !isSameAccount()) return reply
    reply.scope.close()
    return sendWith(renewed)
  })
}
