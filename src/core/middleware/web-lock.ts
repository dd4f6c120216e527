/** What one tab writes to storage reaches the others a little after the lock would. */
const HANDOVER_MS = 100

/**
 * Waits for a Web Lock, and gives the function that frees it. The caller does its work itself, because a
 * lock's callback may run in the async context of another visitor. Where there are no locks, it does nothing.
 */
export function takeLock(name: string): Promise<() => void> {
  return new Promise((granted) => {
    const goWithout = (): void => granted(() => {})
    const hold = () => new Promise((free) => granted(() => void setTimeout(free, HANDOVER_MS)))
    const locks = globalThis.navigator?.locks
    // A sandboxed frame has locks, and refuses them.
    if (locks) locks.request(name, hold).catch(goWithout)
    else goWithout()
  })
}
