import { MAX_DELAY_MS } from '../../scope.ts'

/** What one tab writes to storage reaches the others a little after the lock would. */
const HANDOVER_MS = 100

export const hasTabs = (): boolean => !!globalThis.location

/**
 * Asks for a Web Lock. The caller does its work itself, because a lock's callback may run in the async context of
 * another visitor. Where there are no locks, it is granted at once. It is held for at most `limit` milliseconds, since
 * no other tab could give up a refresh that never ends.
 *
 * A browser's tabs are one person's. A server has no tabs and many visitors, so there each `holder` has a lock.
 */
export function takeLock(
  name: string,
  holder: string,
  limit: number,
): { granted: Promise<void>; free(): void } {
  let release: () => void
  const freed = new Promise<void>((resolve) => (release = resolve))
  const granted = new Promise<void>((grant) => {
    function hold(): Promise<void> {
      grant()
      const timer = limit <= MAX_DELAY_MS ? setTimeout(release, limit) : undefined
      return freed.then(() => clearTimeout(timer))
    }
    const locks = globalThis.navigator?.locks
    // A sandboxed frame has locks, and refuses them.
    if (locks) locks.request(hasTabs() ? name : `${name} ${holder}`, hold).catch(() => grant())
    else grant()
  })
  return { granted, free: () => void (hasTabs() ? setTimeout(release, HANDOVER_MS) : release()) }
}
