// The cases in which a call gets another reply: a run with no fault that stops there, and then a run for each fault.
import { isWrite } from '../../../core/call/order.ts'
import { declaredError } from '../../../core/call/status-error.ts'
import type { Endpoint } from '../../mock/endpoint.ts'
import { literal } from '../../source-text.ts'
import {
  faultsOf,
  faultyReply,
  isFailure,
  obstacleTo,
  textsOfFault,
  thinned,
  usualErrorBody,
} from '../faults.ts'
import type { Fault } from '../faults.ts'
import { hasNoClass } from '../named-endpoint.ts'
import { pollsIn } from './calls.ts'
import { newsIn } from './judge/compare.ts'
import type { Evidence } from './judge/compare.ts'
import { usualOf } from './judge/usual.ts'
import { judge } from './judge/verdict.ts'
import type { Run } from './observe/stage.ts'
import type { Healthy, Observed } from './observed.ts'
import { fromCall, titleOf } from './report/summary.ts'
import type { Judgement } from './judge/verdict.ts'
import { runControl, runFault } from './runs/stopped.ts'
import type { Session } from './session.ts'
import { withStrictFindings } from './strict/findings.ts'
import { caseAt, isLongPoll } from './target.ts'
import type { Target } from './target.ts'
import type { SweepOptions } from './types.ts'
import { OLD_DATA_MS } from './waits.ts'

const LONG_POLL = 'it is a long poll, which a reply with less in it would only make call again at once'
const OWN_ROUTE = "one of the test's own routes answers it, so the sweep cannot change its reply"

export const nameOf = ({ definition }: Endpoint): string => (definition as unknown as Function).name

/** One run of a case. It counts only if the run has reached its call. */
export interface Attempt {
  run: Run
  judged: Judgement
  picture: Buffer | undefined
  line: string
}

/** The body of a status: the user's, or a usual one where it was asked for and nothing gives its shape. */
function bodyFor(endpoint: Endpoint, fault: Fault, { bodies, faults, thorough }: SweepOptions): unknown {
  if (typeof fault !== 'number') return undefined
  const given = bodies?.[endpoint.identity as `${string} ${string}`]?.[fault] ?? bodies?.[fault]
  if (given !== undefined || hasNoClass(endpoint)) return given
  const isAskedFor = faults?.includes(fault) || (thorough && (fault === 500 || fault === 401))
  const hasNoShape =
    !!obstacleTo(endpoint, fault, undefined) ||
    !declaredError(endpoint.definition, endpoint.settings.errors, fault)
  return isAskedFor && hasNoShape ? usualErrorBody(fault) : undefined
}

function lineFor(
  { endpoint, after }: Target,
  fault: Fault,
  { hasMock, setup: { options } }: Session,
): string {
  const body = bodyFor(endpoint, fault, options)
  const extras = [
    !hasNoClass(endpoint) && !hasMock(endpoint) && 'api',
    after > 0 && `after: ${after}`,
    body !== undefined && `body: ${JSON.stringify(body)}`,
  ].filter(Boolean)
  const subject = hasNoClass(endpoint) ? literal(endpoint.identity) : nameOf(endpoint) || 'YourClass'
  return `mocks.fail(${subject}, ${literal(fault)}${extras.length > 0 ? `, { ${extras.join(', ')} }` : ''})`
}

export interface Control {
  run: Run
  healthy: Healthy
  /** Of `empty` and `sparse`, those for which the reply has something to lose. Unset if no reply came by. */
  thinnable: Set<Fault> | undefined
}

export async function controlOf(target: Target, session: Session): Promise<Control> {
  const { endpoint } = target
  const { clean, setup } = session
  const mayThin = (fault: Fault) => !obstacleTo(endpoint, fault, undefined) && !isLongPoll(endpoint, clean)
  const thinners = session.mayAsk(endpoint) ? (['empty', 'sparse'] as const).filter(mayThin) : []
  let thinnable: Set<Fault> | undefined
  async function rewrite(ask: () => Promise<Response>): Promise<Response> {
    thinnable ??= new Set()
    const response = await ask()
    for (const fault of thinners) if (await thinned(endpoint, fault, response)) thinnable.add(fault)
    return response
  }
  const run = await session.run(`${endpoint.identity}, no fault${fromCall(target.after)}`, () =>
    runControl(setup, target, thinners.length > 0 ? rewrite : undefined),
  )
  const { observed: control, waiting, later } = run
  const [beforeAction, afterAction] = [clean.stops[control.actions - 1], clean.stops[control.actions]]
  return {
    run,
    thinnable,
    healthy: { clean: clean.observed, beforeAction, afterAction, control, waiting, later },
  }
}

/** Why a fault cannot be tried, if it cannot. */
export function reasonAgainst(
  { endpoint }: Target,
  fault: Fault,
  control: Control,
  session: Session,
): string | undefined {
  const obstacle = obstacleTo(endpoint, fault, bodyFor(endpoint, fault, session.setup.options))
  if (obstacle) return typeof fault === 'number' ? `${obstacle} in the option bodies` : obstacle
  if (fault === 'garbled' && !faultsOf(endpoint).includes(fault)) return 'its reply is not JSON'
  if (isFailure(fault)) return undefined
  if (isLongPoll(endpoint, session.clean)) return LONG_POLL
  return control.thinnable ? undefined : OWN_ROUTE
}

/** `empty` is the same call's run with its lists emptied. */
export async function attemptFault(
  target: Target,
  fault: Fault,
  { healthy, empty }: { healthy: Healthy; empty: Observed | undefined },
  session: Session,
): Promise<Attempt> {
  const { endpoint } = target
  const { setup, clean } = session
  const { check, says, strict } = setup.options
  const faultTexts: string[] = []
  const evidenceOf = (run: Observed): Evidence => ({
    run,
    usual: usualOf(healthy, setup.typed),
    fault,
    isWrite: isWrite(endpoint.definition.method),
    isStrict: strict,
    faultTexts,
    empty,
    says: says instanceof RegExp ? says : undefined,
  })
  async function reply(ask?: () => Promise<Response>): Promise<Response> {
    const response = await faultyReply(endpoint, fault, bodyFor(endpoint, fault, setup.options), ask!)
    if (faultTexts.length === 0) faultTexts.push(...(await textsOfFault(fault, response)))
    return response
  }

  const run = await session.run(titleOf(caseAt(target, fault)), () =>
    runFault(setup, {
      stop: target,
      polls: pollsIn(healthy.control.series),
      lastsMs: target.poll ? OLD_DATA_MS : 0,
      ...(isFailure(fault) ? { fail: reply } : { rewrite: reply }),
      check:
        check && target.faults.includes(fault)
          ? (page) => session.strictly(() => check(page, caseAt(target, fault)))
          : undefined,
      messageIn: (observed, fresh) =>
        isFailure(fault) && observed.shown.length + fresh.length > 0
          ? newsIn(evidenceOf(observed), fresh).news[0]
          : undefined,
      isTold: (observed) => !strict && judge(evidenceOf(observed)).findings.length === 0,
    }),
  )
  const usual = judge(evidenceOf(run.observed))
  const judged =
    strict && isFailure(fault) && run.stoppedAt ? withStrictFindings(usual, run, target, clean) : usual
  const { message, last } = run.pictures
  const showsMessage = judged.findings.every(({ kind }) => kind === 'junk' || kind === 'check')
  const lacksPicture = judged.verdict === 'told' && !message
  return {
    run,
    judged: lacksPicture
      ? { ...judged, grounds: `${judged.grounds} The screenshot is from after that.` }
      : judged,
    picture: showsMessage ? (message ?? last) : (last ?? message),
    line: lineFor(target, fault, session),
  }
}
