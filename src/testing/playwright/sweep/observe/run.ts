// One run of the flow, in a context of its own.
import { setTimeout as sleep } from 'node:timers/promises'
import { stripVTControlCharacters } from 'node:util'
import type { Browser, Page, Request as Sent } from '@playwright/test'
import type { RequestHandler } from 'msw'
import type { Endpoint } from '../../../mock/endpoint.ts'
import { routeWith } from '../../route-mocks.ts'
import type { Look, Observed, Piece, Series } from '../observed.ts'
import type { TestRoutes } from '../test-routes.ts'
import type { Flow, SweepOptions } from '../types.ts'
import { runGated } from './gate.ts'
import { endpointOfCall, interceptFirst, replyOf } from './intercept.ts'
import type { SeenCall } from './intercept.ts'
import { openScreen } from './screen.ts'
import { Secrets } from './secrets.ts'
import { settler } from './settle.ts'
import { isLoadOf, pathOf, Traffic } from './traffic.ts'
import { signal, TIMED_OUT, within } from './within.ts'

export interface Setup {
  browser: Browser
  mockOptions: { handlers(): RequestHandler[]; onUnhandled?: 'error' | undefined; warned: Set<string> }
  testRoutes: TestRoutes
  endpoints: Endpoint[]
  /** Whether calls that match no class are swept too. */
  learns: boolean
  flow: Flow
  options: SweepOptions
  timeout: number
}

/** The call at which a run's flow stops. */
export interface Stop {
  endpoint: Endpoint
  /** How many actions the flow had begun when the clean run made it. */
  actions: number
  /** For a later call: how many calls of the endpoint go through during that action. */
  skips?: number | undefined
}

export interface Plan {
  /** With none, the flow runs to its end. */
  stop?: Stop
  /** The clean run, which shows what is a long poll. */
  clean?: Run
  /** What the page keeps calling when all goes well. */
  polls?: Series[]
  /** Also looks at the page while the target's first reply is held back, and as time passes after it has settled. */
  isControl?: boolean
  /** Answers the target's calls, ahead of every mock and route. */
  fail?(): Promise<Response>
  /** Changes the replies of the mocks or the server. It gets no call that one of the test's own routes answers. */
  rewrite?(clean: () => Promise<Response>): Promise<Response>
  /** The message that a screenshot should show, if the page has had one. */
  messageIn?(observed: Observed, fresh: Piece[]): Piece | undefined
  /** Whether that screenshot is all that the report needs. */
  isTold?(observed: Observed): boolean
  /** Runs on the settled page. What it throws is kept. */
  check?(page: Page): unknown
}

export interface Run {
  observed: Observed
  calls: SeenCall[]
  hasReached: boolean
  longPolls: Set<string>
  /** Of the clean run: the page before each action, and at the end. */
  stops: (Look | undefined)[]
  waiting?: Look | undefined
  later: Look[]
  pictures: { message?: Buffer | undefined; last?: Buffer | undefined }
  /** Set if the flow failed, or did not end in time, before it reached the target. */
  failure?: { text: string; error?: unknown } | undefined
}

const LATE_CALL_MS = 100
const EXPECTED_CALL_MS = 3000
/** A page that waits for a synchronous request cannot be looked at. */
const BLOCKED_MS = 3000
const STOPPING_MS = 1000
const LATER_MS = [5000, 60_000, 60_000]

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

export async function runOnce(setup: Setup, plan: Plan): Promise<Run> {
  const { browser, mockOptions, testRoutes, endpoints, flow, options, timeout } = setup
  const { stop } = plan
  const observed = nothingYet()
  const secrets = new Secrets()
  const [answered, closed] = [signal(), signal()]
  const replies: Promise<unknown>[] = []
  /** Set at the target's first call, and resolved once that may be answered. */
  let arrival: Promise<unknown> | undefined
  let lastAction = 'none'
  // In a test, this has the project's options.
  const context = await browser.newContext()
  const close = (): Promise<void> => context.close().finally(closed.fire)
  try {
    await context.clock.install()
    await testRoutes.applyEarlier(context)
    const mocks = await routeWith(context, mockOptions.handlers, rewrite, mockOptions)
    const screen = await openScreen(context, observed, options, secrets)
    const { page } = screen
    await interceptFirst(page, endpoints, onCall)
    await testRoutes.applyLater(page)
    const traffic = new Traffic(page, plan.clean?.longPolls ?? [])
    const { quiet, skip, settle } = settler(screen, traffic, plan.polls ?? [], stop?.endpoint.identity)
    const { longPolls } = traffic
    const run: Run = { observed, calls: [], hasReached: false, longPolls, stops: [], later: [], pictures: {} }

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

    /** A first call is that whenever it comes. A later one is known by its place in the flow. */
    function isStop({ endpoint, actions }: SeenCall): boolean {
      if (!stop || endpoint !== stop.endpoint) return false
      const inAction = run.calls.filter((call) => call.endpoint === endpoint && call.actions >= stop.actions)
      return stop.skips === undefined || (actions >= stop.actions && inAction.length > stop.skips)
    }

    async function onCall(
      seen: Omit<SeenCall, 'actions' | 'isLate'>,
      sent: Sent,
    ): Promise<Response | undefined> {
      const { method, url, endpoint } = seen
      const call: SeenCall = { ...seen, actions: observed.actions, isLate: traffic.skipped > 0 }
      run.calls.push(call)
      secrets.note(url)
      if (!stop)
        replies.push(
          replyOf(sent).then(
            (reply) => Object.assign(call, { reply }),
            () => {},
          ),
        )
      if (isStop(call)) arrival ??= arrive(url)
      if (endpoint || setup.learns)
        traffic.noteCall(endpoint?.identity ?? `${method} ${pathOf(url)}`, method, url)
      if (!isStop(call)) return undefined
      return arrival!.then(() => plan.fail?.()).finally(answered.fire)
    }

    async function rewrite(request: Request, clean: () => Promise<Response>): Promise<Response | undefined> {
      const isTarget =
        arrival && plan.rewrite && (await endpointOfCall(endpoints, request)) === stop?.endpoint
      return isTarget ? plan.rewrite!(clean) : undefined
    }

    async function beforeAction(name: string, typed: string[]): Promise<void> {
      if (!arrival) await quiet()
      if (!stop) {
        // A framework may send a call some frames after it has drawn the page. The clean run learns that, for the others.
        await sleep(LATE_CALL_MS).then(() => quiet())
        run.stops.push(await screen.look())
      } else if (observed.actions === stop.actions) {
        await within(EXPECTED_CALL_MS, answered.promise)
      }
      if (arrival) {
        await closed.promise
        throw new Error('The sweep has judged this page, so the flow stops here.')
      }
      observed.actions++
      lastAction = name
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
      if (!stop) run.stops.push(observed.looks.at(-1))
      else if (!run.pictures.message || !plan.isTold?.(observed)) run.pictures.last = await screen.picture()
      for (const ms of plan.isControl ? LATER_MS : []) {
        await skip(ms).then(() => quiet())
        run.later.push(...[await screen.look()].filter((look) => !!look))
      }
    }

    let isClosing = false
    const gate = { beforeAction, hasInterfered: () => !!stop && (!!arrival || isClosing) }
    const flowing = runGated(page, mocks, () => flow(page, { mocks }), gate).then(
      () => undefined,
      (error: unknown) => ({ error, text: secrets.without(textOf(error)) }),
    )
    const ending = await within(timeout, Promise.race([flowing, answered.promise]))
    if (arrival || !ending) observed.hasHung = (await within(timeout, settleAndLook())) === TIMED_OUT
    if (observed.hasHung || (ending && !stop)) run.pictures.last = await screen.picture()
    // A long poll has no reply to wait for.
    await within(LATE_CALL_MS, Promise.all(replies))

    // What the check or the closing sets off is not the page's doing.
    const result = {
      ...run,
      calls: [...run.calls],
      hasReached: !!arrival,
      observed: structuredClone(observed),
    }
    if (arrival && !observed.hasHung && plan.check)
      result.observed.checkError = await errorOf(() => plan.check!(page), timeout)
    if (mocks.errors.length > 0) throw mocks.errors[0]

    // The closing fails the step that the flow is at, and Playwright's error then says what that waited for.
    isClosing = true
    await close()
    const stopped = await within(STOPPING_MS, flowing)
    if (ending !== TIMED_OUT) return { ...result, failure: arrival ? undefined : (ending ?? undefined) }
    const waitedAt = stopped && stopped !== TIMED_OUT ? stepOf(stopped) : `Its last action was: ${lastAction}`
    const text = `the flow did not end within ${timeout} ms, which is the option timeout. ${waitedAt}`
    return { ...result, failure: { text } }
  } finally {
    await close()
  }
}

/** The call, what it waited for, and the first line of the stack that is the user's. */
function stepOf({ error, text }: { error: any; text: string }): string {
  const lines = text.replace(/:? ?Target page, context or browser has been closed/, '').split('\n')
  const place = /^\s+at (?!.*(node_modules|node:|sweep\/observe)).*:\d+.*/m.exec(`${error?.stack}`)?.[0] ?? ''
  return ['It waited at:', ...lines.filter((line) => line.trim()).slice(0, 8), place].join('\n')
}

const textOf = (error: any): string => stripVTControlCharacters(`${error?.message ?? error}`) || 'it threw'

async function errorOf(check: () => unknown, timeout: number): Promise<string | undefined> {
  const failure = await within(
    timeout,
    Promise.resolve()
      .then(check)
      .then(() => undefined, textOf),
  )
  return failure === TIMED_OUT ? `it did not end within ${timeout} ms` : failure
}
