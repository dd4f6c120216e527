// `'twice'`: holds a write, repeats the click or the key that sent it, and looks for the same write again.
import type { Request as Sent } from '@playwright/test'
import { isWrite } from '../../../../core/call/order.ts'
import type { SeenCall } from '../observe/intercept.ts'
import { Stage } from '../observe/stage.ts'
import type { Setup } from '../observe/stage.ts'
import { pathOf } from '../observe/traffic.ts'
import { signal, within } from '../observe/within.ts'
import type { Judgement } from '../judge/verdict.ts'
import type { CleanRun } from '../runs/clean.ts'
import { Stopper } from '../runs/stop.ts'
import type { Stop } from '../runs/stop.ts'
import { BLOCKED_MS, LINGER_MS, MOMENT_MS } from '../waits.ts'
import { found, HUNG, passed } from './outcome.ts'
import type { StrictRun } from './outcome.ts'
import { isRepeatable, prepareRepeat } from './repeat.ts'
import type { Repeat } from './repeat.ts'
import { likenessTo } from './same-write.ts'

const MEND = 'Disable the button until the reply has come, or send one Idempotency-Key with both.'

/** Both lists have the endpoint's calls from the held one on: `healthy` for one click, and `calls` for two. */
function judgeTwice(calls: SeenCall[], healthy: SeenCall[], what: string): Judgement {
  const first = calls[0]!
  if (calls.length <= healthy.length) return passed('unharmed', `A second ${what} did not send it again.`)
  const [likeness, usualLikeness] = [likenessTo(first, healthy[0]!), likenessTo(healthy[0]!, first)]
  const same = calls.filter((call) => likeness(call) === 'same')
  if (same.length <= healthy.filter((call) => usualLikeness(call) === 'same').length) {
    // The number may count the calls, or may name another item. In a PATCH it is the value to set.
    const mayBeSame = first.method === 'POST' && likeness(calls.at(-1)!) === 'numbers differ'
    return mayBeSame
      ? passed(
          'unclear',
          `A second ${what} sent another POST, which differs from the first only in a number.`,
        )
      : passed('unharmed', `A second ${what} sent a different ${first.method}.`)
  }
  if (first.idempotencyKey && same.every(({ idempotencyKey }) => idempotencyKey === first.idempotencyKey))
    return passed('unharmed', `A second ${what} sent it again, with the same Idempotency-Key.`)
  const keys = first.idempotencyKey ? ', with another Idempotency-Key' : ''
  return found(
    'doubled',
    `a second ${what}, before the reply had come, sent the same ${first.method} again${keys}\n${MEND}`,
  )
}

/** From here on no write leaves, be it a form's own or a beacon. Calls are the script's to stop. */
function stopOtherWrites({ page }: Stage, held: Sent): Promise<unknown> {
  return page.route(
    () => true,
    (route) =>
      isWrite(route.request().method()) && route.request() !== held ? route.abort() : route.fallback(),
  )
}

export function runTwice(setup: Setup, stop: Stop, clean: CleanRun): Promise<StrictRun> {
  return Stage.open(setup, stop, async (stage) => {
    const { clock, page, screen } = stage
    const stopper = new Stopper(stage, stop)
    const released = signal()
    let held: Sent | undefined
    let repeat: Repeat | undefined
    let isRepeated = false
    const ending = await stopper.play({
      async beforeAction(action) {
        const isSender = stage.observed.actions === stop.actions - 1 && isRepeatable(action)
        repeat = isSender ? await prepareRepeat(page, action) : undefined
      },
      onCall(call, sent) {
        if (!held && stopper.takes(call)) return ((held = sent), released.promise.then(() => undefined))
        if (!isRepeated || !isWrite(call.method)) return undefined
        // The second is never answered, so that the page shows no error of the sweep's making.
        return pathOf(call.url) === pathOf(held!.url())
          ? new Promise(() => {})
          : Promise.resolve(Response.error())
      },
    })
    if (!ending) await stopper.expectCall()

    async function impatiently(first: SeenCall): Promise<Judgement> {
      const pass = () =>
        clock
          .quiet({ heldUrl: first.url })
          .then(() => clock.skip(MOMENT_MS))
          .then(() => clock.quiet({ heldUrl: first.url }))
      await within(BLOCKED_MS, stage.acting).then(pass)
      if (!repeat) return passed('unclear', 'This time the write did not come from the same click or key.')
      await stopOtherWrites(stage, held!)
      isRepeated = true
      const isDone = await repeat()
      await pass()
      stage.pictures.last = await screen.picture()
      // A page may queue the second behind the first.
      released.fire()
      await within(
        LINGER_MS,
        held!.response().catch(() => {}),
      ).then(pass)
      if (!isDone) return passed('unharmed', 'What was clicked could not be clicked again.')
      const healthy = clean.calls
        .filter(({ endpoint, actions }) => endpoint === stop.endpoint && actions === stop.actions)
        .slice(stop.skips)
      const calls = stage.calls
        .slice(stage.calls.indexOf(first))
        .filter(({ endpoint }) => endpoint === stop.endpoint)
      return judgeTwice(calls, healthy, stage.actions.at(-1)!.name === 'press' ? 'key press' : 'click')
    }
    let judged = HUNG
    if (stopper.first) await stage.inTime(async () => (judged = await impatiently(stopper.first!)))
    return { ...(await stage.end(stage.snapshot(stopper.first), ending)), judged }
  })
}
