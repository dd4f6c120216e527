// Runs `bearer`'s refreshes, and remembers them. Each is filed under what went stale, so no two people share one.
import { andThen } from '../../awaitable.ts'
import type { Awaitable } from '../../awaitable.ts'
import { nextMoment } from '../../call/order.ts'
import type { Call, Owner } from '../../call/step.ts'
import { ApiError, HttpError } from '../../errors.ts'
import type { Client } from '../../request/contract.ts'
import type { Scope } from '../../scope.ts'
import { asFinal } from '../../transient.ts'
import { remember } from '../recent.ts'
import { readSecret } from './credential.ts'
import type { SecretSource } from './credential.ts'
import { takeLock } from './web-lock.ts'

export interface RefreshOptions {
  /** Resolves to the new token. `client` is the calling client with `auth` and `onError` off: the calls that wait report its failure. */
  refresh?: (client: Client) => string | Promise<string>
  /** Stores the new token. It runs inside the lock, and only if the same account is still signed in. */
  save?: (token: string) => unknown
  /** Says who is signed in. Once that has changed, nothing more of a call is sent. */
  account?: () => string | null | undefined
  /** The name of a Web Lock to refresh under, so that tabs take turns. */
  lock?: string
}

/** A call that got 401. */
export interface Denied {
  /** What it sent. */
  readonly token: string | undefined
  readonly owner: Owner
  readonly call: Call
}

export interface Refresh {
  /** An `abandoned` one is taken to have died, and the next call that needs it starts another. */
  state: 'running' | 'succeeded' | 'failed' | 'abandoned'
  /** Once it has succeeded: the new token, unless that proved needless or its owner has left. */
  fresh?: string | undefined
  /** Once it has failed. */
  error?: unknown
  /** From `nextMoment`. */
  endedAt: number
  readonly stale: string | undefined
  readonly account: string | undefined
  /** A call that begins after this time no longer waits for it. */
  readonly deadline: number
  /** Resolves when it is no longer running. */
  wait(): Promise<void>
  abandon(): void
}

/** How long a refresh may take, where no `timeout` gives it longer. */
export const REFRESH_MS = 30_000

/** A call with no token shares a refresh only with its account, because nothing else shows whose it is. */
function keyOf({ token, owner: { account }, call }: Denied): string {
  if (token) return `token ${token}`
  return account === undefined ? `call ${call.order}` : `account ${account}`
}

/** The calls that share a refresh are of other classes, whose types promise other bodies. */
function asUndeclared(error: unknown): unknown {
  if (!(error instanceof ApiError)) return error
  const { method, url, status, headers, body } = error
  return new HttpError(`status ${status}`, { method, url, status, headers, body, cause: error })
}

export type Refreshes = ReturnType<typeof refreshes>

export function refreshes(source: SecretSource, { refresh, save, account, lock }: RefreshOptions) {
  const running = new Map<string, Refresh>()
  const ended = new Map<string, Refresh>()
  /** The token to send in place of each stale one, for a token function that never learns of a refresh. */
  const successors = new Map<string, string>()
  const sentByRefresh = new WeakSet<Scope>()
  let isInsideRefresh = false

  const currentToken = (): Awaitable<string | undefined> =>
    andThen(readSecret(source), (token) => (token ? (successors.get(token) ?? token) : undefined))

  function succeed(stale: string, fresh: string): void {
    const older = [...successors.keys()].filter((token) => successors.get(token) === stale)
    for (const token of [...older, stale]) remember(successors, token, fresh)
    successors.delete(fresh)
  }

  function callRefresh(client: Client): string | Promise<string> {
    isInsideRefresh = true
    try {
      return refresh!(client.with({ auth: false, onError: false }))
    } finally {
      isInsideRefresh = false
    }
  }

  async function renew({ token: stale, owner, call }: Denied, entry: Refresh): Promise<string | undefined> {
    const isAbandoned = (): boolean => entry.state === 'abandoned'
    // While this tab waited for the lock, another may have refreshed, signed out or signed in.
    if (lock && (await currentToken()) !== stale) return undefined
    if (!owner.isSignedIn() || isAbandoned()) return undefined
    const fresh = await callRefresh(call.client)
    if (typeof fresh !== 'string') throw new TypeError('bearer: refresh must give a string')

    // With no `account`, only a change of token shows that somebody has signed in or out.
    const isOutdated = save && !account && ![stale, fresh].includes(await currentToken())
    const isOvertaken = isAbandoned() && successors.has(stale!)
    if (isOutdated || isOvertaken || !owner.isSignedIn()) return undefined
    if (stale) succeed(stale, fresh)
    await save?.(fresh)
    return fresh
  }

  function start(denied: Denied): Refresh {
    const key = keyOf(denied)
    const turn = lock ? takeLock(lock, denied.owner.account ?? denied.token) : undefined

    function end(outcome: Partial<Refresh>): void {
      turn?.free()
      if (entry.state !== 'running') return
      Object.assign(entry, outcome, { endedAt: nextMoment() })
      running.delete(key)
      if (outcome.state !== 'abandoned') remember(ended, key, entry)
    }

    const entry: Refresh = {
      state: 'running',
      endedAt: Infinity,
      stale: denied.token,
      account: denied.owner.account,
      deadline: Date.now() + Math.max(denied.call.settings.timeout || 0, REFRESH_MS),
      // `done` never rejects by itself. workerd rejects it once the request that began the refresh has ended.
      wait: () => done.catch(entry.abandon),
      abandon: () => end({ state: 'abandoned' }),
    }
    running.set(key, entry)
    const done = Promise.resolve(turn?.granted)
      .then(() => renew(denied, entry))
      .then(
        (fresh) => end({ state: 'succeeded', fresh }),
        (error) => end({ state: 'failed', error: asFinal(asUndeclared(error)) }),
      )
    return entry
  }

  /** The refreshes that are under way, as far as this call may wait for them. */
  function underWay({ startedAt }: Call): Refresh[] {
    return [...running.values()].filter(({ deadline }) => startedAt <= deadline)
  }

  return {
    currentToken,
    underWay,
    /** Notes whether `refresh` itself sends a call. Only what it sends before its first `await` can be told. */
    noteCall: (scope: Scope): void => void (isInsideRefresh && sentByRefresh.add(scope)),
    isSentByRefresh: ({ scope }: Call): boolean => sentByRefresh.has(scope),

    /** The refresh that answers a 401. One that has ended since the call began still does, so no retry runs it again. */
    refreshFor(denied: Denied): Refresh {
      const key = keyOf(denied)
      const last = ended.get(key)
      const current = running.get(key)
      if (current && denied.call.startedAt <= current.deadline) return current
      current?.abandon()
      return last && last.endedAt > denied.call.order ? last : start(denied)
    },
  }
}
