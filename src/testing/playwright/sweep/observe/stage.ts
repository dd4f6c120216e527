// Opens one run of the flow, in a context of its own. Each kind of run in `runs/` and `strict/` is a script for it.
import { setTimeout as sleep } from 'node:timers/promises'
import { stripVTControlCharacters } from 'node:util'
import type { Browser, BrowserContext, Page, Request as Sent } from '@playwright/test'
import type { RequestHandler } from 'msw'
import type { Endpoint } from '../../../mock/endpoint.ts'
import { routeWith } from '../../route-mocks.ts'
import type { Interceptor, Mocks } from '../../route-mocks.ts'
import type { Observed, Piece, Series } from '../observed.ts'
import type { TestRoutes } from '../test-routes.ts'
import type { Flow, SweepOptions } from '../types.ts'
import { LATE_CALL_MS, STOPPING_MS } from '../waits.ts'
import { runGated, typedBy } from './gate.ts'
import type { Action } from './gate.ts'
import { interceptFirst } from './intercept.ts'
import type { SeenCall } from './intercept.ts'
import { checkPlaywright } from './playwright-private.ts'
import { openScreen } from './screen.ts'
import type { Screen } from './screen.ts'
import { Secrets } from './secrets.ts'
import { settler } from './settle.ts'
import type { Clock } from './settle.ts'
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
  /** What the flow has typed, in all runs so far. A real server keeps it. */
  typed: string[]
  /** The paths that the clean run has shown to be long polls. */
  longPolls: Set<string>
}

/** What a kind of run does while the flow goes on. */
export interface Script {
  /** It may hold the call, and may answer it ahead of every mock and route. */
  onCall(call: SeenCall, sent: Sent): Promise<Response | undefined> | undefined
  /** Changes the replies of the mocks or the server. It gets no call that one of the test's own routes answers. */
  rewrite?: Interceptor | undefined
  beforeAction(action: Action): Promise<void>
  /** Whether a wait of the flow that fails is the script's own doing. */
  hasInterfered(): boolean
  /** `play` returns at this, though the flow has not ended. */
  until?: Promise<void>
}

interface Failure {
  text: string
  error?: unknown
}

/** How `play` returned: well, with the flow's error, or at the limit. */
export type Ending = Failure | typeof TIMED_OUT | undefined

export interface Run {
  observed: Observed
  calls: SeenCall[]
  actions: Action[]
  hasReached: boolean
  /** The call that it reached. */
  stoppedAt: SeenCall | undefined
  pictures: { message?: Buffer | undefined; last?: Buffer | undefined }
  /** Set if the flow failed, or did not end in time, before it reached its target. */
  failure?: Failure | undefined
}

export const textOf = (error: any): string =>
  stripVTControlCharacters(`${error?.message ?? error}`) || 'it threw'

/** The call, what it waited for, and the first line of the stack that is the user's. */
function stepOf({ error, text }: Failure): string {
  const lines = text.replace(/:? ?Target page, context or browser has been closed/, '').split('\n')
  const stack = `${(error as Error | undefined)?.stack}`
  const place = /^\s+at (?!.*(node_modules|node:|sweep\/observe)).*:\d+.*/m.exec(stack)?.[0] ?? ''
  return ['It waited at:', ...lines.filter((line) => line.trim()).slice(0, 8), place].join('\n')
}

function nothingYet(): Observed {
  const pieces = { shown: [], earlier: [], brief: [], covered: [] }
  const lists = { typed: [], looks: [], errors: [], series: [] }
  return { ...pieces, ...lists, actions: 0, keepsReloading: false, hasHung: false }
}

/** What a healthy page keeps calling, and the endpoint that is to get a fault. */
export interface Expected {
  polls?: Series[] | undefined
  endpoint?: Endpoint
}

export class Stage {
  readonly observed = nothingYet()
  readonly calls: SeenCall[] = []
  readonly actions: Action[] = []
  readonly pictures: Run['pictures'] = {}
  readonly setup: Setup
  screen!: Screen
  page!: Page
  traffic!: Traffic
  clock!: Clock
  /** Resolves when the flow's present action has ended, well or not. */
  acting: Promise<unknown> = Promise.resolve()
  readonly #context: BrowserContext
  readonly #secrets = new Secrets()
  readonly #closed = signal()
  #mocks!: Mocks
  #script: Script | undefined
  #flowing: Promise<Failure | undefined> = Promise.resolve(undefined)
  #isClosing = false

  private constructor(setup: Setup, context: BrowserContext) {
    this.setup = setup
    this.#context = context
  }

  static async open<T>(setup: Setup, expected: Expected, use: (stage: Stage) => Promise<T>): Promise<T> {
    // In a test, this has the project's options.
    const stage = new Stage(setup, await setup.browser.newContext())
    try {
      await stage.#prepare(expected)
      return await use(stage)
    } finally {
      await stage.#close()
    }
  }

  async #prepare({ polls = [], endpoint }: Expected): Promise<void> {
    const { mockOptions, testRoutes, endpoints, options, longPolls } = this.setup
    const rewrite: Interceptor = async (request, clean) => this.#script?.rewrite?.(request, clean)
    await this.#context.clock.install()
    await testRoutes.applyEarlier(this.#context)
    this.#mocks = await routeWith(this.#context, mockOptions.handlers, rewrite, mockOptions)
    this.screen = await openScreen(this.#context, this.observed, options, this.#secrets)
    this.page = this.screen.page
    await checkPlaywright(this.page)
    await interceptFirst(this.page, endpoints, (call, sent) => this.#onCall(call, sent))
    await testRoutes.applyLater(this.page)
    this.traffic = new Traffic(this.page, longPolls)
    this.clock = settler(this.screen, this.traffic, this.#secrets, polls, endpoint?.identity)
  }

  #close(): Promise<void> {
    this.#isClosing = true
    return this.#context.close().finally(this.#closed.fire)
  }

  async #onCall(seen: Omit<SeenCall, 'actions' | 'isLate'>, sent: Sent): Promise<Response | undefined> {
    const { method, url, endpoint } = seen
    const call = { ...seen, actions: this.observed.actions, isLate: this.traffic.skipped > 0 }
    this.calls.push(call)
    this.#secrets.note(url)
    // First, since a script may restart the count of calls at this one.
    const answer = this.#script?.onCall(call, sent)
    if (endpoint || this.setup.learns)
      this.traffic.noteCall(endpoint?.identity ?? `${method} ${pathOf(url)}`, method, url)
    return answer
  }

  async #aroundAction(action: Action, act: () => Promise<unknown>): Promise<unknown> {
    await this.#script!.beforeAction(action)
    this.observed.actions = this.actions.push(action)
    for (const list of [this.observed.typed, this.setup.typed]) list.push(...typedBy(action))
    this.traffic.restart()
    const outcome = act()
    this.acting = outcome.catch(() => {})
    return outcome
  }

  /** Starts the flow, and waits for its end or for the script's `until`. */
  play(script: Script): Promise<Ending> {
    const { page } = this
    const mocks = this.#mocks
    this.#script = script
    this.#flowing = runGated(page, mocks, () => this.setup.flow(page, { mocks }), {
      aroundAction: (action, act) => this.#aroundAction(action, act),
      hasInterfered: () => script.hasInterfered() || (!!script.until && this.#isClosing),
    }).then(
      () => undefined,
      (error: unknown) => ({ error, text: this.#secrets.without(textOf(error)) }),
    )
    const early = script.until?.then(() => undefined)
    return within(this.setup.timeout, Promise.race([this.#flowing, ...(early ? [early] : [])]))
  }

  /** For `beforeAction`: the flow goes no further. */
  async halt(): Promise<never> {
    await this.#closed.promise
    throw new Error('The sweep has judged this page, so the flow stops here.')
  }

  /** Runs a script's own steps within the limit, and notes if they hang. */
  async inTime(steps: () => Promise<unknown>): Promise<void> {
    this.observed.hasHung ||= (await within(this.setup.timeout, steps())) === TIMED_OUT
  }

  /** Lets the page come to rest, and notes how it then is. `onStep` gets what has just come onto it. */
  async settle(onStep: (fresh: Piece[]) => Promise<void> = async () => {}): Promise<void> {
    const { observed, page, traffic } = this
    observed.looks = await this.clock.settle(onStep)
    observed.series = traffic.series
    observed.keepsReloading = traffic.keepsReloading
    if (!observed.keepsReloading) return
    // On a 204 the browser stays where it is, and there is a page to take a picture of.
    await page.route('**/*', (route) =>
      isLoadOf(page, route.request()) ? route.fulfill({ status: 204 }) : route.fallback(),
    )
    await page.waitForLoadState().catch(() => {})
    await sleep(LATE_CALL_MS)
  }

  /** The run so far. What a check or the closing sets off later is not the page's doing. */
  snapshot(stoppedAt?: SeenCall): Run {
    const { observed, calls, actions, pictures } = this
    return {
      observed: structuredClone(observed),
      calls: [...calls],
      actions: [...actions],
      pictures,
      stoppedAt,
      hasReached: !!stoppedAt,
    }
  }

  /** Closes the run, and gives it with the reason why its flow did not get far enough, if it did not. */
  async end(run: Run, ending: Ending): Promise<Run> {
    const hasFailed = ending === TIMED_OUT || (!!ending && !run.hasReached)
    const hasMissed = !!this.#script?.until && !run.hasReached
    if (hasFailed || hasMissed || run.observed.hasHung) run.pictures.last = await this.screen.picture()
    if (this.#mocks.errors.length > 0) throw this.#mocks.errors[0]
    // The closing fails the step that the flow is at, and Playwright's error then says what that waited for.
    await this.#close()
    const stopped = await within(STOPPING_MS, this.#flowing)
    if (ending !== TIMED_OUT) return { ...run, failure: hasFailed ? ending : undefined }
    const lastAction = `Its last action was: ${this.actions.at(-1)?.name ?? 'none'}`
    const waitedAt = stopped && stopped !== TIMED_OUT ? stepOf(stopped) : lastAction
    const text = `the flow did not end within ${this.setup.timeout} ms, which is the option timeout. ${waitedAt}`
    return { ...run, failure: { text } }
  }
}
