// Sends a query's request again when a write outdates it. This happens inside the `queryFn`, so TanStack Query sees
// one fetch. It is for the versions in which a fetch cannot be cancelled safely.
import type { Query, QueryClient, QueryKey } from '@tanstack/query-core'

export interface FetchContext {
  signal: AbortSignal
  queryKey?: QueryKey
  /** Absent in the oldest supported versions of TanStack Query. */
  client?: QueryClient
}

/** Where a query stands since the last write that outdated it. */
interface Progress {
  readonly running: Set<AbortController>
  /** A request has been sent since. */
  isResent: boolean
  /** The fetch may still give something from before. */
  isOutdated: boolean
}

const progresses = new WeakMap<QueryClient, WeakMap<QueryKey, Progress>>()
const restartables = new WeakSet<object>()

/** A query hands its own key object to each call of its `queryFn`. */
function progressOf(client: QueryClient, queryKey: QueryKey): Progress {
  if (!progresses.has(client)) progresses.set(client, new WeakMap())
  const byKey = progresses.get(client)!
  if (!byKey.has(queryKey)) byKey.set(queryKey, { running: new Set(), isResent: false, isOutdated: false })
  return byKey.get(queryKey)!
}

/** Marks a `queryFn` that reads only through `readAfterWrites`. One that wraps it may read more. */
export function restartable<QueryFn extends object>(queryFn: QueryFn): QueryFn {
  restartables.add(queryFn)
  return queryFn
}

export const isRestartable = (query: Query): boolean => restartables.has(query.options.queryFn as object)

/** Restarts the requests that the query has under way. What it gives is kept up to date. */
export function outdate(client: QueryClient, query: Query): Readonly<Progress> {
  const progress = progressOf(client, query.queryKey)
  progress.isResent = false
  progress.isOutdated = true
  for (const attempt of progress.running) attempt.abort()
  return progress
}

/**
 * Repeats `read` until no write interrupts it.
 *
 * @param renewsAll Whether an outdated fetch holds nothing from before the write once `read` has succeeded.
 */
export async function readAfterWrites<Result>(
  { signal, client, queryKey }: FetchContext,
  read: (signal: AbortSignal, isOutdated: boolean) => Promise<Result>,
  renewsAll = true,
): Promise<Result> {
  if (!client || !queryKey || !signal) return read(signal, false)
  const progress = progressOf(client, queryKey)
  for (;;) {
    const attempt = new AbortController()
    const cancel = (): void => attempt.abort(signal.reason)
    const isInterrupted = (): boolean => attempt.signal.aborted && !signal.aborted
    if (signal.aborted) cancel()
    signal.addEventListener('abort', cancel)
    progress.running.add(attempt)
    progress.isResent = true
    try {
      const result = await read(attempt.signal, progress.isOutdated)
      if (isInterrupted()) continue
      if (renewsAll && !signal.aborted) progress.isOutdated = false
      return result
    } catch (error) {
      if (!isInterrupted()) throw error
    } finally {
      progress.running.delete(attempt)
      signal.removeEventListener('abort', cancel)
    }
  }
}
