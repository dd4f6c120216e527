// The one way of refreshing a session. A call that is denied waits for the newest refresh of its credential, unless
// that had ended before the call was sent, or was overdue when the call began. Then it starts one.
import { nextMoment } from '../../call/order.ts'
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
  readonly dueBy: number
  /** From `nextMoment`, and `Infinity` while it runs. */
  endedAt: number
  /** One that was given up ends with none. */
  outcome?: { result?: string | undefined; error?: unknown } | undefined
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
  readonly #newest = new Map<string, Refresh>()
  #isInsideRefresh = false

  constructor(options: SessionOptions) {
    this.options = options
  }

  noteCall(call: Scope): void {
    if (this.#isInsideRefresh) this.ownCalls.add(call)
  }

  /** Calls a user's `refresh`. Its client reports nothing, because each call that waits does. */
  run<T>(refresh: (client: Client) => T, { client }: Call): T {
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
      const last = this.#newest.get(key)
      if (last && last.dueBy < denied.call.startedAt) last.end()
      const refresh =
        last && (isRunning(last) || answers(last, denied)) ? last : this.#start(key, denied, renew)
      if (isRunning(refresh)) await refresh.wait()
      if (!answers(refresh, denied)) continue
      if ('error' in refresh.outcome!) throw failureFor(denied.call, denied.response, refresh.outcome.error)
      return refresh.outcome!.result
    }
    return undefined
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
    const turn = lock ? takeLock(lock, account ?? key) : undefined
    const refresh: Refresh = {
      key,
      account,
      dueBy: Date.now() + (refreshTimeout || Infinity),
      endedAt: Infinity,
      end(outcome) {
        if (!isRunning(refresh)) return
        turn?.free()
        Object.assign(refresh, { outcome, endedAt: nextMoment() })
      },
      // `done` never rejects by itself. workerd rejects it once the request that began the refresh has ended.
      wait: () => done.catch(() => refresh.end()),
    }
    remember(this.#newest, key, refresh)
    const done = Promise.resolve(turn?.granted)
      .then(() => renew(refresh))
      .then(
        (result) => refresh.end({ result }),
        (error: unknown) => refresh.end({ error }),
      )
    return refresh
  }
}
