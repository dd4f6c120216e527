import {
  dehydrate,
  hashKey,
  hydrate,
  InfiniteQueryObserver,
  MutationObserver,
  QueryClient,
  QueryObserver,
  skipToken,
} from '@tanstack/query-core'
import { byCursor, byLink, byUrl, createClient, ndjson, text, typed } from 'request-group'
import { infiniteQueryOptions, mutationOptions, queryKey, queryOptions } from 'request-group/query'
import { expect, test } from 'vitest'
import { endpoint, failure, request, serve } from '../../../e2e/support/index.ts'

const Get = endpoint({ path: '/users/{id}', query: typed(), response: typed(), errors: { 404: typed() } })
const List = endpoint({ path: '/users', query: typed(), response: typed() })
const get = (id, query?) => new Get({ params: { id }, query })
const newClient = () =>
  new QueryClient({ defaultOptions: { queries: { retry: false, staleTime: Infinity } } })

test('a query gives the reply once, null for none, and the typed error', async () => {
  const server = await serve({ json: 'Ada' }, { status: 204 }, { status: 404, json: 'gone' })
  const client = newClient()
  const fetch = (call) => client.fetchQuery(queryOptions(server.api, call))
  expect([await fetch(get(1)), await fetch(get('1', {})), await fetch(get(2))]).toEqual(['Ada', 'Ada', null])
  expect(await failure(fetch(get(3)))).toMatchObject({ kind: 'api', body: 'gone' })
})

test.each([
  ['a query', (api) => queryOptions(api, get(1)), 'prefetchQuery'],
  ['an infinite query', (api) => infiniteQueryOptions(api, new List(), byLink()), 'prefetchInfiniteQuery'],
])('cancelling %s closes its connection', async (_, optionsFor, method) => {
  const server = await serve({ delay: 60_000 })
  const client = newClient()
  void client[method](optionsFor(server.api))
  await expect.poll(server.count).toBe(1)
  await client.cancelQueries()
  await server.expectClosed()
})

test('a key holds no class name, ignores the order of keys, and tells inputs apart', () => {
  const api = createClient({ baseUrl: '/api' })
  expect(queryKey(api, get(1, { b: 1n, a: new Date(0), c: undefined }))).toEqual([
    '/api',
    'GET /users/{id}',
    '{"params":{"id":"1"},"query":{"a":"1970-01-01T00:00:00.000Z","b":"1n"}}',
  ])
  const bodies = [
    1,
    '1',
    [1],
    new URLSearchParams('a=1'),
    new URLSearchParams('a=2'),
    Uint8Array.of(1, 2),
    null,
    undefined,
  ]
  expect(new Set(bodies.map((body) => queryKey(api, request({}, { body }))[2])).size).toBe(bodies.length)
  expect(() => queryKey(api, request({}, { body: { file: new Blob() } }))).toThrow('"file" is a Blob')
})

test('keys differ between APIs, and a resolver needs an id', () => {
  const idOf = (group, settings?) => queryOptions(createClient(group), get(1), settings).queryKey[0]
  expect([idOf({}), idOf({ baseUrl: '/a' }), idOf({ baseUrl: '/a' }, { baseUrl: '/b' })]).toEqual([
    '/',
    '/a',
    '/b',
  ])
  expect(idOf({ baseUrl: () => '/a', id: 'shop' })).toBe('shop')
  expect(() => idOf({ baseUrl: () => '/a' })).toThrow('the id setting')
})

test('one request, a class or an API can be invalidated, and nothing else with it', async () => {
  const api = createClient({ baseUrl: '/a' })
  const all = [get(1), get(1, { full: true }), get(2), new List()].map((call) => queryOptions(api, call))
  all.push(infiniteQueryOptions(api, new List(), byLink()), queryOptions(api.with({ baseUrl: '/b' }), get(1)))
  async function staleAfter(subject) {
    const client = newClient()
    for (const options of all) client.setQueryData(options.queryKey, 1)
    await client.invalidateQueries({ queryKey: queryKey(api, subject) })
    return all.map((options) => Number(client.getQueryState(options.queryKey).isInvalidated)).join('')
  }
  expect(await Promise.all([get(1), Get, new List(), undefined].map(staleAfter))).toEqual([
    '100000',
    '111000',
    '000110',
    '111110',
  ])
})

test('a stream is refused', () => {
  expect(() => queryOptions(createClient(), request({ response: ndjson(typed()) }))).toThrow(
    'cannot be cached',
  )
})

test('a mutation takes the constructor’s arguments', async () => {
  const server = await serve({ json: 'made' })
  const Put = endpoint({ method: 'PUT', path: '/{id}', body: typed(), response: typed() })
  class Rename extends Put {
    constructor(id, name) {
      super({ params: { id }, body: name })
    }
  }
  const mutate = (Class, input) =>
    new MutationObserver(newClient(), mutationOptions(server.api, Class)).mutate(input)
  expect(await mutate(Put, { params: { id: 1 }, body: 'a' })).toBe('made')
  await mutate(Rename, [2, 'b'])
  expect(await server.received()).toMatchObject([
    { url: '/1', body: '"a"' },
    { url: '/2', body: '"b"' },
  ])
})

const page = (next) => ({ json: { next }, headers: next ? { link: `<?cursor=${next}>; rel=next` } : {} })

test.each([
  ['byLink', byLink()],
  ['byCursor', byCursor('cursor', (reply) => reply.next)],
  ['byUrl', byUrl(({ next }) => next && `?cursor=${next}`)],
  ['a function', ({ next }) => next && new List({ query: { cursor: next } })],
])('an infinite query with %s survives hydration, refetches, and stops at a repeat', async (_, next) => {
  const server = await serve(page('a'), page('b'), page(null), page('c'), page('c'))
  const options = () => infiniteQueryOptions(server.api, new List(), next)
  const rendering = newClient()
  await rendering.prefetchInfiniteQuery({ ...options(), pages: 2 })

  const client = newClient()
  hydrate(client, JSON.parse(JSON.stringify(dehydrate(rendering))))
  const observer = new InfiniteQueryObserver(client, options())
  const { data, hasNextPage } = await observer.fetchNextPage()
  expect([data.pages, hasNextPage]).toEqual([[{ next: 'a' }, { next: 'b' }, { next: null }], false])

  expect((await observer.refetch()).error.message).toContain('already fetched')
  const sent = (await server.received()).map(({ url }) => url.replace('/users', ''))
  expect(sent).toEqual(['', '?cursor=a', '?cursor=b', '', '?cursor=c'])
})

test('with skipToken a query waits, and runs once it has its request', async () => {
  const server = await serve({ json: 'Ada' })
  const client = newClient()
  const plain = new QueryObserver(client, queryOptions(server.api, skipToken))
  const infinite = new InfiniteQueryObserver(client, infiniteQueryOptions(server.api, skipToken, byLink()))
  for (const observer of [plain, infinite]) observer.subscribe(() => {})
  expect(client.isFetching()).toBe(0)
  plain.setOptions(queryOptions(server.api, get(1)))
  await expect.poll(() => plain.getCurrentResult().data).toBe('Ada')
  expect(await server.count()).toBe(1)
})

test('requests of different classes differ as values, even twins, and those of one class do not', () => {
  const input = { params: { id: 1 } }
  const others = [{ path: '/posts/{id}' }, { ...Get, method: 'PUT' }, { ...Get }].map((statics) =>
    request(statics, input),
  )
  for (const other of others) {
    expect(other).not.toEqual(new Get(input))
    expect(hashKey([other])).not.toBe(hashKey([new Get(input)]))
  }
  expect(hashKey([new Get(input)])).toBe(hashKey([new Get(input)]))
})

test.each([
  ['JSON', typed()],
  ['text', text()],
])('options that are made once give no visitor another’s cursor, with pages of %s', async (_, response) => {
  const server = await serve(page('ann'), page('bob'), page('bob2'), page(null))
  const options = {
    ...infiniteQueryOptions(server.api, request({ response }), byLink()),
    staleTime: Infinity,
  }
  const [ann, bob] = [newClient(), newClient()]
  await ann.prefetchInfiniteQuery(options)
  await bob.prefetchInfiniteQuery({ ...options, pages: 2 })
  const stored = JSON.stringify(dehydrate(ann))
  expect([stored.includes('bob'), JSON.stringify(dehydrate(bob)).includes('ann')]).toEqual([false, false])
  expect(options.initialPageParam).toEqual({})

  const browser = newClient()
  hydrate(browser, JSON.parse(stored))
  await new InfiniteQueryObserver(browser, options).fetchNextPage()
  expect((await server.received()).map(({ url }) => url)).toEqual(['/', '/', '/?cursor=bob', '/?cursor=ann'])
})
