import { aFunction, checkOptions } from '../check-options.ts'
import type { Client } from '../client/client.ts'
import type { Middleware } from '../client/middleware.ts'
import { discard } from '../client/read-body.ts'
import { race, startWatch } from '../client/watch.ts'
import { ApiError, HttpError } from '../errors.ts'
import { readSecret, setSecretHeader } from './credential.ts'
import type { Secret, SecretSource } from './credential.ts'
import { defineMiddleware } from './define.ts'

interface BearerOptions {
  /** Resolves to the new token. `client` is the calling client with `auth` off. */
  refresh?: (client: Client) => string | Promise<string>
}

/** The life of one token. All calls sent in a round share its refresh, even those whose 401 comes late. */
interface Round {
  refreshed?: Promise<void>
  /** True until the task that started the refresh ends. */
  starting?: boolean
}

/**
 * For `auth`: sends `Authorization: Bearer …`. On 401, `refresh` runs once for all calls that used
 * the stale token, and each is replayed once.
 *
 * @example auth: bearer(() => session.token, { refresh: (client) => client.send(new Refresh()) })
 */
/* @__NO_SIDE_EFFECTS__ */
export function bearer(source: SecretSource, options: BearerOptions = {}): Middleware {
  checkOptions('bearer', options, { refresh: aFunction })
  const { refresh } = options
  let round: Round = {}
  let replaced: { stale: Secret; fresh: string } | undefined

  /** The refreshed token stands in until the source gives something new, as after a sign-out. */
  async function currentToken(): Promise<Secret> {
    const given = await readSecret(source)
    if (given !== replaced?.stale) replaced = undefined
    return replaced?.fresh ?? given
  }

  async function runRefresh(ending: Round, client: Client): Promise<void> {
    ending.starting = true
    const timer = setTimeout(() => (ending.starting = false))
    try {
      const stale = await readSecret(source)
      const fresh = await refresh!(client.with({ auth: false }))
      if (typeof fresh !== 'string') throw new TypeError('bearer: refresh must give a string')
      replaced = { stale, fresh }
    } catch (error) {
      // The waiting calls are of other classes, whose types promise other bodies.
      if (!(error instanceof ApiError)) throw error
      const { method, url, status, headers, body } = error
      throw new HttpError(`status ${status}`, { method, url, status, headers, body, cause: error })
    } finally {
      clearTimeout(timer)
      round = {}
    }
  }

  return defineMiddleware(async function bearerAuth(request, next, { client, replayable, settings, target }) {
    function sendWith(token: Secret): Promise<Response> {
      if (token) setSecretHeader(request, 'authorization', `Bearer ${token}`, target)
      return next(request)
    }

    const used = await currentToken()
    const own = round
    // A call that starts during a refresh may be that refresh's own, and would wait for itself. So its
    // wait has a limit, which is short where the refresh is its likely origin.
    const patience = own.refreshed && (own.starting ? 1000 : settings.timeout || 30_000)
    const response = await sendWith(used)
    if (response.status !== 401 || !refresh) return response

    if ((await currentToken()) === used) own.refreshed ??= runRefresh(own, client)
    const watch = startWatch(target, request.signal, patience)
    try {
      // A later round may be under way too, which makes this one's token stale already.
      await race(watch, async () => own.refreshed?.then(() => round.refreshed))
    } catch (error) {
      if (watch.signal.reason?.kind === 'timeout') return response
      discard(response.body)
      throw error
    } finally {
      watch.release()
    }

    if (!replayable) return response
    discard(response.body)
    return sendWith(await currentToken())
  })
}
