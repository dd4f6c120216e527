// What `bearer` remembers. All of it is filed under the token that failed, so no two people share any of it.
import type { Secret } from './credential.ts'
import { remember } from './recent.ts'

export interface Refresh {
  /** The new token, or nothing if the refresh proved needless. */
  readonly result: Promise<string | undefined>
  readonly startedAt: number
  /** The end of the task that started it, once that has come. */
  settledInAt?: number
  endedAt?: number
}

export interface Refreshes {
  /** A moment, for comparing the order of events. */
  now(): number
  /** The token to send in place of this one. */
  standIn(token: Secret): string | undefined
  /** The refresh of a token that is under way, or that has ended since a moment. */
  find(token: string | undefined, since?: number): Refresh | undefined
  underWay(): Refresh[]
  start(token: string | undefined, run: () => Promise<string | undefined>): Refresh
}

export function refreshes(): Refreshes {
  const running = new Map<string | undefined, Refresh>()
  const ended = new Map<string | undefined, Refresh>()
  const standIns = new Map<string, string>()
  let clock = 0

  function replace(stale: string, fresh: string): void {
    // A token function that never learns of a refresh still gives the token before `stale`.
    for (const [given] of [...standIns].filter(([, standIn]) => standIn === stale)) {
      remember(standIns, given, fresh)
    }
    remember(standIns, stale, fresh)
    standIns.delete(fresh)
  }

  return {
    now: () => ++clock,
    standIn: (token) => (token ? (standIns.get(token) ?? token) : undefined),
    find(token, since = Infinity) {
      const last = ended.get(token)
      return running.get(token) ?? (last && last.endedAt! > since ? last : undefined)
    },
    underWay: () => [...running.values()],
    start(token, run) {
      const startedAt = ++clock
      const timer = setTimeout(() => (refresh.settledInAt = ++clock))
      const result = run()
        .then((fresh) => {
          if (token && fresh) replace(token, fresh)
          return fresh
        })
        .finally(() => {
          clearTimeout(timer)
          refresh.endedAt = ++clock
          running.delete(token)
          if (token) remember(ended, token, refresh)
        })
      // Its callers may all have left by the time it fails.
      result.catch(() => {})
      const refresh: Refresh = { result, startedAt }
      running.set(token, refresh)
      return refresh
    },
  }
}
