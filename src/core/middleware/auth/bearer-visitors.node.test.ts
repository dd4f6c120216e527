// One client on a server, whose token function reads the current visitor.
import { AsyncLocalStorage } from 'node:async_hooks'
import { createServer } from 'node:http'
import fc from 'fast-check'
import { bearer, createClient, exponential, typed } from 'request-group'
import { expect, onTestFinished, test } from 'vitest'
import { request, seeded, sleep } from '../../../../e2e/support/index.ts'
import { listen } from '../../../../e2e/support/listen.ts'

const ownerOf = (token) => token?.split('.')[0]

/** A token is its owner's name and a serial number. */
async function setUp(options = {}) {
  const valid = new Set()
  const carried = []
  const server = await listen(
    createServer(({ url, headers }, response) => {
      const token = headers.authorization?.slice('Bearer '.length)
      carried.push({ caller: url.slice(1), token })
      response.writeHead(valid.has(token) ? 200 : 401).end(JSON.stringify(ownerOf(token) ?? null))
    }),
  )
  onTestFinished(server.close)

  const visitors = new AsyncLocalStorage()
  const refreshed = []
  function issue(name) {
    const token = `${name}.${refreshed.length}.${carried.length}`
    valid.add(token)
    return token
  }
  async function refresh() {
    const visitor = visitors.getStore()
    refreshed.push(visitor.name)
    await sleep(visitor.delay ?? 5)
    if (visitor.isAnonymous) throw new Error(visitor.name)
    const token = issue(visitor.name)
    if (visitor.stores) visitor.token = token
    return token
  }
  const api = createClient({
    baseUrl: server.origin,
    retry: exponential(),
    auth: bearer(() => visitors.getStore().token, { refresh, ...options }),
  })
  const whoAmI = (visitor) =>
    visitors
      .run(visitor, () => api.send(request({ path: `/${visitor.name}`, response: typed() })))
      .catch((error) => (error.status ? `${error.status}` : `${error.message} cannot refresh`))
  return { whoAmI, valid, carried, refreshed, issue }
}

test('an anonymous visitor is not served as the one who refreshed before', async () => {
  const { whoAmI } = await setUp()
  expect(await whoAmI({ name: 'ann' })).toBe('ann')
  expect(await whoAmI({ name: 'guest', isAnonymous: true })).toBe('guest cannot refresh')
})

test.each([{}, { lock: 'refresh' }])(
  'visitors whose tokens expire together each get a refresh: %j',
  async (options) => {
    const { whoAmI, refreshed } = await setUp(options)
    const names = ['ann', 'bob', 'ann', 'bob']
    expect(await Promise.all(names.map((name) => whoAmI({ name, token: `${name}.old` })))).toEqual(names)
    expect(refreshed.toSorted()).toEqual(['ann', 'bob'])
  },
)

test('what is remembered is bounded: the oldest of 1,100 visitors refreshes again', async () => {
  const { whoAmI, refreshed } = await setUp()
  const visit = (n) => whoAmI({ name: `v${n}`, token: `v${n}.old`, delay: 0 })
  for (let first = 0; first < 1100; first += 50) {
    await Promise.all(Array.from({ length: 50 }, (_, n) => visit(first + n)))
  }
  expect([await visit(1099), await visit(0)]).toEqual(['v1099', 'v0'])
  expect(refreshed.slice(1100)).toEqual(['v0'])
})

test('no call ever carries another’s token, as tokens expire, go and change', async () => {
  const { whoAmI, valid, carried, refreshed, issue } = await setUp()
  const visitor = fc.record({ stores: fc.boolean(), isAnonymous: fc.boolean(), delay: fc.nat(3) })
  const action = fc.constantFrom('call', 'call', 'call', 'expire', 'sign out', 'sign in', 'pause')
  const script = fc.array(fc.tuple(fc.nat(7), action), { minLength: 80, maxLength: 80 })
  let run = 0

  const property = fc.asyncProperty(
    fc.array(visitor, { minLength: 8, maxLength: 8 }),
    script,
    async (all, steps) => {
      const people = all.map((traits, index) => ({ ...traits, name: `run${run}-${index}` }))
      run++
      const calls = []
      for (const [index, step] of steps) {
        const person = people[index]
        if (step === 'call') calls.push(whoAmI(person).then((answer) => [person.name, answer]))
        if (step === 'expire') valid.clear()
        if (step === 'sign out') person.token = undefined
        if (step === 'sign in') person.token = issue(person.name)
        if (step === 'pause') await sleep(1)
      }
      for (const [name, answer] of await Promise.all(calls)) {
        expect([name, '401', `${name} cannot refresh`]).toContain(answer)
      }
    },
  )
  await fc.assert(property, { ...seeded, numRuns: 20 })

  expect(carried.filter(({ caller, token }) => token && ownerOf(token) !== caller)).toEqual([])
  expect(carried.filter(({ token }) => token).length).toBeGreaterThan(300)
  expect(refreshed.length).toBeGreaterThan(100)
})

test.each([
  ['stale tokens', (name) => `${name}.old`, false],
  ['accounts and no tokens', () => undefined, true],
])('under a lock, strangers with %s do not queue', async (_, tokenOf, hasAccount) => {
  let resolve
  const allBegun = new Promise((done) => (resolve = done))
  let begun = 0
  // It ends only once all ten have begun, so a queue would never move.
  const refresh = () => (++begun === 10 && resolve(), allBegun.then(() => `${visitors.getStore()}.new`))
  const visitors = new AsyncLocalStorage()
  const account = hasAccount ? () => visitors.getStore() : undefined
  const api = createClient({
    baseUrl: 'http://api.test',
    auth: bearer(() => tokenOf(visitors.getStore()), { refresh, account, lock: 'session' }),
    fetch: ({ headers }) =>
      new Response(null, { status: /new/.test(headers.get('authorization')) ? 204 : 401 }),
  })
  const visits = Array.from({ length: 10 }, (_, n) => visitors.run(`v${n}`, () => api.trySend(request())))
  expect(await Promise.all(visits)).toMatchObject(Array(10).fill({ ok: true }))
})

test.each([1001, 3000])(
  '%i visitors who refresh at once, with two calls each, refresh once',
  { timeout: 120_000 },
  async (length) => {
    const visitors = new AsyncLocalStorage()
    let count = 0
    const api = createClient({
      baseUrl: 'http://api.test',
      auth: bearer(() => `${visitors.getStore()}.old`, {
        refresh: () => (count++, sleep(5).then(() => `${visitors.getStore()}.new`)),
      }),
      async fetch({ url, headers }) {
        // The second 401 comes once every refresh has ended.
        if (url.endsWith('/late')) await early
        return new Response(null, { status: /new/.test(headers.get('authorization')) ? 204 : 401 })
      },
    })
    const visitAll = (call) =>
      Promise.all(Array.from({ length }, (_, n) => visitors.run(n, () => api.send(call))))
    const early = visitAll(request())
    await visitAll(request({ path: '/late' }))
    await visitAll(request())
    expect(count).toBe(length)
  },
)
