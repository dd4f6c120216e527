// Ends the loop of an `onError` that sends a call, which fails, and so on: after three reports where the hook is seen to
// send them, and after a hundred where it only may have. Nothing shows who sends a call after an `await`.
import type { CallSettings } from '../request/contract.ts'
import type { AnyRequest } from '../request/definition.ts'
import type { ReportedError } from '../request/reply-types.ts'

const LAST_ROUND = 2
const DOUBTFUL_REPORTS = 100

type OnError = Exclude<CallSettings['onError'], false | undefined>

interface Hook {
  running: number
  /** By class. One that was sent while the hook was not running is the app's own, and has `-Infinity`. */
  readonly reports: WeakMap<object, number>
}

const hooks = /* @__PURE__ */ new WeakMap<OnError, Hook>()
/** The round of a call that is sent right now: above 0 until a hook's first `await`. */
let roundNow = 0

const hookOf = (onError: OnError): Hook =>
  hooks.get(onError) ?? hooks.set(onError, { running: 0, reports: new WeakMap() }).get(onError)!

const kindOf = (request: AnyRequest | undefined): object => Object(request?.constructor)

/** How many reports have led to a call that is being sent. */
export function roundOf(request: AnyRequest | undefined, onError: OnError | false | undefined): number {
  if (roundNow || !onError) return roundNow
  const { running, reports } = hookOf(onError)
  if (!running) reports.set(kindOf(request), -Infinity)
  return reports.get(kindOf(request))! >= DOUBTFUL_REPORTS ? LAST_ROUND + 1 : 0
}

export async function report(onError: OnError, error: ReportedError<{}>, request: AnyRequest, round: number) {
  if (round > LAST_ROUND)
    return console.warn(
      'request-group: the calls that onError sends keep failing; give them { onError: false }',
    )
  const hook = hookOf(onError)
  const outer = roundNow
  hook.reports.set(kindOf(request), (hook.reports.get(kindOf(request)) ?? 0) + 1)
  hook.running++
  roundNow = round + 1
  const running = (async () => onError(error, request))()
  roundNow = outer
  await running.finally(() => hook.running--)
}
