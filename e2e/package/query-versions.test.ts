// A write during a fetch, on versions of TanStack Query that differ in how they share and cancel one.
import { createServer } from 'node:http'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { byCursor, byLink, requestGroup, typed } from 'request-group'
import { infiniteQueryOptions, mutationOptions, queryOptions } from 'request-group/query'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { endpoint } from '../support/index.ts'
import { listen } from '../support/listen.ts'
import { installOnDemand } from '../../scripts/on-demand.js'

const List = endpoint({ path: '/list', query: typed(), response: typed() })
const Save = endpoint({ method: 'POST', path: '/save', response: typed() })

describe.each(['5.89.0', '5.104.0', 'pinned'])('TanStack Query %s', (version) => {
  let core
  beforeAll(async () => {
    if (version === 'pinned') return void (core = await import('@tanstack/query-core'))
    const folder = await installOnDemand('@tanstack/query-core', version)
    core = await import(pathToFileURL(join(folder, 'build/modern/index.js')).href)
  }, 300_000)

  const cancels = version === 'pinned'

  /** A read gives the number of writes before it, once the test lets it. */
  async function setUp() {
    let writes = 0
    const reads = []
    const urls = []
    const server = await listen(
      createServer((request, response) => {
        response.setHeader('content-type', 'application/json')
        if (request.method === 'POST') return response.end(`${++writes}`)
        const body = JSON.stringify({ writes })
        urls.push(request.url)
        response.setHeader('link', `</list?after=${writes}-${urls.length}>; rel="next"`)
        reads.push((status = 200) => response.writeHead(status).end(body))
      }),
    )
    onTestFinished(server.close)
    const api = requestGroup({ baseUrl: server.origin }, [List, Save])
    const client = new core.QueryClient({ defaultOptions: { queries: { retry: false, staleTime: 60_000 } } })
    const sent = (count) => expect.poll(() => reads.length, { interval: 2, timeout: 10_000 }).toBe(count)
    const save = () =>
      new core.MutationObserver(client, mutationOptions(api, Save, { invalidates: [List] })).mutate()
    const plain = queryOptions(api, new List())
    const infinite = infiniteQueryOptions(
      api,
      new List(),
      byCursor('after', () => null),
    )
    /** Answers the reads from the given one on, each as it comes. */
    async function answer(from, to = from) {
      for (let count = from; count <= to; count++) await sent(count).then(() => reads[count - 1]())
    }
    function show(options, Observer = core.QueryObserver) {
      const observer = new Observer(client, options)
      const hide = observer.subscribe(() => {})
      onTestFinished(hide)
      return { observer, hide }
    }
    const invalidated = ({ queryKey }) =>
      expect.poll(() => client.getQueryState(queryKey).isInvalidated).toBe(true)
    const paged = (next) => infiniteQueryOptions(api, new List(), byCursor('after', next))
    return { api, client, reads, urls, sent, answer, show, invalidated, save, plain, infinite, paged }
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

      expect((await loaded).map(writesIn)).toEqual([writes, writes])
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
      expect(observer.getCurrentResult()).toMatchObject({ data: initialData, isFetching: true })
      reads[1]()
      expect([await shownAfterSave, ...(await loaded)].map(writesIn)).toEqual([1, 1, 1])
      expect(reads.length).toBe(2)
    },
  )

  test('an old fetch that fails leaves the new data as it is', async () => {
    const { client, reads, sent, save, plain } = await setUp()
    const loaded = client.fetchQuery(plain)
    await sent(1)
    await Promise.all([save(), sent(2)])
    reads[1]()
    await client.fetchQuery(plain)
    reads[0](500)
    expect(await loaded).toEqual({ writes: 1 })
    expect(client.getQueryState(plain.queryKey)).toMatchObject({ status: 'success', data: { writes: 1 } })
  })

  test('those who wait get the new reply, though the old one never comes', async () => {
    const { client, sent, answer, save, plain } = await setUp()
    const loaded = Promise.all([client.fetchQuery(plain), client.fetchQuery(plain)])
    await sent(1)
    await Promise.all([save(), answer(2)])
    expect(await loaded).toEqual([{ writes: 1 }, { writes: 1 }])
  })

  test.each([
    ['moves the cursors', ({ writes }) => `at${writes}`, 2],
    ['leaves one page', ({ writes }) => (writes ? null : 'at0'), 1],
  ])('a write between pages that %s renews them all', async (_, next, count) => {
    const { client, urls, sent, answer, save, paged } = await setUp()
    const options = { ...paged(next), pages: 2 }
    const loaded = Promise.all([client.fetchInfiniteQuery(options), client.fetchInfiniteQuery(options)])
    await answer(1)
    await sent(2)
    await Promise.all([save(), answer(3, 2 + count)])
    await loaded
    const { data, isInvalidated, fetchStatus } = client.getQueryState(options.queryKey)
    expect(await loaded).toEqual([data, data])
    expect([data.pages, isInvalidated, fetchStatus]).toEqual([
      Array(count).fill({ writes: 1 }),
      false,
      'idle',
    ])
    expect(urls.slice(2)).toEqual(['/list', '/list?after=at1'].slice(0, count))
    expect(data.pageParams.map(({ fields }) => fields?.input.query.after)).toEqual(
      [undefined, 'at1'].slice(0, count),
    )
  })

  test('pages that are read again keep their new links', async () => {
    const { api, client, urls, sent, answer, show, save } = await setUp()
    const options = { ...infiniteQueryOptions(api, new List(), byLink()), pages: 2 }
    void client.prefetchInfiniteQuery(options)
    const { observer } = show(options, core.InfiniteQueryObserver)
    await answer(1)
    await sent(2)
    await Promise.all([save(), answer(3, 4)])
    await Promise.all([observer.fetchNextPage(), answer(5)])
    expect(urls.slice(2)).toEqual(['/list', '/list?after=1-3', '/list?after=1-4'])
    expect(observer.getCurrentResult().data.pages.map(writesIn)).toEqual([1, 1, 1])
  })

  test('a write while the retry of a later page is paused renews the earlier page too', async () => {
    const { client, reads, sent, answer, save, paged } = await setUp()
    client.mount()
    onTestFinished(() => (client.unmount(), core.focusManager.setFocused(undefined)))
    const options = { ...paged(({ writes }) => `at${writes}`), pages: 2, retry: 1, retryDelay: 0 }
    const loaded = Promise.all([client.fetchInfiniteQuery(options), client.fetchInfiniteQuery(options)])
    await answer(1)
    await sent(2)
    core.focusManager.setFocused(false)
    reads[1](400)
    await expect.poll(() => client.getQueryState(options.queryKey).fetchStatus).toBe('paused')
    await save()
    core.focusManager.setFocused(true)
    await answer(3, 4)
    expect((await loaded).flatMap(({ pages }) => pages.map(writesIn))).toEqual([1, 1, 1, 1])
    expect(client.isFetching()).toBe(0)
  })

  test('a write during fetchNextPage stays pending until every page is new', async () => {
    const { sent, answer, show, save, paged } = await setUp()
    const { observer } = show(
      paged(({ writes }) => `at${writes}`),
      core.InfiniteQueryObserver,
    )
    await Promise.all([observer.refetch(), answer(1)])
    void observer.fetchNextPage()
    await sent(2)
    await Promise.all([save(), cancels ? answer(3) : answer(3, 5)])
    expect(observer.getCurrentResult().data.pages.map(writesIn)).toEqual(cancels ? [1] : [1, 1])
  })

  test('leaving the screen ends a restarted fetch, and its old data stays stale', async () => {
    const { client, sent, show, save, plain } = await setUp()
    const { observer, hide } = show({ ...plain, initialData: { writes: 0 } })
    void observer.refetch()
    await sent(1)
    const saved = save()
    await sent(2)
    hide()
    expect(client.getQueryState(plain.queryKey)).toMatchObject({ isInvalidated: true, fetchStatus: 'idle' })
    await saved
  })

  test.each([undefined, { writes: -1 }])(
    'an own queryFn with %o fails nobody, and is fetched again',
    async (initialData) => {
      const { client, sent, answer, show, invalidated, save, plain } = await setUp()
      const queryFn = ({ signal }) => plain.queryFn({ signal })
      const options = { ...plain, queryFn, initialData, staleTime: 0 }
      const { observer } = show(options)
      const loaded = Promise.all([client.fetchQuery(options), client.fetchQuery(options)])
      await sent(1)
      const shownAfterSave = save().then(() => observer.getCurrentResult().data)
      await invalidated(plain)
      if (!cancels) await answer(1)
      await answer(2)
      expect((await loaded).map(writesIn)).toEqual(cancels ? [1, 1] : [0, 0])
      expect(await shownAfterSave).toEqual({ writes: 1 })
    },
  )

  test.each([true, false])(
    'what a server streams is not kept as fresh (on screen: %s)',
    async (isOnScreen) => {
      const { client, answer, show, invalidated, save, plain } = await setUp()
      const onServer = new core.QueryClient()
      let stream
      void onServer.prefetchQuery({ ...plain, queryFn: () => new Promise((resolve) => (stream = resolve)) })
      core.hydrate(client, core.dehydrate(onServer, { shouldDehydrateQuery: () => true }))
      if (isOnScreen) show(plain)
      const saved = save()
      await invalidated(plain)
      stream({ writes: 0 })
      const isCancelled = cancels && isOnScreen
      await expect
        .poll(() => client.getQueryData(plain.queryKey))
        .toEqual(isCancelled ? undefined : { writes: 0 })
      await Promise.all([saved, isOnScreen && answer(1)])
      expect(client.getQueryState(plain.queryKey)).toMatchObject({
        data: { writes: +isOnScreen },
        isInvalidated: !isOnScreen,
      })
    },
  )
})
