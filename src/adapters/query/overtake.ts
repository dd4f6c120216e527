// Older versions of TanStack Query fail all but the first of those who await a cancelled fetch. There, a fetch
// that a write has made stale runs on for them, and is kept out of the cache.
import type { Query, QueryCache, QueryClient } from '@tanstack/query-core'

const cancelsSafely = new WeakMap<object, Promise<boolean>>()

/** Tries it on a client of its own. */
async function joinerSurvivesCancel(Client: new () => QueryClient): Promise<boolean> {
  const client = new Client()
  const query = client.getQueryCache().build(client, {
    queryKey: [],
    queryFn: async () => true,
    networkMode: 'always',
    gcTime: Infinity,
  })
  query.fetch().catch(() => {})
  const joined = query.fetch().catch(() => false)
  void query.cancel({ silent: true })
  await query.fetch()
  return joined
}

/** Whether all who await a cancelled fetch get the result of the next. */
export function canCancel(client: QueryClient): Promise<boolean> {
  // An app's subclass may need arguments.
  let Client = client.constructor as new () => QueryClient
  while (Object.getPrototypeOf(Client).prototype) Client = Object.getPrototypeOf(Client)
  if (!cancelsSafely.has(Client)) cancelsSafely.set(Client, joinerSurvivesCancel(Client))
  return cancelsSafely.get(Client)!
}

/** For each query, how many overtaken fetches still run, and the last offer of data by any fetch. */
const overtaken = new WeakMap<Query, { count: number; offer?: { isDropped: boolean } }>()

/** Drops the data of the running fetch. Data does not say which fetch it is from, so each waits a microtask. */
function dropData(query: Query): void {
  const fetches = overtaken.get(query) ?? { count: 0 }
  overtaken.set(query, fetches)
  if (fetches.count++ === 0) {
    const setData = query.setData.bind(query)
    query.setData = (data, options) => {
      if (options) return setData(data, options)
      const offer = { isDropped: false }
      fetches.offer = offer
      queueMicrotask(() => offer.isDropped || setData(data))
      return data
    }
  }
  function end(): void {
    if (--fetches.count === 0) Reflect.deleteProperty(query, 'setData')
  }
  query.promise?.then(() => {
    if (fetches.offer) fetches.offer.isDropped = true
    end()
  }, end)
}

/** Takes back the failure of the running fetch, before anyone who awaits it goes on. */
function dropFailure(query: Query, cache: QueryCache): void {
  let previous = query.state
  let beforeError: Query['state'] | undefined
  const stopWatching = cache.subscribe((event) => {
    if (event.query !== query || event.type !== 'updated') return
    const { type } = event.action
    if (type === 'error') beforeError = previous
    // Only an overtaken fetch can retry while its query is at rest.
    if (previous.fetchStatus === 'idle' && ['failed', 'pause', 'continue'].includes(type))
      query.setState(previous)
    previous = query.state
  })
  query.promise?.then(stopWatching, () => {
    stopWatching()
    if (beforeError) query.setState(beforeError)
  })
}

/** Starts a new fetch, and lets the old one run on for those who await it. */
export function overtake(query: Query, cache: QueryCache): void {
  const old = query.promise as { resolve?: (data: unknown) => void } | undefined
  dropData(query)
  dropFailure(query, cache)
  query.setState({ fetchStatus: 'idle' })
  // Some versions let the old fetch be ended with the new data.
  query.fetch().then(
    (data) => old?.resolve?.(data),
    () => {},
  )
}
