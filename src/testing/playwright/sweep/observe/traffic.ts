// Follows a run's requests: which are under way, which are long polls, and how calls follow one another.
import type { Page, Request } from '@playwright/test'
import { isCall } from '../../is-call.ts'
import type { Series } from '../observed.ts'
import { GRACE_MS, HELD_MS, LINGER_MS, PATIENT_MS } from '../waits.ts'

const ENDLESS_LOADS = 4

export const pathOf = (url: string): string => url.split(/[?#]/)[0]!

const mayLinger = (request: Request): boolean => isCall(request) || request.resourceType() === 'eventsource'

export class Traffic {
  /** Grows with each request. */
  count = 0
  /** How far the page's clock is ahead. */
  skipped = 0
  /** The paths that are not waited for. */
  readonly longPolls: Set<string>
  readonly #open = new Set<Request>()
  readonly #openSince = new Map<string, number>()
  readonly #last = new Map<string, { began: number; ended: number; held: number }>()
  readonly #series = new Map<string, Series & { isOpen: boolean }>()
  /** For each load of the page, `skipped` at that time. */
  #loads: number[] = []

  constructor(page: Page, longPolls: Iterable<string>) {
    this.longPolls = new Set(longPolls)
    const end = (request: Request): void => this.#end(request)
    page
      .context()
      .on('request', (request) => this.#begin(request, page))
      .on('requestfinished', end)
      .on('requestfailed', end)
      .on('response', (response) => {
        if (/event-stream|ndjson|^video|^audio/.test(response.headers()['content-type'] ?? ''))
          end(response.request())
      })
    // What a page or a frame had asked for before it went may never be reported as ended.
    page.on('domcontentloaded', () => [...this.#open].filter(mayLinger).forEach(end))
  }

  #begin(request: Request, page: Page): void {
    this.count++
    this.#open.add(request)
    const path = pathOf(request.url())
    this.#openSince.delete(path)
    if (isLoadOf(page, request) && !request.redirectedFrom()) this.#loads.push(this.skipped)
    if (!mayLinger(request)) return
    const { ended = 0, held = 0 } = this.#last.get(path) ?? {}
    this.#last.set(path, { began: Date.now(), ended: 0, held: Date.now() - ended < HELD_MS ? held : 0 })
  }

  #end(request: Request): void {
    if (!this.#open.delete(request)) return
    const path = pathOf(request.url())
    const series = this.#series.get(`${request.method()} ${path}`)
    if (series) series.isOpen = false
    const last = this.#last.get(path)
    if (!last) return
    last.ended = Date.now()
    last.held = last.ended - last.began > HELD_MS ? last.held + 1 : 0
    if (last.held >= 3) this.longPolls.add(path)
  }

  /** The paths that are worth waiting for. `pending` are the URLs that the page itself knows of. */
  awaited(pending: string[]): string[] {
    const paths = new Set([...pending, ...Array.from(this.#open, (request) => request.url())].map(pathOf))
    for (const path of this.#openSince.keys()) if (!paths.has(path)) this.#openSince.delete(path)
    return [...paths].filter((path) => {
      if (!this.#openSince.has(path)) this.#openSince.set(path, Date.now())
      const age = Date.now() - this.#openSince.get(path)!
      if (age > LINGER_MS && this.#last.has(path)) this.longPolls.add(path)
      return age < (this.longPolls.has(path) ? GRACE_MS : LINGER_MS)
    })
  }

  noteCall(endpoint: string, method: string, url: string): void {
    const key = `${method} ${pathOf(url)}`
    const series = this.#series.get(key) ?? { endpoint, times: [], isOpen: false }
    if (!series.isOpen) series.times.push(Date.now() + this.skipped)
    this.#series.set(key, { ...series, isOpen: true })
  }

  /** Forgets the calls and loads so far, as those of the flow itself. */
  restart(): void {
    this.#series.clear()
    this.#loads = []
  }

  get series(): Series[] {
    return Array.from(this.#series.values(), ({ endpoint, times }) => ({ endpoint, times: [...times] }))
  }

  get keepsReloading(): boolean {
    const loads = this.#loads.slice(-ENDLESS_LOADS)
    return loads.length === ENDLESS_LOADS && loads.at(-1)! - loads[0]! < (ENDLESS_LOADS - 1) * PATIENT_MS
  }
}

export function isLoadOf(page: Page, request: Request): boolean {
  try {
    return request.isNavigationRequest() && request.frame() === page.mainFrame()
  } catch {
    // A popup's first request has no frame yet.
    return false
  }
}
