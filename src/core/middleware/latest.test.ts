import { bearer, fixed, latest, stream, typed } from 'request-group'
import { expect, test } from 'vitest'
import { endpoint, failure, request, serve, sleep } from '../../../e2e/support/index.ts'

const Search = endpoint({ response: typed() })

test.each([
  ['waiting for its reply', { delay: 10_000 }],
  ['backing off', { status: 503 }],
])('a new request aborts one of its class that is %s', async (_, first) => {
  const server = await serve(first, { json: 2 })
  const api = server.api.with({ use: [latest()], retry: fixed({ delay: 30_000 }) })
  const older = api.trySend(new Search())
  await expect.poll(server.count).toBe(1)
  expect(await api.send(new Search())).toBe(2)
  expect((await older).error.kind).toBe('abort')
  await server.expectClosed()
})

test('another class is left alone', async () => {
  const api = (await serve({ json: 1 })).api.with({ use: [latest()] })
  expect(await Promise.all([api.send(new Search()), api.send(request({ response: typed() }))])).toEqual([
    1, 1,
  ])
})

test('the caller’s own signal still works', async () => {
  const server = await serve({ delay: 10_000 })
  const controller = new AbortController()
  const sending = failure(server.api.send(new Search(), { use: [latest()], signal: controller.signal }))
  await expect.poll(server.count).toBe(1)
  controller.abort('why')
  expect((await sending).cause).toBe('why')
  await server.expectClosed()
})

test('an open stream counts as unfinished', async () => {
  const Watch = endpoint({ response: stream() })
  const server = await serve({ body: 'a', end: 'stall' }, { body: 'b' })
  const api = server.api.with({ use: [latest()] })
  const older = (await api.send(new Watch())).getReader()
  expect(await new Response(await api.send(new Watch())).text()).toBe('b')
  expect((await failure(older.read())).kind).toBe('abort')
  await server.expectClosed()
})

test.each([
  ['auth', (name) => ({ auth: bearer(name) }), true],
  ['headers', (name) => ({ headers: { 'x-user': name } }), true],
  ['state', (name) => ({ state: { name } }), true],
  ['only a timeout', (name) => ({ timeout: name.length * 5000 }), false],
])('two clients that differ in %s are two users, or not', async (_, settingsOf, areTwo) => {
  const api = (await serve({ json: 1, delay: 50 })).api.with({ use: [latest()] })
  const search = (name) => api.with(settingsOf(name)).trySend(new Search())
  expect(await Promise.all([search('ann'), search('bo')])).toMatchObject([{ ok: areTwo }, { ok: true }])
})

test.each([0, 300])('the order is that of the calls to send, with a reply after %i ms', async (delay) => {
  const server = await serve({ json: 'newer', delay })
  const pauses = [150, 0]
  const api = server.api.with({
    use: [latest()],
    headers: { a: () => sleep(pauses.shift()).then(() => 'a') },
  })
  const results = await Promise.all([api.trySend(new Search()), api.trySend(new Search())])
  expect(results).toMatchObject([{ error: { kind: 'abort' } }, { data: 'newer' }])
  expect(await server.count()).toBe(1)
})
