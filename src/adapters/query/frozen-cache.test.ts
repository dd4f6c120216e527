import { dehydrate, hydrate, InfiniteQueryObserver, QueryClient } from '@tanstack/query-core'
import { freeze, produce } from 'immer'
import { bearer, byCursor, byLink, byUrl, fixed, text, typed } from 'request-group'
import { infiniteQueryOptions } from 'request-group/query'
import { expect, onTestFinished, test } from 'vitest'
import { request, serve } from '../../../e2e/support/index.ts'

const page = (next) => ({ json: { next }, headers: next ? { link: `<?cursor=${next}>; rel=next` } : {} })
const inBody = byUrl(({ next }) => next && `?cursor=${next}`)

async function setUp(next, replies, response = typed()) {
  const server = await serve(...replies)
  const api = server.api.with({ auth: bearer(async () => 'token'), retry: fixed({ delay: 1 }) })
  const options = () => infiniteQueryOptions(api, request({ query: typed(), response }), next)
  const client = new QueryClient({ defaultOptions: { queries: { retry: false, staleTime: Infinity } } })
  const cursors = async () => (await server.received()).map(({ url }) => url.split('=')[1] ?? '-').join('')
  return { client, options, cursors, observer: new InfiniteQueryObserver(client, options()) }
}

test.each([
  ['byUrl', inBody],
  ['byLink', byLink()],
  ['byCursor', byCursor('cursor', (reply) => reply.next)],
])('pages with %s that Immer has edited refetch, and follow the new links', async (_, next) => {
  const replies = [page('a'), page('b'), { status: 503 }, page('c'), page('d'), page(null)]
  const { client, options, observer, cursors } = await setUp(next, replies)
  await observer.refetch()
  await observer.fetchNextPage()
  client.setQueryData(
    options().queryKey,
    produce((draft) => void (draft.pages[0].liked = true)),
  )
  // Structural sharing may have copied what Immer froze.
  freeze(client.getQueryData(options().queryKey), true)
  expect(await observer.refetch()).toMatchObject({
    error: null,
    data: { pages: [{ next: 'c' }, { next: 'd' }] },
  })
  expect((await observer.fetchNextPage()).hasNextPage).toBe(false)
  expect(await cursors()).toBe('-a--cd')
})

test.each([
  ['JSON', typed()],
  ['text', text()],
])(
  'a cache of %s that is frozen at each change keeps its latest link through hydration',
  async (_, response) => {
    const { client, options, observer, cursors } = await setUp(
      byLink(),
      [page('a'), page('b'), page(null)],
      response,
    )
    client.getQueryCache().subscribe(({ query }) => freeze(query.state.data, true))
    expect((await observer.refetch()).hasNextPage).toBe(true)
    await observer.refetch()
    const browser = new QueryClient()
    hydrate(browser, JSON.parse(JSON.stringify(dehydrate(client))))
    await new InfiniteQueryObserver(browser, options()).fetchNextPage()
    expect(await cursors()).toBe('--b')
  },
)

test('a refetch that fails or finds nothing new leaves the data as it was, and the last page ends the list', async () => {
  const replies = [page('a'), page('a'), page(null), page('b'), { status: 400 }, page(null)]
  const { observer } = await setUp(inBody, replies)
  onTestFinished(observer.subscribe(() => {}))
  const first = await observer.refetch()
  expect((await observer.refetch()).data).toBe(first.data)
  const before = JSON.stringify((await observer.fetchNextPage()).data)
  expect(JSON.stringify((await observer.refetch()).data)).toBe(before)
  expect(await observer.refetch()).toMatchObject({ hasNextPage: false, data: { pages: [{ next: null }] } })
})

test('what fetchInfiniteQuery gives can be another cache’s initialData', async () => {
  const { client, options, cursors } = await setUp(byLink(), [page('a'), page(null)])
  const initialData = freeze(structuredClone(await client.fetchInfiniteQuery(options())), true)
  await new InfiniteQueryObserver(new QueryClient(), { ...options(), initialData }).fetchNextPage()
  expect(await cursors()).toBe('-a')
})

test('frozen pages refetch where TanStack Query hands a query no client, as 5.62 does', async () => {
  const { client, options, cursors } = await setUp(byLink(), [page('a'), page('b'), page(null)])
  const queryFn = ({ signal, pageParam }) => options().queryFn({ signal, pageParam })
  const observer = new InfiniteQueryObserver(client, { ...options(), queryFn })
  freeze((await observer.refetch()).data, true)
  await observer.refetch()
  await observer.fetchNextPage()
  expect(await cursors()).toBe('--b')
})
