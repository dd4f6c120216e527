// `'late'`: holds a read's reply over the flow's next action, and then lets it come.
import type { Request as Sent } from '@playwright/test'
import { quoted } from '../judge/findings.ts'
import { perform } from '../observe/gate.ts'
import type { Action } from '../observe/gate.ts'
import type { SeenCall } from '../observe/intercept.ts'
import { Stage } from '../observe/stage.ts'
import type { Setup } from '../observe/stage.ts'
import { pathOf } from '../observe/traffic.ts'
import { signal, TIMED_OUT, within } from '../observe/within.ts'
import type { Judgement } from '../judge/verdict.ts'
import type { CleanRun } from '../runs/clean.ts'
import { Stopper } from '../runs/stop.ts'
import type { Stop } from '../runs/stop.ts'
import { ACTION_MS, BLOCKED_MS, LATE_CALL_MS, LINGER_MS, MOMENT_MS } from '../waits.ts'
import { found, HUNG, passed } from './outcome.ts'
import type { StrictRun } from './outcome.ts'
import { staleIn } from './stale.ts'

const MEND =
  'Abort the older call, with latest() or an abort signal, and show no error for the abort. Or drop a reply that is no longer the newest.'

const leavesPage = ({ name, args }: Action): boolean =>
  name === 'reload' || name === 'close' || (name === 'goto' && !`${args[0]}`.includes('#'))

/** The actions to do while a reply is held: up to the next that makes a call, since a search is a `fill` and a `click`. */
export function actionsAfter(done: number, { actions, calls }: CleanRun): Action[] {
  const leaving = actions.findIndex((action, index) => index >= done && leavesPage(action))
  const end = leaving < 0 ? actions.length : leaving
  const calling = calls.find((call) => call.actions > done && call.actions <= end && !call.isLate)
  return done > 0 ? actions.slice(done, Math.min(calling?.actions ?? done + 1, end)) : []
}

/** Holds one reply. With `asksFirst` the server answers at once, as on a slow way back. Otherwise it is asked later. */
class Hold {
  readonly released = signal()
  readonly asked = signal()
  /** The held call, and those after it. */
  readonly sent: Sent[] = []
  isHeld = false

  async reply(clean: () => Promise<Response>): Promise<Response> {
    this.isHeld = true
    const response = await clean().finally(this.asked.fire)
    return this.released.promise.then(() => response)
  }

  async request(): Promise<undefined> {
    this.isHeld = true
    this.asked.fire()
    await this.released.promise
  }
}

const replied = (calls: Sent[]): Promise<unknown> =>
  within(LINGER_MS, Promise.allSettled(calls.map((sent) => sent.response())))

/** As `within`, but the time that the page takes to answer does not count. A slow machine must not pass for a locked page. */
async function patiently<T>({ screen }: Stage, acting: Promise<T>): Promise<T | typeof TIMED_OUT> {
  for (let waited = 0; waited < ACTION_MS; waited += LATE_CALL_MS) {
    const outcome = await within(LATE_CALL_MS, acting)
    if (outcome !== TIMED_OUT) return outcome
    await screen.activity()
  }
  return TIMED_OUT
}

/** The flow itself may be waiting for the held reply, in an assertion. So its actions are taken from the clean run. */
async function overtake(
  stage: Stage,
  hold: Hold,
  first: SeenCall,
  clean: CleanRun,
  done: number,
): Promise<Judgement> {
  const { clock, page, screen, traffic } = stage
  // `quiet` knows a call by its path, which the held one may share with the later ones.
  async function rest(): Promise<void> {
    await clock.quiet({ heldUrl: first.url })
    await replied(hold.sent.slice(1).filter((sent) => !traffic.longPolls.has(pathOf(sent.url()))))
    await clock.quiet({ heldUrl: first.url })
  }
  const actions = actionsAfter(done, clean)
  for (const action of actions) {
    await rest()
    const acting = perform(page, action).then(
      () => true,
      () => false,
    )
    const outcome = await patiently(stage, acting)
    if (outcome === true) continue
    stage.pictures.last = await screen.picture()
    hold.released.fire()
    const retry =
      outcome === TIMED_OUT
        ? acting
        : replied(hold.sent)
            .then(rest)
            .then(() => perform(page, action))
            .then(
              () => true,
              () => false,
            )
    return (await within(LINGER_MS, retry)) === true
      ? passed('unharmed', `The next action (${action.name}) cannot be done until the reply has come.`)
      : passed('unclear', `The next action (${action.name}) could not be repeated as the clean run did it.`)
  }
  await rest()
    .then(() => clock.skip(MOMENT_MS))
    .then(rest)
  const looks = {
    earlier: clean.stops[done],
    later: clean.stops[done + actions.length],
    held: await screen.look(),
  }
  hold.released.fire()
  await replied(hold.sent.slice(0, 1))

  // At once, before a poll can mend it, and again for a page that draws after a delay.
  for (const ms of [0, MOMENT_MS]) {
    if (ms > 0) await clock.skip(ms)
    await clock.quiet()
    const stale = staleIn({ ...looks, released: await screen.look() })
    if (stale || ms > 0) stage.pictures.last = await screen.picture()
    if (!stale) continue
    const changes = [
      stale.back.length > 0 && `shows ${quoted(stale.back)} again`,
      stale.gone.length > 0 && `has lost ${quoted(stale.gone)}`,
    ]
    return found(
      'stale',
      `this reply came after a later action, and the page ${changes.filter(Boolean).join(', and ')}\n${MEND}`,
    )
  }
  return passed('unharmed', 'The late reply did not bring back the earlier page.')
}

/** `undefined` if `asksFirst` could not hold the reply, because one of the test's own routes gave it. */
export function runLate(
  setup: Setup,
  stop: Stop,
  clean: CleanRun,
  asksFirst: boolean,
): Promise<StrictRun | undefined> {
  return Stage.open(setup, stop, async (stage) => {
    const stopper = new Stopper(stage, stop)
    const hold = new Hold()
    const ending = await stopper.play({
      onCall(call, sent) {
        const isFirst = !stopper.first && stopper.takes(call)
        if (stopper.first) hold.sent.push(sent)
        return isFirst && !asksFirst ? hold.request() : undefined
      },
      async rewrite({ url, method }, ask) {
        const { first } = stopper
        return !hold.isHeld && url === first?.url && method === first.method ? hold.reply(ask) : undefined
      },
    })
    if (!ending) await stopper.expectCall()
    const { first } = stopper
    let judged = HUNG
    if (first) {
      await Promise.race([hold.asked.promise, replied(hold.sent.slice(0, 1))])
      if (!hold.isHeld) return undefined
      await within(BLOCKED_MS, stage.acting)
      await stage.inTime(async () => (judged = await overtake(stage, hold, first, clean, stop.actions)))
    }
    return { ...(await stage.end(stage.snapshot(first), ending)), judged }
  })
}
