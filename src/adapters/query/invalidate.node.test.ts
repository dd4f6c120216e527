// Versions of TanStack Query differ in what a cancelled fetch gives to those who await it.
import { createServer } from 'node:http'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { byCursor, requestGroup, typed } from 'request-group'
import { infiniteQueryOptions, mutationOptions, queryOptions } from 'request-group/query'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { endpoint } from '../../../e2e/support/index.ts'
import { listen } from '../../../e2e/support/listen.ts'
import { installOnDemand } from '../../../scripts/on-demand.js'

const List = endpoint({ path: '/list', query: typed(), response: typed() })
const Save = endpoint({ method: 'POST', path: '/save', response: typed() })

describe.each(['5.89.0', '5.104.0', 'pinned'])('TanStack Query %s', (version) => {
  let core
  beforeAll(async () => {
    if (version === 'pinned') return void (core = await import('@tanstack/query-core'))
    const folder = await installOnDemand('@tanstack/query-core', version)
    core = await import(pathToFileURL(join(folder, 'build/modern/index.js')).href)
  }, 300_000)

  /** A read gives the number of writes before it, once the test lets it. */
  async function setUp() {
    let writes = 0
    const reads = []
    const server = await listen(
      createServer((request, response) => {
        response.setHeader('content-type', 'application/json')
        if (request.method === 'POST') return response.end(`${++writes}`)
        const body = JSON.stringify({ writes })
        reads.push((status = 200) => response.writeHead(status).end(body))
      }),
    )
    onTestFinished(server.close)
    const api = requestGroup({ baseUrl: server.origin }, [List, Save])
    const client = new core.QueryClient({ defaultOptions: { queries: { retry: false, staleTime: 60_000 } } })
    const sent = (count) => expect.poll(() => reads.length).toBe(count)
    const save = () =>
      new core.MutationObserver(client, mutationOptions(api, Save, { invalidates: [List] })).mutate()
    const plain = queryOptions(api, new List())
    const infinite = infiniteQueryOptions(
      api,
      new List(),
      byCursor('after', () => null),
    )
    return { client, reads, sent, save, plain, infinite }
  }

  const writesIn = (data) => (data.pages?.[0] ?? data).writes

  const loaders = {
    fetchQuery: ({ client, plain }) => client.fetchQuery(plain),
    ensureQueryData: ({ client, plain }) => client.ensureQueryData(plain),
    prefetchQuery: ({ client, plain }) =>
      client.prefetchQuery(plain).then(() => client.getQueryData(plain.queryKey) ?? client.fetchQuery(plain)),
    fetchInfiniteQuery: ({ client, infinite }) => client.fetchInfiniteQuery(infinite),
    // As React does, it suspends again while there is no data.
    async suspense({ client, plain }) {
      const { data } = await new core.QueryObserver(client, plain).fetchOptimistic(plain)
      return data ?? loaders.suspense({ client, plain })
    },
  }

  describe.each(Object.keys(loaders))('%s, twice', (name) => {
    test.each([
      [1, 'oldest'],
      [1, 'newest'],
      [2, 'oldest'],
      [2, 'newest'],
    ])('and %i writes, with the %s reply first', async (writes, first) => {
      const app = await setUp()
      const { client, reads, sent, save } = app
      const loaded = Promise.all([loaders[name](app), loaders[name](app)])
      await sent(1)
      for (let write = 1; write <= writes; write++) await Promise.all([save(), sent(write + 1)])
      const later = loaders[name](app)
      for (const reply of first === 'oldest' ? reads : reads.toReversed()) reply()

      expect((await loaded).map(writesIn)).toEqual([expect.any(Number), expect.any(Number)])
      expect(writesIn(await later)).toBe(writes)
      const { state } = client.getQueryCache().getAll()[0]
      expect([writesIn(state.data), state.fetchStatus, reads.length]).toEqual([writes, 'idle', writes + 1])
    })
  })

  test.each([undefined, { writes: -1 }])(
    'a query on screen with %o keeps no old reply',
    async (initialData) => {
      const { client, reads, sent, save, plain } = await setUp()
      const options = { ...plain, initialData, staleTime: 0 }
      const observer = new core.QueryObserver(client, options)
      onTestFinished(observer.subscribe(() => {}))
      const loaded = Promise.all([client.fetchQuery(options), client.fetchQuery(options)])
      await sent(1)
      const shownAfterSave = save().then(() => observer.getCurrentResult().data)
      await sent(2)
      reads[0]()
      if (version !== 'pinned') await loaded
      expect(observer.getCurrentResult()).toMatchObject({ data: initialData, isFetching: true })
      reads[1]()
      expect([await shownAfterSave, (await loaded).length, reads.length]).toEqual([{ writes: 1 }, 2, 2])
    },
  )

  test('an old fetch that fails leaves the new data as it is', async () => {
    const { client, reads, sent, save, plain } = await setUp()
    const loaded = client.fetchQuery(plain).catch(() => {})
    await sent(1)
    await Promise.all([save(), sent(2)])
    reads[1]()
    await client.fetchQuery(plain)
    reads[0](500)
    await loaded
    expect(client.getQueryState(plain.queryKey)).toMatchObject({ status: 'success', data: { writes: 1 } })
  })

  // 5.104 has no way to end a fetch early without failing those who joined it.
  test.for(version === '5.104.0' ? [] : [version])(
    'on %s, those who wait get the new reply, though the old one never comes',
    async () => {
      const { client, reads, sent, save, plain } = await setUp()
      const loaded = Promise.all([client.fetchQuery(plain), client.fetchQuery(plain)])
      await sent(1)
      await Promise.all([save(), sent(2)])
      reads[1]()
      expect(await loaded).toEqual([{ writes: 1 }, { writes: 1 }])
    },
  )
})
