// The one way of refreshing a session. A call that is denied waits for the newest refresh of its credential, unless
// that had ended before the call was sent, or was overdue when the call began. Then it starts one.
import { nextMoment, noteWrite } from '../../call/order.ts'
import type { Call } from '../../call/step.ts'
import type { Client } from '../../request/contract.ts'
import type { Scope } from '../../scope.ts'
import { remember } from '../recent.ts'
import type { Owner } from './owner.ts'
import { failureFor } from './refresh-failure.ts'
import type { SessionOptions } from './session-options.ts'
import { takeLock } from './web-lock.ts'

/** A call whose reply says that its session has expired. */
export interface Denied {
  readonly call: Call
  readonly owner: Owner
  readonly response: Response
  /** From `nextMoment`. */
  readonly sentAt: number
  /** False once the call has no more use for a refresh. */
  isWaiting(): boolean
}

/** The work of a refresh. It runs inside the lock, and gives what shows whose session it has renewed. */
type Renew = (refresh: Refresh) => Promise<string | undefined>

export interface Refresh {
  /** The credential that expired. No two people have the same. */
  readonly key: string
  readonly account: string | undefined
  /** A call that begins after this time gives the refresh up. */
  dueBy: number
  readonly limit: number
  /** From `nextMoment`, and `Infinity` while it runs. */
  endedAt: number
  /** One that was given up ends with none. */
  outcome?: { result?: string | undefined; error?: unknown } | undefined
  /** For a token's: an empty store is no sign-out, so its result is sent all the same. */
  outlastsStore?: boolean
  end(outcome?: Refresh['outcome']): void
  wait(): Promise<void>
}

/** How long a refresh may take, where no option gives it longer. */
export const REFRESH_MS = 30_000

export const isRunning = ({ endedAt }: Refresh): boolean => endedAt === Infinity

function answers({ outcome, endedAt, account }: Refresh, { call, owner, sentAt }: Denied): boolean {
  if (!outcome || (account && owner.account && account !== owner.account)) return false
  // A failure counts for the whole call, so that no retry runs the refresh again.
  return endedAt > ('error' in outcome ? call.order : sentAt)
}

export class Refreshes {
  readonly options: SessionOptions
  /** The calls that a user's `refresh` has sent. Only those before its first `await` can be told. */
  readonly ownCalls = new WeakSet<Scope>()
  /** The most calls that were open at once. Each may still need a refresh that has ended, so as many more are remembered. */
  mostCalls = 0
  #openCalls = 0
  readonly #newest = new Map<string, Refresh>()
  #isInsideRefresh = false

  constructor(options: SessionOptions) {
    this.options = options
  }

  noteCall(call: Scope): void {
    if (this.#isInsideRefresh) this.ownCalls.add(call)
  }

  /** Counts a call as open, or with -1 as ended. */
  count(change: 1 | -1): void {
    this.mostCalls = Math.max(this.mostCalls, (this.#openCalls += change))
  }

  /** Calls a user's `refresh`. Its client reports nothing, because each call that waits does. */
  run<T>(refresh: (client: Client) => T, { client }: Call, run: Refresh): T {
    // The wait for a lock is not held against it.
    run.dueBy = Date.now() + run.limit
    this.#isInsideRefresh = true
    try {
      return refresh(client.with({ auth: false, onError: false }))
    } finally {
      this.#isInsideRefresh = false
    }
  }

  /** The result of the refresh that answers a call. It starts one if there is none. */
  async join(key: string, denied: Denied, renew: Renew): Promise<string | undefined> {
    while (denied.isWaiting() && denied.owner.isSignedIn()) {
      const refresh = this.ready(key, denied) ?? this.#start(key, denied, renew)
      if (isRunning(refresh)) await refresh.wait()
      if (!answers(refresh, denied)) continue
      if ('error' in refresh.outcome!) throw failureFor(denied.call, denied.response, refresh.outcome.error)
      return refresh.outcome!.result
    }
    return undefined
  }

  /** The refresh that `join` would take, if it need not start one. */
  ready(key: string, denied: Denied): Refresh | undefined {
    const last = this.#newest.get(key)
    return last && (isRunning(last) ? denied.call.startedAt <= last.dueBy : answers(last, denied))
      ? last
      : undefined
  }

  /** The running refreshes that a call may wait for. */
  underWay({ startedAt }: Call): Refresh[] {
    return [...this.#newest.values()].filter((refresh) => isRunning(refresh) && startedAt <= refresh.dueBy)
  }

  /** Whether a refresh with no account has given this result since a call began. */
  hasRestored(result: string | null | undefined, { order }: Call): boolean {
    const gaveIt = ({ account, endedAt, outcome }: Refresh) =>
      !account && endedAt > order && outcome?.result === result
    return !!result && [...this.#newest.values()].some(gaveIt)
  }

  #start(key: string, { call, owner: { account } }: Denied, renew: Renew): Refresh {
    const { lock, refreshTimeout = Math.max(call.settings.timeout || 0, REFRESH_MS) } = this.options
    const limit = refreshTimeout || Infinity
    this.#newest.get(key)?.end()
    const turn = lock ? takeLock(lock, account ?? key, limit) : undefined
    const refresh: Refresh = {
      key,
      account,
      dueBy: Date.now() + limit,
      limit,
      endedAt: Infinity,
      end(outcome) {
        if (!isRunning(refresh)) return
        turn?.free()
        Object.assign(refresh, { outcome, endedAt: nextMoment() })
      },
      // `done` never rejects by itself. workerd rejects it once the request that began the refresh has ended.
      wait: () => done.catch(() => refresh.end()),
    }
    remember(this.#newest, key, refresh, this.mostCalls)
    const done = Promise.resolve(turn?.granted)
      .then(() => renew(refresh))
      .then(
        // A read that left with the old session is not to be shared with those that follow.
        (result) => (noteWrite(), refresh.end({ result })),
        (error: unknown) => refresh.end({ error }),
      )
    return refresh
  }
}
