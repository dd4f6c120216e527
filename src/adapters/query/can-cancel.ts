// Older versions of TanStack Query, such as 5.104, fail all but the first of those who await a cancelled fetch.
import type { QueryClient } from '@tanstack/query-core'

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
