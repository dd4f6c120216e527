// The whole flow, with no fault.
import { setTimeout as sleep } from 'node:timers/promises'
import { replyOf } from '../observe/intercept.ts'
import { Stage } from '../observe/stage.ts'
import type { Run, Setup } from '../observe/stage.ts'
import { within } from '../observe/within.ts'
import type { Look } from '../observed.ts'
import { LATE_CALL_MS } from '../waits.ts'

export interface CleanRun extends Run {
  /** The page before each action, and at the end. So `stops[n]` is the page after `n` actions. */
  stops: (Look | undefined)[]
  longPolls: Set<string>
}

export function runClean(setup: Setup): Promise<CleanRun> {
  return Stage.open(setup, {}, async (stage) => {
    const { clock, screen, observed } = stage
    const stops: CleanRun['stops'] = []
    const replies: Promise<unknown>[] = []
    const ending = await stage.play({
      hasInterfered: () => false,
      onCall: (call, sent) =>
        void replies.push(
          replyOf(sent).then(
            (reply) => Object.assign(call, { reply }),
            () => {},
          ),
        ),
      async beforeAction() {
        await clock.quiet()
        // The other runs learn from this one which calls to wait for.
        await sleep(LATE_CALL_MS).then(() => clock.quiet())
        stops.push(await screen.look())
      },
    })
    if (!ending) await stage.inTime(() => stage.settle())
    stops.push(observed.looks.at(-1))
    // A long poll has no reply to wait for.
    await within(LATE_CALL_MS, Promise.all(replies))
    return { ...(await stage.end(stage.snapshot(), ending)), stops, longPolls: stage.traffic.longPolls }
  })
}
