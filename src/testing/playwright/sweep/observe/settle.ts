// Waits for a page to finish what it is doing, and skips its timers with Playwright's clock.
import { setTimeout as sleep } from 'node:timers/promises'
import { isEndless, isStorm } from '../calls.ts'
import type { Activity } from '../in-page/watcher.ts'
import type { Look, Piece, Series } from '../observed.ts'
import {
  ANIMATION_STEP_MS,
  IDLE_MS,
  LAST_PAUSE_MS,
  LINGER_MS,
  PAUSE_MS,
  RESTLESS_MS,
  STEPS_MS,
} from '../waits.ts'
import type { Screen } from './screen.ts'
import type { Secrets } from './secrets.ts'
import { pathOf } from './traffic.ts'
import type { Traffic } from './traffic.ts'

export type Clock = ReturnType<typeof settler>

/** `polls` are what the healthy page keeps calling, and `target` is the endpoint that has the fault. */
export function settler(
  screen: Screen,
  traffic: Traffic,
  secrets: Secrets,
  polls: Series[],
  target: string | undefined,
) {
  const isPolled = ({ endpoint }: Series): boolean =>
    endpoint !== target && polls.some((poll) => poll.endpoint === endpoint)
  const neverRests = (): boolean =>
    traffic.keepsReloading ||
    traffic.series.some((one) => (isPolled(one) ? isStorm(one, polls) : isEndless(one)))
  const callCount = (): number =>
    traffic.series.reduce((sum, one) => sum + (isPolled(one) ? 0 : one.times.length), 0)

  /** Until no request is under way and the page has stopped changing, or has shown that it never does. */
  async function quiet({ heldUrl = '', pause = PAUSE_MS } = {}): Promise<Activity> {
    const start = Date.now()
    // What the page tells of its requests comes masked, as where a path has a UUID.
    const held = [heldUrl, secrets.without(heldUrl)].map(pathOf)
    for (let before = '', changes = 0; ; await sleep(pause)) {
      const activity = await screen.activity()
      const isWaiting = traffic.awaited(activity.pending).some((path) => !held.includes(path))
      const now = isWaiting ? '' : `${traffic.count} ${activity.count}`
      changes = now && before.startsWith(`${traffic.count} `) ? changes + 1 : 0
      if ((now && now === before) || changes >= 5 || neverRests() || Date.now() - start > 2 * LINGER_MS)
        return activity
      before = now
    }
  }

  /** A navigation may cut this short, and the next step makes up for it. */
  async function skip(ms: number): Promise<void> {
    await screen.animate(ms)
    traffic.skipped += ms
    await screen.page.clock.fastForward(ms).catch(() => {})
  }

  /** Steps the clock until nothing but a poll has been called for a while. `onStep` gets what has just come onto the page. */
  async function settle(onStep: (fresh: Piece[]) => Promise<void>): Promise<Look[]> {
    let activity = await quiet()
    for (let rung = 0, idle = 0, wasCalled = true; ;) {
      await onStep(activity.fresh)
      if (idle >= IDLE_MS || neverRests()) break
      const dueIn = Math.min(activity.dueIn, activity.isAnimating ? ANIMATION_STEP_MS : STEPS_MS.at(-1)!)
      const step = Math.ceil(Math.max(dueIn, STEPS_MS[rung]!))
      const before = callCount()
      await skip(step)
      activity = await quiet({ pause: idle + step >= IDLE_MS ? LAST_PAUSE_MS : PAUSE_MS })
      const isCalled = callCount() > before
      idle = isCalled ? 0 : idle + step
      // Calls in two steps running may be coming faster than the steps can show.
      if (isCalled) rung = wasCalled ? 0 : rung
      else rung = Math.min(rung + 1, STEPS_MS.length - 1)
      wasCalled = isCalled
    }
    return lastLooks()
  }

  /** A page that never rests is looked at in several states, so that no finding is a matter of chance. */
  async function lastLooks(): Promise<Look[]> {
    const looks = [await screen.look()]
    const pauses = neverRests() && !traffic.keepsReloading ? RESTLESS_MS : []
    for (const ms of pauses) {
      if (ms > 0) await skip(ms)
      await sleep(3 * PAUSE_MS)
      looks.push(await screen.look())
    }
    return looks.filter((look) => !!look)
  }

  return { quiet, skip, settle }
}
