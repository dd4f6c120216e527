// Holds the rules for calls that overlap, under random schedules. SCHEDULES=100000 runs it for longer.
import { setImmediate as flush } from 'node:timers/promises'
import fc from 'fast-check'
import { bearer, cookieSession, createClient, dedupe, fixed, latest, ndjson, typed } from 'request-group'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { drain, endpoint, seeded } from '../../../e2e/support/index.ts'

const path = '/{kind}/{account}/{id}'
const CLASSES = {
  read: endpoint({ path, response: typed() }),
  search: endpoint({ path, response: typed() }),
  write: endpoint({ method: 'PUT', path, body: typed(), response: typed() }),
  stream: endpoint({ path, response: ndjson(typed()) }),
}
const Refresh = endpoint({ method: 'POST', path: '/refresh', response: typed() })

const MIDDLEWARE = {
  none: [],
  passes: [(request, next) => next(request)],
  rebuilds: [
    async (request, next) => {
      const { url, method, headers } = request
      return next(new Request(url, { method, headers, body: (await request.text()) || null }))
    },
  ],
  repeats: [(request, next) => next(request).catch(() => next(request))],
}

/** How a server says that a session has expired, and the `shouldRefresh` that hears it. */
const DENIALS = {
  401: [() => new Response(null, { status: 401 })],
  419: [() => new Response(null, { status: 419 }), ({ response }) => response.status === 419],
  'a code in a 200': [
    () => Response.json('expired'),
    async ({ response }) => (await response.text().catch(() => '')) === '"expired"',
  ],
}

const action = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(fc.constant('send'), fc.constantFrom('read', ...Object.keys(CLASSES))) },
  { weight: 12, arbitrary: fc.constant(['step']) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('wait'), fc.constantFrom(10, 10, 1100)) },
  { weight: 2, arbitrary: fc.constant(['expire']) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('abort'), fc.nat(3)) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('signIn'), fc.constantFrom('ann', 'bob', undefined)) },
)
const cycle = (...values) => fc.array(fc.constantFrom(...values), { minLength: 7, maxLength: 7 })
const scenario = fc.record({
  actions: fc.array(action, { maxLength: 50, size: 'max' }),
  faults: cycle('none', 'none', 'none', '503', 'cut'),
  refreshes: cycle('succeeds', 'succeeds', 'fails', 'cut', 'stalls'),
  middleware: fc.constantFrom(...Object.keys(MIDDLEWARE)),
  asyncToken: fc.constantFrom('no', 'reads first', 'reads last'),
  startsSignedIn: fc.constantFrom(true, true, true, false),
  credential: fc.constantFrom('token', 'token', 'cookie'),
  denial: fc.constantFrom(...Object.keys(DENIALS)),
  refreshTimeout: fc.constantFrom(undefined, undefined, 500, false),
  on: fc.subarray([
    'retry',
    'session',
    'dedupe',
    'latest',
    'asyncHeader',
    'slowAttempt',
    'plainRefresh',
    'emptiesStore',
    'lock',
  ]),
})

/** How often each situation came up, so that the rules cannot hold for lack of cases. */
const seen = {
  refresh: 0,
  cookieRefresh: 0,
  refreshOnCode: 0,
  save: 0,
  claimed: 0,
  ownerLeft: 0,
  waitTimeout: 0,
  replaced: 0,
  readAfterWrite: 0,
  signInDuringRefresh: 0,
  emptiedStore: 0,
  stalledUnderLock: 0,
  calmCall: 0,
}

/** Web Locks on the fake clock. `queues` has an entry for each lock that is held. */
function fakeLocks() {
  const queues = new Map()
  function request(name, hold) {
    const turn = Promise.resolve(queues.get(name)).then(hold)
    queues.set(name, turn)
    return turn.then(() => queues.get(name) === turn && queues.delete(name))
  }
  return { queues, request }
}

/** Plays a scenario, and gives the rules that it broke. */
async function play(scheduler, given) {
  const { actions, faults, refreshes, middleware, asyncToken, denial, refreshTimeout, on } = given
  const isCookie = given.credential === 'cookie'
  const [deny, shouldRefresh] = DENIALS[denial]
  const broken = new Set()
  const hold = (rule, holds) => void (holds || broken.add(rule))
  const pause = () => scheduler.schedule(Promise.resolve())
  const has = (feature) => on.includes(feature) || undefined
  const ownerOf = (token) => token?.split('.')[0]
  const valid = new Set()
  const calls = []
  const spent = new Map()
  /** For each call that began with nobody signed in, whom its first attempt went as. */
  const claimed = new Map()
  let [clock, serial, version, finishedWrite, newestSearch, sent] = [0, 0, 0, 0, -1, 0]
  let session = { ...(given.startsSignedIn && { account: 'ann', token: 'ann.0' }), signedInAt: 0 }
  /** The token function has given a token of an earlier sign-in, so nobody can know which one `refresh` spends. */
  let wasMisled = false
  /** When a token last expired, or somebody signed in. */
  let disturbedAt = 0
  const refreshRuns = []
  const locks = fakeLocks()
  vi.stubGlobal('navigator', { locks })

  function issue(account) {
    valid.add(`${account}.${++serial}`)
    return `${account}.${serial}`
  }

  const cut = () => new Response(new ReadableStream({ pull: (body) => body.error(new TypeError('cut')) }))

  async function fetch({ url, headers }) {
    const [, kind, caller] = new URL(url).pathname.split('/')
    if (kind === 'refresh') {
      const outcome = headers.get('x-outcome')
      await pause()
      if (outcome === 'cut') return cut()
      return Response.json(issue(headers.get('x-account')), { status: outcome === 'fails' ? 400 : 200 })
    }
    const token = isCookie
      ? has('session') && session.token
      : headers.get('authorization')?.slice('Bearer '.length)
    if (caller === 'undefined' && !claimed.has(url)) {
      claimed.set(url, `${session.account}`)
      if (token) seen.claimed++
    }
    const account = claimed.get(url) ?? caller
    hold('nothing is sent as another', !token || ownerOf(token) === account)
    hold('nothing is sent once the account has changed', !has('session') || account === `${session.account}`)
    hold(
      'nothing is sent after a call has settled',
      calls.some((call) => call.isOpen && url.endsWith(call.path)),
    )
    const [fault, asked] = [faults[sent++ % faults.length], version]
    await pause()
    if (has('session') && !valid.has(token)) return deny()
    if (fault === '503') return new Response(null, { status: 503 })
    const reply = kind === 'write' ? ++version : asked
    return fault === 'cut' ? cut() : Response.json(reply)
  }

  async function refresh() {
    const { account, token, signedInAt } = session
    if (!account) throw new Error('signed out')
    const last = spent.get(token)
    const patience = refreshTimeout === false ? Infinity : (refreshTimeout ?? 30_000)
    const isLater = (call) => call.isOpen && (call.began > last.ended || call.time > last.time + patience)
    // A call that found the store empty has no token, so it takes no refresh for its own.
    const isExcused = wasMisled || session.isEmptied
    hold('only a later call runs a refresh again', !last || isExcused || calls.some(isLater))
    const run = { time: Date.now(), began: ++clock, ended: Infinity }
    refreshRuns.push(run)
    if (has('emptiesStore') && !isCookie) {
      session = { ...session, isEmptied: true }
      seen.emptiedStore++
    }
    spent.set(token, run)
    seen.refresh++
    const outcome = refreshes[clock % refreshes.length]
    if (isCookie) seen.cookieRefresh++
    if (denial === 'a code in a 200') seen.refreshOnCode++
    if (outcome === 'stalls' && has('lock')) seen.stalledUnderLock++
    // With no limit, this is a person who takes an hour to sign in.
    if (outcome === 'stalls')
      await new Promise((done) => refreshTimeout === false && setTimeout(done, 3_600_000))
    const headers = { 'x-outcome': outcome, 'x-account': account }
    const sending = has('plainRefresh')
      ? fetch(new Request('http://api.test/refresh', { headers }))
          .then((reply) => (reply.ok ? reply.json() : Promise.reject()))
          .catch(() => Promise.reject(new Error('signed out')))
      : createClient({ baseUrl: 'http://api.test', fetch, timeout: false }).send(new Refresh(), { headers })
    const fresh = await sending.finally(() => (run.ended = ++clock))
    if (account === session.account && signedInAt !== session.signedInAt) seen.signInDuringRefresh++
    Object.assign(run, { fresh, signedInAt, savedAt: isCookie ? run.ended : Infinity })
    return fresh
  }

  function save(token) {
    seen.save++
    const run = Object.assign(
      refreshRuns.find(({ fresh }) => fresh === token),
      { savedAt: ++clock },
    )
    hold('a token is saved only for its own account', ownerOf(token) === session.account)
    hold(
      'a later sign-in keeps its token',
      run.signedInAt === session.signedInAt || session.isEmptied || wasMisled,
    )
    session = { ...session, token, isEmptied: false }
  }

  async function refreshCookie() {
    const token = await refresh()
    if (ownerOf(token) === session.account) session = { ...session, token }
  }

  const stored = ({ token, isEmptied } = session) => (isEmptied ? undefined : token)
  const tokens = {
    no: () => stored(),
    'reads first': (then = session) =>
      pause().then(() => ((wasMisled ||= then.signedInAt !== session.signedInAt), stored(then))),
    'reads last': () => pause().then(() => stored()),
  }
  const options = {
    shouldRefresh,
    refreshTimeout,
    account: () => session.account,
    lock: has('lock') && 'session',
  }
  const auth = isCookie
    ? cookieSession({ ...options, refresh: refreshCookie })
    : bearer(tokens[asyncToken], { ...options, refresh, save })
  const api = createClient({
    baseUrl: 'http://api.test',
    fetch,
    timeout: 1000,
    headers: { 'x-slow': has('asyncHeader') && (() => pause().then(() => 'yes')) },
    use: [...MIDDLEWARE[middleware], ...(has('dedupe') ? [dedupe()] : [])],
    retry: has('retry') && fixed({ delay: 10 }),
    auth: has('session') && auth,
    perAttempt: has('slowAttempt') && [(request, next) => pause().then(() => next(request))],
  })
  const searching = { use: has('latest') && [latest()] }

  async function send(kind) {
    const id = calls.length
    // Reads are identical, so that `dedupe` can share them.
    const params = { kind, account: `${session.account}`, id: kind === 'read' && session.account ? 0 : id }
    const controller = new AbortController()
    const call = {
      path: `/${Object.values(params).join('/')}`,
      began: ++clock,
      time: Date.now(),
      controller,
      isOpen: true,
    }
    calls.push(call)
    const oldest = finishedWrite
    const request = new CLASSES[kind]({ params, body: kind === 'write' ? id : undefined })
    const { ok, data, error } = await api
      .trySend(request, { signal: controller.signal, ...(kind === 'search' && searching) })
      .catch((thrown) => (hold(`${thrown}`, thrown.message === 'signed out'), { error: thrown }))
    if (ok && kind === 'stream') await drain(data)
    call.isOpen = false

    if (/no longer signed in/.test(error?.message)) seen.ownerLeft++
    if (/waiting for a token refresh/.test(error?.message)) seen.waitTimeout++
    if (/newer request/.test(error?.cause?.message)) seen.replaced++
    const wasRefreshing = (run) => run.began < disturbedAt && (run.savedAt ?? run.ended) > disturbedAt
    const isCalm =
      has('session') && session.account && call.began > disturbedAt && !refreshRuns.some(wasRefreshing)
    if (isCalm && refreshRuns.some((run) => run.ended > call.began)) seen.calmCall++
    const isDenied = data === 'expired' || (/^(401|419)$/.test(error?.status) && !error.cause)
    hold('a call is denied only if the session changed under it', !isDenied || !isCalm || wasMisled)
    if (!ok || data === 'expired') return
    if (kind === 'write') finishedWrite = Math.max(finishedWrite, data)
    if (kind === 'read' && oldest > 0) seen.readAfterWrite++
    if (kind === 'read') hold('no reply is older than a finished write', data >= oldest)
    if (kind === 'search')
      hold('an older search never lands after a newer', !has('latest') || id > newestSearch)
    if (kind === 'search') newestSearch = id
  }

  const perform = {
    send: (kind) => void send(kind),
    step: () => scheduler.count() > 0 && scheduler.waitNext(1),
    wait: (ms) => vi.advanceTimersByTime(ms),
    expire: () => (valid.clear(), (disturbedAt = ++clock)),
    abort: (back) => calls.at(-1 - back)?.controller.abort(),
    signIn: (account) =>
      (session = { account, token: account && issue(account), signedInAt: (disturbedAt = ++clock) }),
  }
  for (const [name, argument] of actions) {
    await perform[name](argument)
    await flush()
  }
  while (scheduler.count() + vi.getTimerCount() > 0) {
    if (scheduler.count() > 0) await scheduler.waitNext(1)
    else vi.advanceTimersToNextTimer()
    await flush()
  }
  hold(
    'nothing hangs',
    calls.every(({ isOpen }) => !isOpen),
  )
  hold('no lock is held for good', locks.queues.size === 0)
  return [...broken]
}

beforeAll(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] }))
afterAll(() => void vi.useRealTimers().unstubAllGlobals())

const numRuns = Number(process.env.SCHEDULES ?? 2000)

test('overlapping calls keep the rules under every schedule', { timeout: numRuns * 100 }, async () => {
  const property = fc.asyncProperty(fc.scheduler(), scenario, async (scheduler, given) => {
    expect(await play(scheduler, given)).toEqual([])
  })
  await fc.assert(property, { ...seeded, numRuns })
  expect(Object.entries(seen).filter(([, count]) => count < 10)).toEqual([])
})
