// One run of the flow, in a context of its own.
import { setTimeout as sleep } from 'node:timers/promises'
import type { Browser, Page } from '@playwright/test'
import type { Endpoint } from '../../mock/endpoint.ts'
import { routeWith } from '../route-mocks.ts'
import type { Handlers } from '../route-mocks.ts'
import { runGated } from './gate.ts'
import { watchPage } from './in-page.ts'
import { settler } from './settle.ts'
import type { Flow, Observed, Shown, SweepOptions } from './types.ts'

export interface Setup {
  browser: Browser
  handlers: Handlers
  endpoints: Endpoint[]
  flow: Flow
  busy: SweepOptions['busy']
  timeout: number
  lingering: Set<string>
}

export interface Plan {
  /** The flow stops at the first call of this class. With none, it runs to its end. */
  target?: Endpoint
  /** How many actions the flow had begun when the clean run first called the target. */
  expectedAfter?: number | undefined
  /** Answers the target's calls. `undefined` leaves one to the mocks or the server. */
  serve?(clean: () => Promise<Response>, skip: (ms: number) => Promise<void>): Promise<Response | undefined>
  /** The classes that the page calls without end when all goes well. */
  polled?: Set<string>
  /** Runs on the settled page. */
  finish?(page: Page, observed: Observed, skip: (ms: number) => Promise<void>): Promise<void>
}

export interface Run extends Observed {
  /** Each with the number of actions that the flow had begun before its first call. */
  called: Map<Endpoint, number>
  /** Set if the flow failed, or did not end in time, before it reached the target. */
  failure?: { error: unknown } | undefined
}

const LATE_CALL_MS = 100
const EXPECTED_CALL_MS = 3000
const TIMED_OUT = Symbol()

async function within<T>(ms: number, work: Promise<T>): Promise<T | typeof TIMED_OUT> {
  let timer
  // It may fail later, when its context is closed.
  work.catch(() => {})
  try {
    return await Promise.race([
      work,
      new Promise<typeof TIMED_OUT>((resolve) => (timer = setTimeout(resolve, ms, TIMED_OUT))),
    ])
  } finally {
    clearTimeout(timer)
  }
}

function signal(): { promise: Promise<void>; fire(): void } {
  let fire!: () => void
  return { promise: new Promise<void>((resolve) => (fire = resolve)), fire }
}

async function classOfCall(endpoints: Endpoint[], request: Request): Promise<Endpoint | undefined> {
  for (const endpoint of endpoints) if (await endpoint.match(request)) return endpoint
  return undefined
}

export async function runOnce(
  { browser, handlers, endpoints, flow, busy, timeout, lingering }: Setup,
  plan: Plan,
): Promise<Run> {
  const run: Run = { shown: [], errors: [], looks: [], endless: new Map(), hasHung: false, called: new Map() }
  const [reached, closed] = [signal(), signal()]
  let isReached = false
  let actions = 0
  // In a test, this has the project's options.
  const context = await browser.newContext()
  try {
    await context.clock.install()
    await context.exposeFunction('requestGroupShown', (texts: Shown[]) => void run.shown.push(...texts))
    await context.exposeFunction('requestGroupThrew', (message: string) => void run.errors.push(message))
    await context.addInitScript(watchPage)
    const mocks = await routeWith(context, handlers, async (request, clean) => {
      const endpoint = await classOfCall(endpoints, request)
      if (!endpoint) return undefined
      if (!run.called.has(endpoint)) run.called.set(endpoint, actions)
      const isTarget = endpoint === plan.target
      if (isTarget && !isReached) watcher.restart()
      watcher.noteCall(endpoint.identity, request.method, request.url)
      if (!isTarget) return undefined
      isReached = true
      try {
        return await plan.serve?.(clean, watcher.skip)
      } finally {
        reached.fire()
      }
    })
    const page = await context.newPage()
    const watcher = settler(page, lingering, busy)
    page.on('crash', () => run.errors.push('the page crashed'))
    page.on('dialog', (dialog) => {
      run.shown.push({ slot: 'dialog', text: dialog.message() })
      // With no listener at all, Playwright would do the same.
      if ((page as Page & NodeJS.EventEmitter).listenerCount('dialog') === 1) dialog.dismiss().catch(() => {})
    })

    async function beforeAction(): Promise<void> {
      if (!isReached) await watcher.quiet()
      // A framework may send a call some frames after it has drawn the page. The clean run learns that, for the others.
      if (!plan.target) await sleep(LATE_CALL_MS).then(watcher.quiet)
      if (!isReached && actions === plan.expectedAfter) await within(EXPECTED_CALL_MS, reached.promise)
      actions++
      if (!isReached) return watcher.restart()
      await closed.promise
      throw new Error('The sweep has judged this page, so the flow stops here.')
    }
    const flowing = runGated(page, () => flow(page, { mocks }), beforeAction).catch((error: unknown) => {
      if (!isReached) run.failure = { error }
    })
    if ((await within(timeout, Promise.race([flowing, reached.promise]))) === TIMED_OUT)
      run.failure = {
        error: new Error(`the flow did not end within ${timeout} ms, which is the option timeout`),
      }

    async function settleAndLook(): Promise<void> {
      await watcher.settle(run, plan.polled ?? new Set())
      run.screenshot = await page
        .screenshot({ type: 'jpeg', quality: 60, scale: 'css', caret: 'initial' })
        .catch(() => undefined)
    }
    if (isReached || !run.failure) run.hasHung = (await within(timeout, settleAndLook())) === TIMED_OUT
    if (
      isReached &&
      !run.hasHung &&
      plan.finish &&
      (await within(timeout, plan.finish(page, run, watcher.skip))) === TIMED_OUT
    )
      run.checkError = `it did not end within ${timeout} ms`
    if (mocks.errors.length > 0) throw mocks.errors[0]
    return {
      ...run,
      shown: [...run.shown, ...run.looks.flatMap(({ texts }) => texts)],
      errors: [...run.errors],
    }
  } finally {
    await context.close()
    closed.fire()
  }
}
