// Brings the cache up to date after a write.
import type { Query, QueryClient } from '@tanstack/query-core'
import type { QueryFilter } from './query-filter.ts'

const isFetching = (query: Query): boolean => query.state.fetchStatus === 'fetching'

/** Whether the last attempt got a 4xx that a retry will not change, such as the 404 of what was just deleted. */
function isRefused({ state }: Query): boolean {
  const { status = 0 } = (state.fetchFailureReason ?? {}) as { status?: number }
  return status >= 400 && status < 500 && status !== 408 && status !== 429
}

/** TanStack Query restarts only an active query that has data. Any other would take its old reply for a fresh one. */
function restartIfOverlooked(query: Query): void {
  if (!isFetching(query) || (query.isActive() && query.state.data !== undefined)) return
  if (typeof query.options.queryFn === 'function') {
    // After a silent cancel, whoever awaits the old fetch gets the new one's result.
    void query.cancel({ silent: true })
    query.fetch().catch(() => {})
  } else {
    // A server is streaming it, and nothing here can fetch it yet.
    query.promise?.then(
      () => query.invalidate(),
      () => {},
    )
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
  const stale = cache.findAll({ predicate })
  stale.forEach(restartIfOverlooked)
  const refetched = client.invalidateQueries({ predicate })

  const awaited = stale.filter((query) => query.isActive())
  let stopWatching: (() => void) | undefined
  const onlyRefusalsLeft = new Promise<void>((resolve) => {
    stopWatching = cache.subscribe(() => {
      if (awaited.every((query) => !isFetching(query) || isRefused(query))) resolve()
    })
  })
  await Promise.race([refetched, onlyRefusalsLeft]).finally(stopWatching)
}
