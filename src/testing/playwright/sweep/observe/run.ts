// One run of the flow, in a context of its own.
import { setTimeout as sleep } from 'node:timers/promises'
import { stripVTControlCharacters } from 'node:util'
import type { Browser, Page } from '@playwright/test'
import type { Endpoint } from '../../../mock/endpoint.ts'
import { routeWith } from '../../route-mocks.ts'
import type { Handlers } from '../../route-mocks.ts'
import type { Look, Observed, Piece, Series } from '../observed.ts'
import type { Flow, SweepOptions } from '../types.ts'
import { runGated } from './gate.ts'
import { openScreen } from './screen.ts'
import { settler } from './settle.ts'
import { isLoadOf, pathOf, Traffic } from './traffic.ts'
import { signal, TIMED_OUT, within } from './within.ts'

export interface Setup {
  browser: Browser
  handlers: Handlers
  endpoints: Endpoint[]
  flow: Flow
  options: SweepOptions
  timeout: number
}

export interface Plan {
  /** The flow stops at the first call of this class. With none, it runs to its end. */
  target?: Endpoint
  /** The clean run, which shows when the target is called and what is a long poll. */
  clean?: Run
  /** What the page keeps calling when all goes well. */
  polls?: Series[]
  /** Also looks at the page while the target's first reply is held back, and as time passes after it has settled. */
  isControl?: boolean
  /** Answers the target's calls. `undefined` leaves one to the mocks or the server. */
  serve?(clean: () => Promise<Response>): Promise<Response | undefined>
  /** The message that a screenshot should show, if the page has had one. */
  messageIn?(observed: Observed, fresh: Piece[]): Piece | undefined
  /** Whether that screenshot is all that the report needs. */
  isTold?(observed: Observed): boolean
  /** Runs on the settled page. What it throws is kept. */
  check?(page: Page): unknown
}

export interface Run {
  observed: Observed
  /** Each with the number of actions that the flow had begun before its first call, and the paths of its calls. */
  called: Map<Endpoint, { actions: number; paths: Set<string> }>
  longPolls: Set<string>
  /** Of the clean run: the page before each action, and at the end. */
  stops: (Look | undefined)[]
  waiting?: Look | undefined
  later: Look[]
  pictures: { message?: Buffer | undefined; last?: Buffer | undefined }
  /** Set if the flow failed, or did not end in time, before it reached the target. */
  failure?: { error: unknown } | undefined
}

const LATE_CALL_MS = 100
const EXPECTED_CALL_MS = 3000
/** A page that waits for a synchronous request cannot be looked at. */
const BLOCKED_MS = 3000
const LATER_MS = [5000, 60_000, 60_000]

async function classOfCall(endpoints: Endpoint[], request: Request): Promise<Endpoint | undefined> {
  for (const endpoint of endpoints) if (await endpoint.match(request)) return endpoint
  return undefined
}

function nothingYet(): Observed {
  const lists = {
    shown: [],
    earlier: [],
    brief: [],
    covered: [],
    typed: [],
    looks: [],
    errors: [],
    series: [],
  }
  return { ...lists, actions: 0, keepsReloading: false, hasHung: false }
}

export async function runOnce(
  { browser, handlers, endpoints, flow, options, timeout }: Setup,
  plan: Plan,
): Promise<Run> {
  const { target } = plan
  const observed = nothingYet()
  const [answered, closed] = [signal(), signal()]
  /** Set at the target's first call, and resolved once that may be answered. */
  let arrival: Promise<unknown> | undefined
  // In a test, this has the project's options.
  const context = await browser.newContext()
  try {
    await context.clock.install()
    const mocks = await routeWith(context, handlers, intercept)
    const screen = await openScreen(context, observed, options)
    const { page } = screen
    const traffic = new Traffic(page, plan.clean?.longPolls ?? [])
    const { quiet, skip, settle } = settler(screen, traffic, plan.polls ?? [], target?.identity)
    const run: Run = {
      observed,
      called: new Map(),
      longPolls: traffic.longPolls,
      stops: [],
      later: [],
      pictures: {},
    }

    async function arrive(heldUrl: string): Promise<void> {
      traffic.restart()
      const atCall = await within(BLOCKED_MS, screen.look())
      if (atCall === TIMED_OUT) return
      observed.atCall = atCall
      observed.earlier = [...observed.shown.splice(0), ...(atCall?.pieces ?? [])]
      if (!plan.isControl) return
      await quiet({ heldUrl })
      // A spinner may come only after a delay.
      await skip(1000)
      await quiet({ heldUrl })
      run.waiting = await screen.look()
    }

    async function intercept(
      request: Request,
      clean: () => Promise<Response>,
    ): Promise<Response | undefined> {
      const endpoint = await classOfCall(endpoints, request)
      if (!endpoint) return undefined
      if (!run.called.has(endpoint)) run.called.set(endpoint, { actions: observed.actions, paths: new Set() })
      run.called.get(endpoint)!.paths.add(pathOf(request.url))
      if (endpoint === target) arrival ??= arrive(request.url)
      traffic.noteCall(endpoint.identity, request.method, request.url)
      if (endpoint !== target) return undefined
      return arrival!.then(() => plan.serve?.(clean)).finally(answered.fire)
    }

    async function beforeAction(typed: string[]): Promise<void> {
      if (!arrival) await quiet()
      if (!target) {
        // A framework may send a call some frames after it has drawn the page. The clean run learns that, for the others.
        await sleep(LATE_CALL_MS).then(() => quiet())
        run.stops.push(await screen.look())
      } else if (observed.actions === plan.clean?.called.get(target)?.actions) {
        await within(EXPECTED_CALL_MS, answered.promise)
      }
      if (arrival) {
        await closed.promise
        throw new Error('The sweep has judged this page, so the flow stops here.')
      }
      observed.actions++
      observed.typed.push(...typed)
      traffic.restart()
    }

    let pictured: string | undefined
    async function pictureMessage(fresh: Piece[]): Promise<void> {
      const text = plan.messageIn?.(observed, fresh)?.text
      if (text === undefined || text === pictured) return
      pictured = text
      run.pictures.message = await screen.pictureWith(text)
    }

    async function settleAndLook(): Promise<void> {
      observed.looks = await settle(pictureMessage)
      observed.series = traffic.series
      observed.keepsReloading = traffic.keepsReloading
      if (observed.keepsReloading) {
        // On a 204 the browser stays where it is, and there is a page to take a picture of.
        await page.route('**/*', (route) =>
          isLoadOf(page, route.request()) ? route.fulfill({ status: 204 }) : route.fallback(),
        )
        await page.waitForLoadState().catch(() => {})
        await sleep(LATE_CALL_MS)
      }
      if (!target) run.stops.push(observed.looks.at(-1))
      else if (!run.pictures.message || !plan.isTold?.(observed)) run.pictures.last = await screen.picture()
      for (const ms of plan.isControl ? LATER_MS : []) {
        await skip(ms).then(() => quiet())
        run.later.push(...[await screen.look()].filter((look) => !!look))
      }
    }

    const flowing = runGated(page, () => flow(page, { mocks }), beforeAction).catch((error: unknown) => {
      if (!arrival) run.failure = { error }
    })
    if ((await within(timeout, Promise.race([flowing, answered.promise]))) === TIMED_OUT && !arrival)
      run.failure = {
        error: new Error(`the flow did not end within ${timeout} ms, which is the option timeout`),
      }

    if (arrival || !run.failure) observed.hasHung = (await within(timeout, settleAndLook())) === TIMED_OUT
    if (observed.hasHung) run.pictures.last = await screen.picture()
    // What the check or the closing sets off is not the page's doing.
    const result = { ...run, observed: structuredClone(observed) }
    if (arrival && !observed.hasHung && plan.check)
      result.observed.checkError = await errorOf(() => plan.check!(page), timeout)
    if (mocks.errors.length > 0) throw mocks.errors[0]
    return result
  } finally {
    await context.close()
    closed.fire()
  }
}

export const textOf = (error: any): string =>
  stripVTControlCharacters(`${error?.message ?? error}`) || 'it threw'

async function errorOf(check: () => unknown, timeout: number): Promise<string | undefined> {
  const failure = await within(
    timeout,
    Promise.resolve()
      .then(check)
      .then(() => undefined, textOf),
  )
  return failure === TIMED_OUT ? `it did not end within ${timeout} ms` : failure
}
