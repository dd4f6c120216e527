// Replaces time and chance, so that a program has one result however busy the machine is.
import { createHash } from 'node:crypto'
import { setImmediate as turn } from 'node:timers/promises'

const START = Date.UTC(2030, 0, 15)
const LIMIT = 30 * 60_000
const MAX_TIMERS = 5000
/** Streams and blobs take a few turns of the event loop, and no time. */
const TURNS = 4

interface Timer {
  at: number
  run(): void
}

const timers = new Set<Timer>()
const locks = new Map<string, Promise<unknown>>()
let elapsed = 0
let serial = 0

export const now = (): number => elapsed

function schedule(callback: (...args: unknown[]) => void, delay: number, args: unknown[], repeats: boolean) {
  const wait = delay >= 1 && delay < 2 ** 31 ? Math.trunc(delay) : 0
  const timer = {
    at: elapsed + wait,
    run() {
      if (repeats) timers.add(Object.assign(timer, { at: elapsed + (wait || 1) }))
      callback(...args)
    },
    ref: () => timer,
    unref: () => timer,
  }
  timers.add(timer)
  return timer
}

/** Node's own Web Locks answer from another thread, at a time that varies. */
function requestLock(name: string, ...rest: any[]): Promise<unknown> {
  const { promise, resolve, reject } = withResolvers()
  const signal: AbortSignal | undefined = rest[0].signal
  const giveUp = () => reject(signal!.reason)
  signal?.addEventListener('abort', giveUp)
  const held = (locks.get(name) ?? Promise.resolve()).then(async () => {
    signal?.removeEventListener('abort', giveUp)
    signal?.throwIfAborted()
    return rest.at(-1)({ name })
  })
  locks.set(name, held.then(resolve, reject))
  return promise
}

function withResolvers() {
  let resolve!: (value: unknown) => void
  let reject!: (reason: unknown) => void
  const promise = new Promise((...settle) => ([resolve, reject] = settle))
  return { promise, resolve, reject }
}

export function installClock(): void {
  Object.assign(globalThis, {
    setTimeout: (callback: () => void, delay: number, ...args: unknown[]) =>
      schedule(callback, delay, args, false),
    setInterval: (callback: () => void, delay: number, ...args: unknown[]) =>
      schedule(callback, delay, args, true),
    clearTimeout: (timer: Timer) => timers.delete(timer),
    clearInterval: (timer: Timer) => timers.delete(timer),
    Date: new Proxy(Date, {
      construct: (Real, args, target) =>
        Reflect.construct(Real, args.length > 0 ? args : [Date.now()], target),
    }),
  })
  Date.now = () => START + elapsed
  performance.now = now
  Math.random = () => 0.25
  crypto.randomUUID = () => `00000000-0000-4000-8000-${String(++serial).padStart(12, '0')}`
  crypto.subtle.digest = async (name, data) =>
    new Uint8Array(
      createHash(String(name).replace('-', ''))
        .update(data as Uint8Array)
        .digest(),
    ).buffer
  AbortSignal.timeout = (delay) => {
    const controller = new AbortController()
    setTimeout(() => controller.abort(new DOMException('Timed out', 'TimeoutError')), delay)
    return controller.signal
  }
  Object.defineProperty(navigator, 'locks', { value: { request: requestLock } })
}

/** Starts a program at time 0, and runs timers until none is left. */
export async function runOnClock(start: () => void): Promise<void> {
  timers.clear()
  locks.clear()
  elapsed = serial = 0
  start()
  for (let fired = 0; fired < MAX_TIMERS; fired++) {
    for (let turns = 0; turns < TURNS; turns++) await turn()
    const [next] = [...timers].toSorted((one, other) => one.at - other.at)
    if (!next || next.at > LIMIT) return
    timers.delete(next)
    elapsed = next.at
    // What it throws is then uncaught, as with a real timer.
    queueMicrotask(next.run)
  }
}
