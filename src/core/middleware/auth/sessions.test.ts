// What `bearer` and `cookieSession` have in common.
import {
  bearer,
  cookieSession,
  createClient,
  dedupe,
  fixed,
  ndjson,
  requestGroup,
  typed,
} from 'request-group'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { drain, endpoint, failure, request, serve, sleep } from '../../../../e2e/support/index.ts'

const get = request({ response: typed() })
const retry = fixed({ delay: 1 })
const hasCode = async ({ response }) =>
  (await response.json().catch(() => ({}))).code === 'expired' || undefined
const five = (send) => Promise.all(Array.from({ length: 5 }, (_, n) => send(n)))

function skip(ms) {
  vi.setSystemTime(Date.now() + ms)
  onTestFinished(() => void vi.useRealTimers())
}

describe.each([
  ['bearer', (options) => bearer('old', options)],
  ['cookieSession', cookieSession],
])('%s', (name, session) => {
  test.each([
    ['a 419', { status: 419 }, ({ response }) => response.status === 419],
    ['a code in a 200', { json: { code: 'expired' } }, hasCode],
    ['a code in a 403', { status: 403, json: { code: 'expired' } }, hasCode],
    ['a 401, when it does not decide', { status: 401 }, hasCode],
  ])('shouldRefresh hears %s, and a write is replayed whole', async (_, denial, shouldRefresh) => {
    const server = await serve(denial, { json: { saved: true } })
    const refresh = vi.fn(() => 'new')
    const post = request({ method: 'POST', body: typed(), response: typed() }, { body: 'é' })
    expect(await server.api.send(post, { retry, auth: session({ refresh, shouldRefresh }) })).toEqual({
      saved: true,
    })
    expect(await server.received()).toMatchObject([{ body: '"é"' }, { body: '"é"' }])
    expect(refresh).toHaveBeenCalledOnce()
  })

  test('shouldRefresh can rule a 401 out by its request, and the error keeps its body', async () => {
    const refresh = vi.fn()
    const shouldRefresh = async ({ request: sent, response }) => (
      await response.text(),
      !sent.url.endsWith('/login')
    )
    const { api } = await serve({ status: 401, json: 'wrong password' })
    const error = await failure(
      api.send(request({ path: '/login' }), { auth: session({ refresh, shouldRefresh }) }),
    )
    expect([error.body, refresh.mock.calls]).toEqual(['wrong password', []])
  })

  test('a shouldRefresh that reads bodies takes nothing from a stream or from sendRaw', async () => {
    const lines = { body: '1\n2\n', headers: { 'content-type': 'application/json' } }
    const server = await serve(
      { json: { code: 'expired' } },
      lines,
      { json: 3 },
      { body: '4\n', end: 'stall' },
    )
    const api = server.api.with({ auth: session({ refresh: () => 'new', shouldRefresh: hasCode }) })
    const stream = request({ response: ndjson(typed()) })
    expect(await drain(api.send(stream))).toEqual({ items: [1, 2] })
    expect(await (await api.sendRaw(get)).json()).toBe(3)
    const endless = await api.send(stream)
    expect((await endless.next()).value).toBe(4)
    await endless.return()
  })

  test('refreshTimeout bounds the whole wait, and a later call gives the refresh up', async () => {
    const server = await serve({ status: 401 }, { status: 401 }, { json: 'ok' })
    const refresh = vi.fn(() => 'new').mockReturnValueOnce(new Promise(() => {}))
    const api = server.api.with({ retry, auth: session({ refresh, refreshTimeout: 100 }) })
    expect((await failure(api.send(get))).message).toMatch(/after 100 ms.*refreshTimeout: false/)
    expect(await server.count()).toBe(1)
    expect(await api.send(get)).toBe('ok')
  })

  test('with refreshTimeout: false, calls outwait their timeout for one dialog', async () => {
    const server = await serve({ status: 401 }, { status: 401 }, { json: 'ok' })
    let signIn
    const refresh = vi.fn(() => new Promise((resolve) => (signIn = resolve)))
    const api = server.api.with({ timeout: 600, auth: session({ refresh, refreshTimeout: false }) })
    const first = api.send(get)
    await expect.poll(() => signIn).toBeDefined()
    skip(45_000)
    const second = api.send(get)
    await sleep(700)
    signIn('new')
    expect([await first, await second, refresh.mock.calls.length]).toEqual(['ok', 'ok', 1])
  })

  test('an error of the refresh stays api where the group declares it', async () => {
    const { url } = await serve({ status: 401, json: { realm: 'shop' } })
    const Refresh = endpoint({ method: 'POST' })
    const [Plain, Own] = [endpoint(), endpoint({ path: '/own', errors: { 401: ndjson(typed()) } })]
    const onError = vi.fn()
    const auth = session({ refresh: (client) => client.send(new Refresh()) })
    const api = requestGroup({ baseUrl: url, errors: { 401: typed() }, auth, retry, onError }, [
      Refresh,
      Plain,
      Own,
    ])
    const errors = await Promise.all([failure(api.send(new Plain())), failure(api.send(new Own()))])
    expect(errors).toMatchObject([{ kind: 'api', body: { realm: 'shop' } }, { kind: 'http' }])
    expect(onError).toHaveBeenCalledTimes(2)
  })

  test.each([new RangeError('login_required'), { error: 'login_required' }, undefined])(
    'what an SDK throws reaches each caller as it is, and onError as the cause of a 401: %j',
    async (thrown) => {
      const onError = vi.fn()
      const auth = session({ refresh: () => sleep(50).then(() => Promise.reject(thrown)) })
      const api = (await serve({ status: 401 })).api.with({ auth, retry, onError })
      for (const error of await five(() => failure(api.trySend(get)))) expect(error).toBe(thrown)
      expect(onError.mock.calls.map(([{ kind, status, cause }]) => [kind, status, cause])).toEqual(
        Array.from({ length: 5 }, () => ['http', 401, thrown]),
      )
    },
  )

  test.each([
    [{ refreshTimeout: 0 }, 'refreshTimeout must be a number of milliseconds above 0, or false'],
    [{ refreshTimeout: true }, 'refreshTimeout must be'],
    [{ shouldRefresh: [403] }, 'shouldRefresh must be a function'],
    [
      { shouldRefresh: () => true },
      name === 'bearer' ? 'shouldRefresh needs refresh' : 'refresh must be a function',
    ],
  ])('refuses %j', (options, message) => {
    expect(() => session(options)).toThrow(`${name}: ${message}`)
  })
})

test('what a token function throws reaches onError too', async () => {
  const [onError, thrown] = [vi.fn(), new RangeError('login_required')]
  const { api } = await serve()
  expect(await failure(api.send(get, { onError, auth: bearer(() => Promise.reject(thrown)) }))).toBe(thrown)
  expect(onError.mock.calls).toMatchObject([[{ kind: 'request', cause: thrown }, get]])
})

/** A server in the test's own process, which knows the cookie that a browser would add. */
function withCookie(state, options, delays = []) {
  const sent = []
  async function fetch() {
    const cookie = state.cookie
    await sleep(delays[sent.push(cookie) - 1] ?? 0)
    return Response.json(cookie ?? null, { status: /live/.test(cookie) ? 200 : 401 })
  }
  return {
    sent,
    api: createClient({ baseUrl: 'http://api.test', fetch, retry, auth: cookieSession(options) }),
  }
}

describe('cookieSession', () => {
  test('one refresh serves every call that was sent before it ended, and the next expiry gets another', async () => {
    const state = { cookie: 'old' }
    const refresh = vi.fn(() => sleep(20).then(() => void (state.cookie = 'live')))
    const { api, sent } = withCookie(state, { refresh }, [0, 0, 10, 10, 100])
    expect(await five(() => api.send(get))).toEqual(Array(5).fill('live'))
    expect([refresh.mock.calls.length, sent.length]).toEqual([1, 10])
    state.cookie = 'old'
    expect([await api.send(get), refresh.mock.calls.length]).toEqual(['live', 2])
  })

  test('adds no header, and a second 401 is an error', async () => {
    const server = await serve({ status: 401 })
    expect((await failure(server.api.send(get, { auth: cookieSession({ refresh() {} }) }))).status).toBe(401)
    expect((await server.received()).map(({ headers }) => headers.authorization)).toEqual([
      undefined,
      undefined,
    ])
  })

  test('a call is not replayed as the next person, whose own call gets its own refresh', async () => {
    const state = { cookie: 'ann old', account: 'ann' }
    let bobs
    async function refresh() {
      if (state.account === 'bob') return void (state.cookie = 'bob live')
      Object.assign(state, { cookie: 'bob old', account: 'bob' })
      await Promise.resolve()
      bobs = api.send(get)
      await sleep(30)
    }
    const { api, sent } = withCookie(state, { refresh, account: () => state.account })
    expect((await failure(api.send(get))).status).toBe(401)
    expect([await bobs, sent]).toEqual(['bob live', ['ann old', 'bob old', 'bob live']])
  })

  test('calls with no account belong to the one that their refresh signs in, and to no other', async () => {
    const state = {}
    const refresh = vi.fn(() => (Object.assign(state, { cookie: 'live', account: 'ann' }), sleep(30)))
    const { api } = withCookie(
      state,
      { refresh, account: () => state.account },
      [0, 0, 10, 10, 100, 0, 0, 0, 0, 0, 20],
    )
    expect([await five(() => api.send(get)), refresh.mock.calls.length]).toEqual([Array(5).fill('live'), 1])

    Object.assign(state, { cookie: undefined, account: undefined })
    const anonymous = failure(api.send(get))
    Object.assign(state, { cookie: 'live', account: 'bob' })
    expect((await anonymous).status).toBe(401)
  })
})

describe('bearer, with no account yet', () => {
  const accepting = { when: { authorization: 'Bearer ann' }, json: 'ann' }

  test('calls belong to the account that their refresh restores', async () => {
    const server = await serve(
      accepting,
      { status: 401 },
      { status: 401, delay: 40 },
      { status: 401, delay: 200 },
    )
    let user
    const refresh = vi.fn(() => ((user = 'ann'), sleep(80).then(() => 'ann')))
    const api = server.api.with({ retry, auth: bearer(() => user, { refresh, account: () => user }) })
    expect(await five((n) => api.send(request({ path: `/${n}`, response: typed() })))).toEqual(
      Array(5).fill('ann'),
    )
    expect(refresh).toHaveBeenCalledOnce()
  })

  test.each([
    ['its token turns out to be theirs', 'ann', { data: 'ok' }],
    ['they have another token', 'bob', { error: { kind: 'abort' } }],
  ])('a call is retried for a new account only if %s', async (_, user, result) => {
    const { api } = await serve({ status: 503 }, { json: 'ok' })
    let session = { token: 'ann' }
    const auth = bearer(() => session.token, { account: () => session.user })
    const onRetry = () => (session = { user, token: user })
    expect(await api.trySend(get, { auth, retry: fixed({ delay: 1, onRetry }) })).toMatchObject(result)
  })

  test('a person who signs in during the refresh does not get the call, or its token', async () => {
    const server = await serve({ status: 401 }, {})
    let user
    const save = vi.fn()
    const auth = bearer(() => user, { refresh: () => ((user = 'bob'), 'ann'), save, account: () => user })
    const { status } = await failure(server.api.send(get, { auth }))
    expect([status, await server.count(), save.mock.calls]).toEqual([401, 1, []])
  })
})

test.each([
  ['that is fixed stands for its successor for good', 't0', {}, 't2'],
  ['from a function that gives no other does so too', () => 't0', {}, 't2'],
  ['does so for a minute, with save', () => 't0', { save() {} }, 't0'],
  ['does so for a minute, with account', () => 't0', { account: () => 'ann' }, 't0'],
])('an old token %s', async (_, source, options, last) => {
  const server = await serve({ status: 401 }, {}, { status: 401 }, {})
  let count = 0
  const api = server.api.with({ auth: bearer(source, { ...options, refresh: () => `t${++count}` }) })
  for (let call = 0; call < 3; call++) await api.send(request()).then(() => skip(40_000))
  const tokens = (await server.received()).map(({ headers }) => headers.authorization.slice(7))
  expect(tokens).toEqual(['t0', 't1', 't1', 't2', last])
})

test('an old token stands for its successor only for a minute, once the function has given another', async () => {
  const server = await serve({ status: 401 }, {})
  let visitor = 'ann'
  const api = server.api.with({ auth: bearer(() => visitor, { refresh: () => 'new' }) })
  for (visitor of ['ann', 'ann', 'bob', 'ann']) await api.send(request()).then(() => skip(70_000))
  const tokens = (await server.received()).map(({ headers }) => headers.authorization.slice(7))
  expect(tokens).toEqual(['ann', 'new', 'new', 'bob', 'ann'])
})

describe('bearer, when the store changes during a refresh', () => {
  const denials = [{ status: 401 }, { status: 401, delay: 30 }, { status: 401, delay: 300 }]

  async function play({ before, after, hasAccount, saves }) {
    const server = await serve(
      ...['new', 'later'].map((json) => ({ when: { authorization: `Bearer ${json}` }, json })),
      ...denials,
    )
    const store = { token: 'old' }
    const refresh = vi.fn(async () => {
      Object.assign(store, before)
      await sleep(100)
      Object.assign(store, after)
      return 'new'
    })
    const save = saves ? (token) => (store.token = token) : undefined
    const auth = bearer(() => store.token, { refresh, save, account: hasAccount ? () => 'ann' : undefined })
    // All three have their token before any reply can come.
    const results = await Promise.all(denials.map(() => server.api.trySend(get, { auth, retry })))
    expect(refresh).toHaveBeenCalledOnce()
    return [...new Set(results.map(({ data, error }) => data ?? error.status)), store.token]
  }

  const gone = { token: null }
  test.each([
    ['refresh empties it', { before: gone }, ['new', null]],
    ['refresh empties it, and save fills it', { before: gone, saves: true }, ['new', 'new']],
    ['it is emptied, and the account stays', { after: gone, hasAccount: true }, ['new', null]],
    ['it is emptied from outside, with no account', { after: gone, saves: true }, [401, null]],
    [
      'the same person signs in again',
      { after: { token: 'later' }, hasAccount: true, saves: true },
      ['later', 'later'],
    ],
  ])('%s', async (_, situation, outcome) => {
    expect(await play(situation)).toEqual(outcome)
  })
})

test('under dedupe, a replay does not join a read that left with the old cookie', async () => {
  let [cookie, second, answerSecond] = ['old']
  async function fetch() {
    const sentWith = cookie
    if (second && !answerSecond) await new Promise((resolve) => (answerSecond = resolve))
    return Response.json(sentWith, { status: sentWith === 'old' ? 401 : 200 })
  }
  async function refresh() {
    second = sleep(1).then(() => api.send(get))
    await vi.waitUntil(() => answerSecond)
    cookie = 'live'
    setTimeout(answerSecond, 50)
  }
  const api = createClient({
    baseUrl: 'http://api.test',
    fetch,
    retry,
    use: [dedupe()],
    auth: cookieSession({ refresh }),
  })
  expect([await api.send(get), await second]).toEqual(['live', 'live'])
})
