// Lets tabs take turns at the stored state. A Web Lock is not enough, because what one tab writes to `localStorage` may
// reach the next after the lock does. So a writer also holds a lock whose name has its revision, and the next tab waits
// until it can read that one.

/** How long a write is announced. Storage catches up within milliseconds, and a page that holds a lock cannot be frozen. */
const ANNOUNCED_MS = 2000

/** Resolves at the next change of storage from another tab, or once `name` is no longer announced. */
function nextChange(locks: LockManager, name: string): Promise<void> {
  const waiting = new AbortController()
  return new Promise<void>((resolve) => {
    addEventListener('storage', () => resolve(), { signal: waiting.signal })
    locks.request(name, { signal: waiting.signal }, resolve.bind(undefined, undefined)).catch(() => {})
  }).finally(() => waiting.abort())
}

export function takingTurns(key: string, storedRevision: () => number): <T>(work: () => T) => T | Promise<T> {
  const prefix = `${key} revision `
  let own: { name: string; release(): void } | undefined

  async function catchUp(locks: LockManager): Promise<void> {
    for (;;) {
      const { held = [] } = await locks.query()
      const isUnread = (name = ''): boolean =>
        name !== own?.name && name.startsWith(prefix) && Number(name.slice(prefix.length)) > storedRevision()
      // An announcement is shared. A tab that has waited for one holds its name for a moment too.
      const unread = held.find(({ name, mode }) => mode === 'shared' && isUnread(name))
      if (!unread) return
      await nextChange(locks, unread.name!)
    }
  }

  /** Resolves once other tabs can see it. */
  function announce(locks: LockManager, name: string): Promise<void> {
    own?.release()
    return new Promise((done) => {
      const hold = () =>
        new Promise<void>((release) => {
          own = { name, release }
          // Unlike `setTimeout`, this is no timer that a test's fake clock stops.
          AbortSignal.timeout(ANNOUNCED_MS).addEventListener('abort', () => release())
          done()
        })
      locks.request(name, { mode: 'shared' }, hold).catch(() => done())
    })
  }

  return <T>(work: () => T): T | Promise<T> => {
    const locks = globalThis.document && globalThis.navigator?.locks
    if (!locks) return work()
    let hasBegun = false
    // In a list, so that the lock does not wait for a reply that is still being made.
    async function turn(): Promise<[T]> {
      hasBegun = true
      await catchUp(locks)
      const before = storedRevision()
      try {
        return [work()]
      } finally {
        if (storedRevision() > before) await announce(locks, prefix + storedRevision())
      }
    }
    // A sandboxed frame has locks, and refuses them.
    return locks.request(key, turn).then(
      async (result) => (await result)[0],
      (error: unknown) => (hasBegun ? Promise.reject(error) : work()),
    )
  }
}
