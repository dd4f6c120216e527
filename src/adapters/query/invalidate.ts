// Brings the cache up to date after a write.
import type { Query, QueryCache, QueryClient } from '@tanstack/query-core'
import { canCancel, overtake } from './overtake.ts'
import type { QueryFilter } from './query-filter.ts'

const isFetching = (query: Query): boolean => query.state.fetchStatus === 'fetching'

/** Whether the last attempt got a 4xx that a retry will not change, such as the 404 of what was just deleted. */
function isRefused({ state }: Query): boolean {
  const { status = 0 } = (state.fetchFailureReason ?? {}) as { status?: number }
  return status >= 400 && status < 500 && status !== 408 && status !== 429
}

/** A fetch that began before the write would have its reply taken for a fresh one. */
function restart(query: Query, cache: QueryCache, mayCancel: boolean): void {
  // First, since a fetch that is given up puts back the state from its start.
  query.invalidate()
  if (typeof query.options.queryFn !== 'function') {
    // A server is streaming it, and nothing here can fetch it yet.
    query.promise?.then(
      () => query.invalidate(),
      () => {},
    )
  } else if (mayCancel) {
    void query.cancel({ silent: true })
    query.fetch().catch(() => {})
  } else {
    overtake(query, cache)
  }
}

/** Resolves once each active query has refetched, failed or been refused. One that two filters match is fetched once. */
export async function invalidate(client: QueryClient, filters: Partial<QueryFilter>[]): Promise<void> {
  const predicate = (query: Query): boolean =>
    filters.some(
      (filter) =>
        (filter.queryKey ?? []).every((part, index) => query.queryKey[index] === part) &&
        (filter.predicate?.(query) ?? true),
    )
  const cache = client.getQueryCache()
  const mayCancel = !cache.findAll({ predicate }).some(isFetching) || (await canCancel(client))
  const stale = cache.findAll({ predicate })
  // TanStack Query itself restarts only an active query that has data, and does so with a cancel.
  const restarted = new Set(
    stale.filter(
      (query) => isFetching(query) && !(mayCancel && query.isActive() && query.state.data !== undefined),
    ),
  )
  for (const query of restarted) restart(query, cache, mayCancel)
  const refetched = Promise.all([
    client.invalidateQueries({ predicate: (query) => predicate(query) && !restarted.has(query) }),
    restarted.size > 0 &&
      client.invalidateQueries({ predicate: (query) => restarted.has(query) }, { cancelRefetch: false }),
  ])

  const awaited = stale.filter((query) => query.isActive())
  let stopWatching: (() => void) | undefined
  const onlyRefusalsLeft = new Promise<void>((resolve) => {
    function check(): void {
      if (awaited.every((query) => !isFetching(query) || isRefused(query))) resolve()
    }
    // By then the failure of an overtaken fetch has been taken back.
    stopWatching = cache.subscribe(() => queueMicrotask(check))
  })
  await Promise.race([refetched, onlyRefusalsLeft]).finally(stopWatching)
}
