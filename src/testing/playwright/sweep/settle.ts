// Waits for a page to finish what it is doing, and skips its timers with Playwright's clock.
import { setTimeout as sleep } from 'node:timers/promises'
import type { Page, Request } from '@playwright/test'
import type { WatchedWindow } from './in-page.ts'
import type { Look, Observed, SweepOptions } from './types.ts'

/** A request that takes longer is taken for a long poll, and is not waited for again. */
const LINGER_MS = 5000
const PAUSE_MS = 10
/** The clock's steps grow while nothing is called. None is as long as the client's default timeout. */
const STEPS_MS = [300, 1000, 2000, 4000, 8000, 22_000]
/** Longer than the longest wait of TanStack Query's back-off. */
const IDLE_MS = 33_000
/** This many calls to one path, each after the last has been answered, are taken to have no end. */
const ENDLESS_CALLS = 25

const pathOf = (url: string): string => url.split(/[?#]/)[0]!

/** `lingering` has the paths of long polls, and is shared by the runs of a sweep. */
export function settler(page: Page, lingering: Set<string>, busy: SweepOptions['busy']) {
  const inFlight = new Set<Request>()
  /** For each path of a class: how many of its calls have followed one another. */
  const chains = new Map<string, { endpoint: string; length: number; isOpen: boolean }>()
  let events = 0

  page.on('request', (request) => (events++, inFlight.add(request)))
  function end(request: Request): void {
    inFlight.delete(request)
    const chain = chains.get(`${request.method()} ${pathOf(request.url())}`)
    if (chain) chain.isOpen = false
  }
  page.on('requestfinished', end).on('requestfailed', end)
  page.on('response', (response) => {
    if (/event-stream|ndjson|^video|^audio/.test(response.headers()['content-type'] ?? ''))
      end(response.request())
  })
  // What the page before had asked for may never be reported as ended.
  page.on('domcontentloaded', () => {
    for (const request of inFlight)
      if (/fetch|xhr|eventsource/.test(request.resourceType())) inFlight.delete(request)
  })

  /** `undefined` while the page navigates, and where it is not the app's. */
  async function ask<Name extends 'look' | 'activity'>(name: Name) {
    const asking = page.evaluate(
      (method) => (globalThis as unknown as Partial<WatchedWindow>).requestGroupWatcher?.[method](),
      name as 'look',
    )
    const answer = await asking.catch((error: unknown) =>
      page.isClosed() ? Promise.reject(error) : undefined,
    )
    return answer as ReturnType<WatchedWindow['requestGroupWatcher'][Name]> | undefined
  }

  const endless = () => [...chains.values()].filter(({ length }) => length >= ENDLESS_CALLS)

  /** Until no request is under way and the page has stopped changing, or has shown that it never does. */
  async function quiet(): Promise<void> {
    const since = new Map<string, number>()
    const start = Date.now()
    for (
      let before = '', changes = 0;
      changes < 5 && endless().length === 0 && Date.now() - start < 2 * LINGER_MS;
      await sleep(PAUSE_MS)
    ) {
      const activity = await ask('activity')
      const urls = [...(activity?.pending ?? []), ...Array.from(inFlight, (request) => request.url())]
      const waiting = new Set(urls.map(pathOf).filter((path) => !lingering.has(path)))
      for (const path of since.keys()) if (!waiting.has(path)) since.delete(path)
      for (const path of waiting) {
        if (!since.has(path)) since.set(path, Date.now())
        if (Date.now() - since.get(path)! > LINGER_MS) lingering.add(path)
      }
      const now = waiting.size > 0 ? '' : `${events} ${activity?.count}`
      if (now && now === before) return
      changes = now && before.startsWith(`${events} `) ? changes + 1 : 0
      before = now
    }
  }

  async function countBusy(): Promise<number> {
    const given = typeof busy === 'function' ? await busy(page) : busy
    if (!given || given === true) return Number(!!given)
    const locator =
      typeof given === 'string'
        ? page.locator(given)
        : given instanceof RegExp
          ? page.getByText(given)
          : given
    return locator.filter({ visible: true }).count()
  }

  async function look(): Promise<Look | undefined> {
    const seen = await ask('look')
    return seen && { ...seen, busy: seen.busy + (await countBusy()) }
  }

  /** A navigation may cut this short, and the next step makes up for it. */
  const skip = (ms: number): Promise<void> => page.clock.fastForward(ms).catch(() => {})

  return {
    quiet,
    look,
    skip,

    noteCall(endpoint: string, method: string, url: string): void {
      const key = `${method} ${pathOf(url)}`
      const chain = chains.get(key) ?? { endpoint, length: 0, isOpen: false }
      chains.set(key, { endpoint, length: chain.length + Number(!chain.isOpen), isOpen: true })
    },

    /** Forgets the calls so far, as those of the flow itself. */
    restart: (): void => chains.clear(),

    /** Steps the clock until no class but the `polled` ones has been called for a while. */
    async settle(into: Observed, polled: Set<string>): Promise<void> {
      const calls = (): number =>
        [...chains.values()].reduce(
          (sum, { endpoint, length }) => sum + (polled.has(endpoint) ? 0 : length),
          0,
        )
      await quiet()
      let steps = 0
      for (let rung = 0, idle = 0; ; steps++) {
        const seen = await look()
        if (seen) into.looks.push(seen)
        for (const [key, chain] of chains)
          if (polled.has(chain.endpoint) && !chain.isOpen && chain.length <= 3) chains.delete(key)
        if (idle >= IDLE_MS || endless().length > 0) break
        const before = calls()
        await skip(STEPS_MS[rung]!)
        await quiet()
        idle = calls() > before ? 0 : idle + STEPS_MS[rung]!
        if (idle > 0) rung = Math.min(rung + 1, STEPS_MS.length - 1)
      }
      // Several classes may poll, and only one of them has reached the count.
      const regular =
        endless().length > 0 ? [...chains.values()].filter(({ length }) => length >= ENDLESS_CALLS / 2) : []
      for (const { endpoint, length } of regular) into.endless.set(endpoint, length / (steps + 1))
    },
  }
}
