import { bearer, fixed, typed } from 'request-group'
import { expect, onTestFinished, test, vi } from 'vitest'
import { failure, outgoing, request, serve, sleep } from '../../../../e2e/support/index.ts'

const get = request({ response: typed() })
const accepting = (token) => ({ when: { authorization: `Bearer ${token}` }, json: token })
const five = (api) =>
  Promise.all(Array.from({ length: 5 }, (_, n) => api.trySend(request({ path: `/${n}`, response: typed() }))))
// The last 401 comes long after the refresh has ended.
const denials = [
  { status: 401 },
  { status: 401 },
  { status: 401 },
  { status: 401 },
  { status: 401, delay: 200 },
]

test.each([
  ['a string', 'a', 'Bearer a'],
  ['an async function', async () => 'a', 'Bearer a'],
  ['a function with no token', () => null, null],
])('takes %s', async (_, token, header) => {
  expect((await outgoing(get, { auth: bearer(token) })).headers.get('authorization')).toBe(header)
})

test('a token that cannot be a header is refused and not quoted', async () => {
  const error = await failure(outgoing(get, { auth: bearer('sec\nret') }))
  expect(error.kind).toBe('request')
  expect(error.message + error.cause).not.toContain('ret')
})

test('five calls share one refresh, and later calls use its token', async () => {
  const server = await serve(accepting('new'), ...denials)
  const refresh = vi.fn(() => 'new')
  const api = server.api.with({ auth: bearer('old', { refresh }) })
  expect((await five(api)).map(({ data }) => data)).toEqual(Array(5).fill('new'))
  await api.send(get)
  expect(refresh).toHaveBeenCalledOnce()
  expect(await server.count()).toBe(11)
})

test('a second 401 is an error, not a loop', async () => {
  const server = await serve({ status: 401 })
  expect(
    (await failure(server.api.send(get, { auth: bearer('old', { refresh: () => 'new' }) }))).status,
  ).toBe(401)
  expect(await server.count()).toBe(2)
})

test('a failed refresh fails all five, and a later call tries again', async () => {
  const server = await serve(accepting('new'), ...denials)
  const tokens = await serve({ status: 400, json: 'spent' }, { json: 'new' })
  const renew = request({ method: 'POST', response: typed(), errors: { 400: typed() } })
  const api = server.api.with({
    auth: bearer('old', { refresh: (client) => client.sendTo(tokens.url, renew) }),
  })
  const spent = { error: { kind: 'http', status: 400, body: 'spent', cause: { kind: 'api' } } }
  expect(await five(api)).toMatchObject(Array(5).fill(spent))
  expect(await tokens.count()).toBe(1)
  expect((await tokens.last()).headers).not.toHaveProperty('authorization')
  expect(await api.send(get)).toBe('new')
})

test('a call that starts during a refresh joins it', async () => {
  const server = await serve(accepting('new'), { status: 401 })
  const refresh = vi.fn(() => sleep(300).then(() => 'new'))
  const api = server.api.with({ auth: bearer('old', { refresh }) })
  const first = api.send(get)
  await expect.poll(() => refresh.mock.calls.length).toBe(1)
  expect(await Promise.all([first, api.send(get)])).toEqual(['new', 'new'])
  expect(refresh).toHaveBeenCalledOnce()
})

test('a refresh may go through the same client, with auth on', async () => {
  const server = await serve(accepting('new'), { status: 401 }, { json: 'new' })
  const api = server.api.with({ auth: bearer('old', { refresh: () => api.send(get) }) })
  expect(await api.send(get)).toBe('new')
})

test.each([
  ['at once', 0, false],
  ['after other work', 20, 500],
])('such a refresh that gets 401 itself, sent %s, does not deadlock', async (_, pause, timeout) => {
  const refresh = async () => (pause && (await sleep(pause)), api.send(get))
  const api = (await serve({ status: 401 })).api.with({ timeout, auth: bearer('old', { refresh }) })
  expect(await failure(api.send(get))).toBeInstanceOf(Error)
})

test('one caller’s abort leaves the refresh running for the others', async () => {
  const server = await serve(accepting('new'), { status: 401 })
  const controller = new AbortController()
  const refresh = () => (controller.abort(), sleep(50).then(() => 'new'))
  const api = server.api.with({ auth: bearer('old', { refresh }) })
  const results = await Promise.all([api.trySend(get, { signal: controller.signal }), api.trySend(get)])
  expect(results).toMatchObject([{ error: { kind: 'abort' } }, { data: 'new' }])
})

test('a sign-out ends the refreshed token', async () => {
  const server = await serve(accepting('new'), { status: 401 }, { json: 'guest' })
  let stored
  const api = server.api.with({ auth: bearer(() => stored, { refresh: () => (stored = 'new') }) })
  expect(await api.send(get)).toBe('new')
  stored = undefined
  expect(await api.send(get)).toBe('guest')
})

test('a token that was refreshed for an absent one serves only that call', async () => {
  const server = await serve(accepting('new'), { status: 401 }, { json: 'guest' })
  const api = server.api.with({ auth: bearer(() => null, { refresh: () => 'new' }) })
  expect([await api.send(get), await api.send(get)]).toEqual(['new', 'guest'])
})

test.each([
  ['stores the token refreshes once', true, 1],
  ['does not store it refreshes for each call, in turn', false, 5],
])('with no token, a page that %s', async (_, stores, count) => {
  const server = await serve(accepting('new'), { status: 401 })
  let stored
  let busy = false
  const refresh = vi.fn(async () => {
    expect(busy).toBe(false)
    busy = true
    await sleep(30)
    busy = false
    if (stores) stored = 'new'
    return 'new'
  })
  const results = await five(server.api.with({ auth: bearer(() => stored, { refresh }) }))
  expect(results.map(({ data }) => data)).toEqual(Array(5).fill('new'))
  expect(refresh).toHaveBeenCalledTimes(count)
})

test('a token that is never stored can be refreshed again and again', async () => {
  const server = await serve({ status: 401 }, { json: 1 }, { status: 401 }, { json: 1 })
  let count = 0
  const api = server.api.with({ auth: bearer('t0', { refresh: () => `t${++count}` }) })
  for (let call = 0; call < 3; call++) await api.send(get)
  const tokens = (await server.received()).map(({ headers }) => headers.authorization.slice(7))
  expect(tokens).toEqual(['t0', 't1', 't1', 't2', 't2'])
})

test.each([
  ['signs out', { token: undefined, account: 'ann' }],
  ['signs in as another', { token: 'b', account: 'bob' }],
])('a call whose user %s before its 401 is neither refreshed nor replayed', async (_, after) => {
  const server = await serve({ status: 401, delay: 50 }, {})
  let session = { token: 'a', account: 'ann' }
  const refresh = vi.fn(() => 'new')
  const auth = bearer(() => session.token, { refresh, account: () => session.account })
  const perAttempt = [(sent, next) => ((session = after), next(sent))]
  const error = await failure(server.api.send(request({ method: 'POST' }), { auth, perAttempt }))
  expect([error.status, await server.count(), refresh.mock.calls]).toEqual([401, 1, []])
})

test('a call is not replayed when the account changes during the refresh', async () => {
  const server = await serve({ status: 401 }, {})
  let account = 'ann'
  const auth = bearer('a', { refresh: () => ((account = 'bob'), 'b'), account: () => account })
  expect((await failure(server.api.send(request(), { auth }))).status).toBe(401)
  await server.api.send(request(), { auth })
  expect((await server.last()).headers.authorization).toBe('Bearer a')
})

test('a lock changes nothing for one tab, with Web Locks or without', async () => {
  const server = await serve(accepting('new'), { status: 401 })
  expect(await server.api.send(get, { auth: bearer('old', { refresh: () => 'new', lock: 'one' }) })).toBe(
    'new',
  )
})

test('such a refresh does not deadlock with no token either', async () => {
  const refresh = vi.fn(() => api.send(get))
  const api = (await serve({ status: 401 })).api.with({ auth: bearer(() => null, { refresh }) })
  expect((await failure(api.send(get))).status).toBe(401)
  expect(refresh).toHaveBeenCalledOnce()
})

const retry = fixed({ delay: 1 })

test.each([
  ['during back-off', (change) => ({ retry: fixed({ delay: 1, onRetry: change }) }), 1],
  ['while a header is awaited', (change) => ({ headers: { a: () => sleep(1).then(change) } }), 0],
  [
    'while later middleware holds it back',
    (change) => ({ perAttempt: [(sent, next) => sleep(1).then(() => (change(), next(sent)))] }),
    0,
  ],
])('nothing more of a call is sent when the account changes %s', async (_, settingsFor, count) => {
  const server = await serve({ status: 503 })
  let account = 'ann'
  const auth = bearer(() => account, { account: () => account })
  const settings = { auth, ...settingsFor(() => void (account = 'bob')) }
  const error = await failure(server.api.send(request({ method: 'PUT' }), settings))
  expect([error.kind, await server.count()]).toEqual(['abort', count])
  expect(error.message).toContain('no longer signed in')
})

test.each([
  ['nobody else signs in', true, {}, [['new']]],
  ['another person signs in', true, { token: 'b', account: 'bob' }, []],
  ['another person signs in, with no account given', false, { token: 'b' }, []],
  ['its user signs out, with no account given', false, { token: undefined }, []],
])('save gets the token once, or not at all, when %s', async (_, hasAccount, change, saved) => {
  const server = await serve(accepting('new'), { status: 401 })
  const session = { token: 'a', account: 'ann' }
  const save = vi.fn()
  const refresh = () => sleep(50).then(() => (Object.assign(session, change), 'new'))
  const account = hasAccount ? () => session.account : undefined
  await five(server.api.with({ retry, auth: bearer(() => session.token, { refresh, save, account }) }))
  expect(save.mock.calls).toEqual(saved)
})

test.each(['old', null])('no retry runs a failed refresh again, with the token %s', async (token) => {
  const server = await serve({ status: 401 })
  const tokens = await serve({ body: '"ne', end: 'cut' })
  const refresh = (client) => client.sendTo(tokens.url, request({ method: 'POST', response: typed() }))
  const error = await failure(server.api.send(get, { retry, auth: bearer(() => token, { refresh }) }))
  expect([error.kind, error.method, await tokens.count(), await server.count()]).toEqual([
    'network',
    'POST',
    1,
    1,
  ])
})

test('a call that starts in the same tick as a slow refresh waits for it', async () => {
  const server = await serve(accepting('new'), { status: 401 })
  let second
  const refresh = () => ((second = api.send(get)), sleep(1500).then(() => 'new'))
  const api = server.api.with({ auth: bearer('old', { refresh }) })
  expect([await api.send(get), await second]).toEqual(['new', 'new'])
})

test('a wait past the timeout says so, and its retries do not refresh again', async () => {
  const refresh = vi.fn(() => new Promise(() => {}))
  const { api } = await serve({ status: 401 })
  const error = await failure(api.send(get, { retry, timeout: 500, auth: bearer('old', { refresh }) }))
  expect(error).toMatchObject({
    kind: 'timeout',
    message: expect.stringMatching(/token refresh.*auth: false/),
  })
  expect(refresh).toHaveBeenCalledOnce()
})

test('after 30 s a later call gives up on a stalled refresh, and on its lock', async () => {
  const { api } = await serve(accepting('new'), { status: 401 })
  const refresh = vi.fn(() => 'new').mockReturnValueOnce(new Promise(() => {}))
  const auth = bearer('old', { refresh, lock: 'stalled' })
  expect((await failure(api.send(get, { auth, timeout: 500 }))).kind).toBe('timeout')
  vi.setSystemTime(Date.now() + 31_000)
  onTestFinished(() => void vi.useRealTimers())
  expect(await api.send(get, { auth })).toBe('new')
})
