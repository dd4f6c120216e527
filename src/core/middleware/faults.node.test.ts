import { createHash } from 'node:crypto'
import { getEventListeners } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { bearer, createClient, exponential, RequestGroupError, typed } from 'request-group'
import { expect, onTestFinished, test, vi } from 'vitest'
import { endpoint } from '../../../e2e/support/index.ts'
import { listen } from '../../../e2e/support/listen.ts'

const SEED = 1
const CALLS = 2000
/** It never runs out by itself, so a slow machine fails no call. The test fires it for an attempt that stalls. */
const TIMEOUT = 600_000
const FAULTS = ['reset', 'stall', 'stall in body', 'truncate', '429', '503']

/** Depends only on the seed, the call and its try, so the order in which calls race does not change it. */
function faultFor(id, tries) {
  return FAULTS[createHash('sha256').update(`${SEED} ${id} ${tries}`).digest()[0] % 32]
}

/** `onStall` gets the id of a call that will get no more of its reply. */
function faultyServer(onStall) {
  const state = { access: 0, refreshToken: 0, reusedTokens: 0, served: 0, open: 0 }
  const tries = new Map()
  const applied = []
  const faults = new Set()

  const server = createServer(async (request, response) => {
    state.open++
    response.on('close', () => state.open--)
    const body = request.method === 'GET' ? undefined : await json(request).catch(() => {})
    if (request.url === '/refresh') {
      if (body !== state.refreshToken) return (state.reusedTokens++, response.writeHead(400).end())
      return response.end(JSON.stringify({ access: `${state.access}`, refreshToken: ++state.refreshToken }))
    }
    if (request.headers.authorization !== `Bearer ${state.access}`)
      return response.writeHead(401).end('expired')
    if (++state.served % 300 === 0) state.access++

    const id = Number(request.url.slice(1))
    tries.set(id, (tries.get(id) ?? 0) + 1)
    // Applied before the fault, which is the case that a careless retry gets wrong.
    if (request.method === 'POST') applied.push(id)
    const fault = faultFor(id, tries.get(id))
    faults.add(fault)
    if (fault === 'reset') request.socket.resetAndDestroy()
    else if (fault === '429') response.writeHead(429, { 'retry-after': '0' }).end('slow down')
    else if (fault === '503') response.writeHead(503).end('x'.repeat(200_000))
    else if (fault === 'stall in body') response.write('{"id":', () => setTimeout(onStall, 20, id))
    else if (fault === 'stall') onStall(id)
    else if (fault === 'truncate') response.write('{"id":', () => response.destroy())
    else if (!fault) response.end(JSON.stringify({ id, body }))
  })
  return { server, state, applied, faults }
}

/** The timers that the package has set, and neither cleared nor seen fire. */
function trackTimers() {
  const pending = new Set()
  const { setTimeout: set, clearTimeout: clear } = globalThis
  let total = 0
  let fireLast
  vi.stubGlobal('setTimeout', (callback, delay, ...args) => {
    const timer = set(() => (pending.delete(timer), callback(...args)), delay)
    if (/\/src\/(?!.*\.test\.)/.test(new Error().stack.split('\n')[2])) total += pending.add(timer) && 1
    if (delay === TIMEOUT) fireLast = () => (pending.delete(timer), clear(timer), callback(...args))
    return timer
  })
  vi.stubGlobal('clearTimeout', (timer) => (pending.delete(timer), clear(timer)))
  onTestFinished(() => vi.unstubAllGlobals())
  return { pending, total: () => total, lastTimeout: () => fireLast }
}

test(
  '2,000 calls against a faulty server each settle rightly, and leave nothing behind',
  { timeout: 120_000 },
  async () => {
    const timeouts = new Map()
    const { server, state, applied, faults } = faultyServer((id) => timeouts.get(`${id}`)())
    const { origin, close } = await listen(server)
    onTestFinished(close)
    const timers = trackTimers()
    const bodies = []

    const Refresh = endpoint({ method: 'POST', path: '/refresh', body: typed(), response: typed() })
    const classes = ['GET', 'PUT', 'POST'].map((method) =>
      endpoint({ method, path: '/{id}', body: typed(), response: typed() }),
    )
    let refreshToken = 0
    async function refresh(client) {
      const tokens = await client.send(new Refresh({ body: refreshToken }), { timeout: false })
      refreshToken = tokens.refreshToken
      return tokens.access
    }
    const api = createClient({
      baseUrl: origin,
      timeout: TIMEOUT,
      retry: exponential({ attempts: 4, baseDelay: 2 }),
      auth: bearer('0', { refresh }),
      fetch(request) {
        timeouts.set(request.url.split('/').at(-1), timers.lastTimeout())
        return fetch(request).then((response) => (bodies.push(response), response))
      },
    })

    const { signal } = new AbortController()
    const results = []
    let next = 0
    async function worker() {
      for (let id; (id = next++) < CALLS;) {
        const body = id % 3 ? `body ${id}` : undefined
        results.push({
          id,
          body,
          ...(await api.trySend(new classes[id % 3]({ params: { id }, body }), { signal })),
        })
      }
    }
    await Promise.all(Array.from({ length: 50 }, worker))

    expect(timers.total()).toBeGreaterThan(CALLS)
    expect(timers.pending.size).toBe(0)
    expect(getEventListeners(signal, 'abort')).toEqual([])
    expect(bodies.filter((response) => response.body && !response.bodyUsed)).toEqual([])
    await expect.poll(() => state.open).toBe(0)

    expect(new Set(results.map(({ id }) => id)).size).toBe(CALLS)
    const succeeded = results.filter(({ ok }) => ok)
    expect(succeeded.map(({ data }) => data)).toEqual(succeeded.map(({ id, body }) => ({ id, body })))
    expect(succeeded.length).toBeGreaterThan(CALLS * 0.85)
    const errors = results.flatMap(({ error }) => error ?? [])
    expect(errors.every((error) => error instanceof RequestGroupError)).toBe(true)
    expect(new Set(errors.map(({ kind }) => kind))).toEqual(new Set(['network', 'timeout', 'http']))

    expect(applied).toHaveLength(new Set(applied).size)
    expect(faults).toEqual(new Set([...FAULTS, undefined]))
    expect(state.refreshToken).toBeGreaterThan(4)
    expect(state.reusedTokens).toBe(0)
  },
)
