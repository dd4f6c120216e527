// Brings the cache up to date after a write.
import type { Query, QueryClient } from '@tanstack/query-core'
import { canCancel } from './can-cancel.ts'
import type { QueryFilter } from './query-filter.ts'
import { isRestartable, outdate } from './restart.ts'

const isFetching = (query: Query): boolean => query.state.fetchStatus === 'fetching'

/** Whether the last attempt got a 4xx that a retry will not change, such as the 404 of what was just deleted. */
function isRefused({ state }: Query): boolean {
  const { status = 0 } = (state.fetchFailureReason ?? {}) as { status?: number }
  return status >= 400 && status < 500 && status !== 408 && status !== 429
}

/** TanStack Query restarts only an active query that has data. Any other would take its old reply for a fresh one. */
function restartIfOverlooked(query: Query): void {
  if (query.isActive() && query.state.data !== undefined) return
  // After a silent cancel, whoever awaits the old fetch gets the new one's result.
  void query.cancel({ silent: true })
  query.fetch().catch(() => {})
}

/** A fetch that is given up puts back the state from its start, when the data still counted as fresh. */
function keepInvalidated(client: QueryClient, query: Query): () => void {
  return client.getQueryCache().subscribe((event) => {
    const isPutBack = event.type === 'updated' && event.action.type === 'setState'
    if (event.query === query && isPutBack && query.state.fetchStatus === 'idle') query.invalidate()
  })
}

/** For a fetch that cannot be cancelled: restarts its requests. Where that cannot renew it all, another follows it. */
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
  const isBusy = (query: Query): boolean => query.state.fetchStatus !== 'idle'
  const mayCancel = !cache.findAll({ predicate }).some(isBusy) || (await canCancel(client))
  const stale = cache.findAll({ predicate })
  // The write may have mended what was refused before it.
  const earlierFailures = new Set(stale.map((query) => query.state.fetchFailureReason))
  const isCancellable = (query: Query): boolean =>
    mayCancel && isFetching(query) && typeof query.options.queryFn === 'function'
  const renewed = stale.filter((query) => isBusy(query) && !isCancellable(query))
  stale.filter(isCancellable).forEach(restartIfOverlooked)
  for (const query of renewed) void renew(client, query)
  const refetched = client.invalidateQueries({ predicate }, { cancelRefetch: mayCancel })

  const awaited = stale.filter((query) => query.isActive())
  const isDone = (query: Query): boolean =>
    !isFetching(query) ||
    cache.get(query.queryHash) !== query ||
    (isRefused(query) && !earlierFailures.has(query.state.fetchFailureReason))
  await new Promise<void>((resolve) => {
    // A microtask later, the fetch that follows an outdated one has begun.
    const stopWatching = cache.subscribe(() => queueMicrotask(check))
    function check(): void {
      if (awaited.every(isDone)) end()
    }
    function end(): void {
      stopWatching()
      resolve()
    }
    if (renewed.length === 0) refetched.then(end, end)
    check()
  })
}
