import { MutationObserver, QueryClient, QueryObserver } from '@tanstack/query-core'
import { bearer, byCursor, fixed, requestGroup, typed } from 'request-group'
import { infiniteQueryOptions, mutationOptions, queryFilter, queryOptions } from 'request-group/query'
import { expect, onTestFinished, test, vi } from 'vitest'
import { endpoint, failure, serve } from '../../../e2e/support/index.ts'

const List = endpoint({ path: '/list/{team}', query: typed(), response: typed() })
const Other = endpoint({ path: '/other', response: typed() })
const Save = endpoint({ method: 'POST', body: typed(), response: typed() })
const list = (team, query) => new List({ params: { team }, query })

async function setUp(...replies) {
  const server = await serve(...replies)
  const api = requestGroup(
    { baseUrl: server.url, auth: bearer(async () => 'token'), retry: fixed({ delay: 1 }) },
    [List, Other, Save],
  )
  const client = new QueryClient({ defaultOptions: { queries: { retry: false } } })
  const save = (options) => new MutationObserver(client, options).mutate({ body: { team: 1 } })
  return { server, api, client, save }
}

test('queryFilter matches the plain and infinite queries whose input holds the fields', async () => {
  const { api, client } = await setUp({ json: {} })
  const inputs = [{ tag: 1 }, { tag: '1', page: 2, deep: [1] }, { tag: 12 }, {}]
  for (const query of inputs) await client.fetchQuery(queryOptions(api, list(1, query)))
  await client.fetchInfiniteQuery(
    infiniteQueryOptions(
      api,
      list(2, { tag: 1 }),
      byCursor('after', () => null),
    ),
  )
  await client.fetchQuery(queryOptions(api, new Other()))
  const count = (fields) => client.getQueryCache().findAll(queryFilter(api, List, fields)).length
  expect(
    [undefined, { query: { tag: 1 } }, { params: { team: '2' } }, { query: { deep: [] } }].map(count),
  ).toEqual([5, 3, 1, 0])
  expect(() => count({ tag: 1 })).toThrow('put "tag" under')
})

test('a mutation stays pending until what it invalidates has refetched, once, and survives its failure', async () => {
  const { server, api, client, save } = await setUp(
    { json: 'old' },
    { json: 'saved' },
    { json: 'new', delay: 50 },
    { json: 'saved' },
    { status: 500 },
  )
  const observer = new QueryObserver(client, queryOptions(api, list(1)))
  onTestFinished(observer.subscribe(() => {}))
  await expect.poll(() => observer.getCurrentResult().data).toBe('old')
  const idle = [list(2), new Other()].map((call) => queryOptions(api, call).queryKey)
  for (const key of idle) client.setQueryData(key, 'idle')

  const invalidates = vi.fn((_, { input }) => [
    list(1),
    queryFilter(api, List, { params: input.body }),
    Other,
    false,
  ])
  const onSuccess = vi.fn(() => observer.getCurrentResult().data)
  expect(await save({ ...mutationOptions(api, Save, { invalidates }), onSuccess })).toBe('saved')
  expect([invalidates.mock.calls[0][0], onSuccess.mock.results[0].value, await server.count()]).toEqual([
    'saved',
    'new',
    3,
  ])
  expect(idle.map((key) => client.getQueryState(key).isInvalidated)).toEqual([false, true])
  expect(await save(mutationOptions(api, Save, { invalidates: [List] }))).toBe('saved')
})

test('a mistake in invalidates is named, and the reply is not lost', async () => {
  const { server, api, save } = await setUp({ json: 'saved' })
  expect(() => mutationOptions(api, Save, { invalidates: List.path })).toThrow('takes a list')
  await expect(mutationOptions(api, Save, { invalidates: [List] }).mutationFn({ body: 1 })).rejects.toThrow(
    '5.89',
  )
  expect(await server.count()).toBe(0)
  expect(await failure(save(mutationOptions(api, Save, { invalidates: () => ['list'] })))).toMatchObject({
    message: expect.stringContaining('POST / succeeded, but'),
    reply: 'saved',
  })
})

test('null in a filter matches only the queries with no value there', async () => {
  const { api, client } = await setUp({})
  const queries = [{ parent: null }, { page: 2 }, { parent: 1 }, { parent: 'null' }, { by: { owner: 1 } }]
  queries.forEach((query, index) => client.setQueryData(queryOptions(api, list(1, query)).queryKey, index))
  const matched = (query) =>
    client
      .getQueriesData(queryFilter(api, List, { query }))
      .map(([, index]) => index)
      .join('')
  expect(
    [{ parent: null }, { parent: null, page: 2 }, { parent: undefined }, { by: { owner: null } }].map(
      matched,
    ),
  ).toEqual(['014', '1', '01234', '0123'])
})

test.each([
  ['on screen', true, undefined],
  ['that a loader awaits', false, undefined],
  ['that a loader is renewing', false, 'older'],
])('a write during the load of a list %s gives the new list', async (_, isOnScreen, initialData) => {
  const { server, api, client, save } = await setUp(
    { json: 'old', delay: 60_000 },
    { json: 'saved' },
    { json: 'new' },
  )
  const options = { ...queryOptions(api, list(1)), initialData }
  const loaded = client.fetchQuery(options)
  if (isOnScreen) onTestFinished(new QueryObserver(client, options).subscribe(() => {}))
  await expect.poll(server.count).toBe(1)
  await save(mutationOptions(api, Save, { invalidates: [List] }))
  if (!isOnScreen) await loaded
  expect([client.getQueryData(options.queryKey), await loaded, await server.count()]).toEqual([
    'new',
    'new',
    3,
  ])
})

test.each([
  ['does not wait for the retries of a 404', 404, 60_000, 'old'],
  ['waits for the retries of a 500', 500, 20, 'new'],
])('a write %s', async (_, status, retryDelay, data) => {
  const { api, client, save } = await setUp({ json: 'saved' }, { status }, { json: 'new' })
  const options = { ...queryOptions(api, list(1), { retry: false }), initialData: 'old', staleTime: Infinity }
  onTestFinished(new QueryObserver(client, { ...options, retry: 3, retryDelay }).subscribe(() => {}))
  await save(mutationOptions(api, Save, { invalidates: [List] }))
  expect(client.getQueryData(options.queryKey)).toBe(data)
})
