// A page cannot see that an `HttpOnly` cookie has changed, so the tab that refreshes it says so. It holds a second Web
// Lock, whose name has the time. Storage or a message could reach the next tab after its turn has come; a lock cannot.

/** A reply that is slower than this costs one more refresh. A page that holds a lock cannot be frozen. */
const ANNOUNCED_MS = 60_000

const prefixOf = (lock: string): string => `${lock} refreshed at `

export async function hasRefreshedSince(lock: string, time: number): Promise<boolean> {
  const prefix = prefixOf(lock)
  // A sandboxed frame has locks, and refuses them.
  const state = await globalThis.navigator?.locks?.query().catch(() => undefined)
  return !!state?.held?.some(
    ({ name }) => name?.startsWith(prefix) && Number(name.slice(prefix.length)) > time,
  )
}

/** Resolves once other tabs can see it. */
export function announceRefresh(lock: string): Promise<void> {
  const locks = globalThis.navigator?.locks
  return new Promise((done) => {
    const hold = () => (done(), new Promise((release) => setTimeout(release, ANNOUNCED_MS)))
    if (locks) locks.request(prefixOf(lock) + Date.now(), { mode: 'shared' }, hold).catch(() => done())
    else done()
  })
}
