// The runs that stop at a call, let the page settle and look at it: the control, which has no fault, and each fault's.
import type { Page } from '@playwright/test'
import { endpointOfCall } from '../observe/intercept.ts'
import { Stage, textOf } from '../observe/stage.ts'
import type { Ending, Run, Setup } from '../observe/stage.ts'
import { signal, TIMED_OUT, within } from '../observe/within.ts'
import type { Look, Observed, Piece, Series } from '../observed.ts'
import { BLOCKED_MS, LATER_MS, MOMENT_MS } from '../waits.ts'
import { Stopper } from './stop.ts'
import type { Stop } from './stop.ts'

interface Replies {
  /** Answers the target's calls, ahead of every mock and route. */
  fail?: (() => Promise<Response>) | undefined
  /** Changes their usual replies. It gets no call that one of the test's own routes answers. */
  rewrite?: ((clean: () => Promise<Response>) => Promise<Response>) | undefined
}

/** Notes the page as it is at the target's first call. It gives `false` if the page cannot be looked at. */
async function lookAtCall({ traffic, screen, observed }: Stage): Promise<boolean> {
  traffic.restart()
  const atCall = await within(BLOCKED_MS, screen.look())
  observed.errorsBefore = observed.errors.length
  if (atCall === TIMED_OUT) return false
  observed.atCall = atCall
  observed.earlier = [...observed.shown.splice(0), ...(atCall?.pieces ?? [])]
  return true
}

/** Plays the flow until the target has been answered. `whileHeld` runs before that. */
function playToReply(
  stage: Stage,
  stopper: Stopper,
  { fail, rewrite }: Replies,
  whileHeld?: (heldUrl: string) => Promise<void>,
): Promise<Ending> {
  const answered = signal()
  let arrival: Promise<unknown> | undefined
  return stopper.play({
    until: answered.promise,
    onCall(call) {
      if (!stopper.takes(call)) return undefined
      arrival ??= lookAtCall(stage).then((isSeen) => (isSeen ? whileHeld?.(call.url) : undefined))
      return arrival.then(() => fail?.()).finally(answered.fire)
    },
    async rewrite(request, clean) {
      const { first } = stopper
      const isTarget =
        first && rewrite && (await endpointOfCall(stage.setup.endpoints, request)) === first.endpoint
      return isTarget ? rewrite(clean) : undefined
    },
  })
}

export interface ControlRun extends Run {
  /** The page while the target's first reply was held back. */
  waiting: Look | undefined
  /** The page as time passed, after it had settled. */
  later: Look[]
}

export function runControl(setup: Setup, stop: Stop, rewrite: Replies['rewrite']): Promise<ControlRun> {
  return Stage.open(setup, stop, async (stage) => {
    const { clock, screen } = stage
    const stopper = new Stopper(stage, stop)
    let waiting: Look | undefined
    const later: Look[] = []
    const ending = await playToReply(stage, stopper, { rewrite }, async (heldUrl) => {
      await clock.quiet({ heldUrl })
      // A spinner may come only after a delay.
      await clock.skip(MOMENT_MS)
      await clock.quiet({ heldUrl })
      waiting = await screen.look()
    })
    if (stopper.first || !ending)
      await stage.inTime(async () => {
        await stage.settle()
        stage.pictures.last = await screen.picture()
        for (const ms of LATER_MS) {
          await clock.skip(ms).then(() => clock.quiet())
          later.push(...[await screen.look()].filter((look) => !!look))
        }
      })
    return { ...(await stage.end(stage.snapshot(stopper.first), ending)), waiting, later }
  })
}

export interface FaultPlan extends Replies {
  stop: Stop
  /** What the page keeps calling when all goes well. */
  polls: Series[]
  /** How long the page is left with the fault at least, by its own clock. */
  lastsMs: number
  /** The message that a screenshot should show, if the page has had one. */
  messageIn(observed: Observed, fresh: Piece[]): Piece | undefined
  /** Whether that screenshot is all that the report needs. */
  isTold(observed: Observed): boolean
  /** Runs on the settled page. What it throws is kept. */
  check: ((page: Page) => unknown) | undefined
}

async function errorOf(check: () => unknown, timeout: number): Promise<string | undefined> {
  const failure = await within(
    timeout,
    Promise.resolve()
      .then(check)
      .then(() => undefined, textOf),
  )
  return failure === TIMED_OUT ? `it did not end within ${timeout} ms` : failure
}

async function settleAndPicture(stage: Stage, plan: FaultPlan): Promise<void> {
  const { observed, screen, pictures, traffic } = stage
  let pictured: string | undefined
  async function pictureMessage(fresh: Piece[]): Promise<void> {
    const text = plan.messageIn(observed, fresh)?.text
    if (text === undefined || text === pictured) return
    pictured = text
    pictures.message = await screen.pictureWith(text)
  }
  await stage.settle(pictureMessage)
  // Settling ends after some calls of a poll, so a fault that is to last is settled again and again.
  for (
    const end = traffic.skipped + plan.lastsMs;
    traffic.skipped < end && !pictured && !observed.keepsReloading;
  ) {
    traffic.restart()
    await stage.clock.skip(MOMENT_MS)
    await stage.settle(pictureMessage)
  }
  if (!pictures.message || !plan.isTold(observed)) pictures.last = await screen.picture()
}

export function runFault(setup: Setup, plan: FaultPlan): Promise<Run> {
  return Stage.open(setup, { ...plan.stop, polls: plan.polls }, async (stage) => {
    const stopper = new Stopper(stage, plan.stop)
    const ending = await playToReply(stage, stopper, plan)
    if (stopper.first || !ending) await stage.inTime(() => settleAndPicture(stage, plan))
    const run = stage.snapshot(stopper.first)
    if (run.hasReached && !run.observed.hasHung && plan.check)
      run.observed.checkError = await errorOf(() => plan.check!(stage.page), setup.timeout)
    return stage.end(run, ending)
  })
}
