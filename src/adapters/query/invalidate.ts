// Brings the cache up to date after a write.
import type { Query, QueryClient } from '@tanstack/query-core'
import type { QueryFilter } from './query-filter.ts'
import { isRestartable, outdate } from './restart.ts'

const isFetching = (query: Query): boolean => query.state.fetchStatus === 'fetching'

/** Whether the last attempt got a 4xx that a retry will not change, such as the 404 of what was just deleted. */
function isRefused({ state }: Query): boolean {
  const { status = 0 } = (state.fetchFailureReason ?? {}) as { status?: number }
  return status >= 400 && status < 500 && status !== 408 && status !== 429
}

/** A fetch that is given up puts back the state from its start, when the data still counted as fresh. */
function keepInvalidated(client: QueryClient, query: Query): () => void {
  return client.getQueryCache().subscribe((event) => {
    const isPutBack = event.type === 'updated' && event.action.type === 'setState'
    if (event.query === query && isPutBack && query.state.fetchStatus === 'idle') query.invalidate()
  })
}

/** Restarts the requests of a fetch that began before the write. Where that cannot renew it all, another follows it. */
async function renew(client: QueryClient, query: Query): Promise<void> {
  // A fetch of one more page keeps the cached ones.
  const canRestart = isRestartable(query) && !query.state.fetchMeta?.fetchMore
  const progress = outdate(client, query)
  const stopWatching = keepInvalidated(client, query)
  try {
    await query.promise
    if (canRestart && !progress.isOutdated) return
  } catch (error) {
    const isCancelled = query.state.error !== error
    if (isCancelled || (canRestart && progress.isResent)) return
  } finally {
    stopWatching()
  }
  query.invalidate()
  // What a server streamed may have no `queryFn` here yet.
  if (typeof query.options.queryFn === 'function') await query.fetch().catch(() => {})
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
  for (const query of stale) if (query.state.fetchStatus !== 'idle') void renew(client, query)
  // The write may have mended what was refused before it.
  const earlierFailures = new Set(stale.map((query) => query.state.fetchFailureReason))
  void client.invalidateQueries({ predicate }, { cancelRefetch: false })

  const awaited = stale.filter((query) => query.isActive())
  const isDone = (query: Query): boolean =>
    !isFetching(query) ||
    cache.get(query.queryHash) !== query ||
    (isRefused(query) && !earlierFailures.has(query.state.fetchFailureReason))
  await new Promise<void>((resolve) => {
    // A microtask later, the fetch that follows an outdated one has begun.
    const stopWatching = cache.subscribe(() => queueMicrotask(check))
    function check(): void {
      if (!awaited.every(isDone)) return
      stopWatching()
      resolve()
    }
    check()
  })
}
