// The cases of one endpoint: a run with no fault that stops at its first call, and then a run for each fault.
import { isWrite } from '../../../core/call/order.ts'
import type { Endpoint } from '../../mock/endpoint.ts'
import { literal } from '../../source-text.ts'
import { faultsOf, faultyReply, isFailure, obstacleTo, textsOfFault, thinned } from '../faults.ts'
import type { Fault } from '../faults.ts'
import { paceOf, pollsIn } from './calls.ts'
import { newsIn } from './judge/compare.ts'
import type { Evidence } from './judge/compare.ts'
import { usualOf } from './judge/usual.ts'
import { judge } from './judge/verdict.ts'
import type { Plan, Run } from './observe/run.ts'
import type { Healthy, Observed } from './observed.ts'
import type { Row, Tried } from './report/summary.ts'
import type { SweepOptions } from './types.ts'

export interface Session {
  run(plan: Plan): Promise<Run>
  clean: Run
  /** What the flow has typed, in all runs so far. */
  typed: string[]
  options: SweepOptions
  hasMock(endpoint: Endpoint): boolean
}

const NEVER_REACHED = 'the flow did not reach this class again'
const LONG_POLL = 'it is a long poll, which a reply with less in it would only make call again at once'
/** A healthy page that calls this often is asking again as soon as it has its reply. */
const AT_ONCE_MS = 100

export const nameOf = ({ definition }: Endpoint): string => (definition as unknown as Function).name

function bodyFor({ identity }: Endpoint, fault: Fault, { bodies }: SweepOptions): unknown {
  if (typeof fault !== 'number') return undefined
  return bodies?.[identity as `${string} ${string}`]?.[fault] ?? bodies?.[fault]
}

function lineFor(target: Endpoint, fault: Fault, { hasMock, options }: Session): string {
  const body = bodyFor(target, fault, options)
  const extras = [!hasMock(target) && 'api', body !== undefined && `body: ${JSON.stringify(body)}`].filter(
    Boolean,
  )
  const rest = extras.length > 0 ? `, { ${extras.join(', ')} }` : ''
  return `mocks.fail(${nameOf(target) || 'YourClass'}, ${literal(fault)}${rest})`
}

function isLongPoll(target: Endpoint, { called, longPolls, observed }: Run): boolean {
  const isHeld = [...(called.get(target)?.paths ?? [])].some((path) => longPolls.has(path))
  return (
    isHeld ||
    pollsIn(observed.series).some((poll) => poll.endpoint === target.identity && paceOf(poll) < AT_ONCE_MS)
  )
}

interface Control {
  run: Run
  healthy: Healthy
  /** Of `empty` and `sparse`, those for which the reply has something to lose. */
  thinnable: Set<Fault>
}

async function runControl(target: Endpoint, session: Session): Promise<Control> {
  const { clean } = session
  const mayThin = (fault: Fault) => !obstacleTo(target, fault, undefined) && !isLongPoll(target, clean)
  const thinners = (['empty', 'sparse'] as const).filter(mayThin)
  const thinnable = new Set<Fault>()
  async function serve(ask: () => Promise<Response>): Promise<Response> {
    const response = await ask()
    for (const fault of thinners) if (await thinned(target, fault, response)) thinnable.add(fault)
    return response
  }
  const run = await session.run({ target, isControl: true, ...(thinners.length > 0 && { serve }) })
  const { observed: control, waiting, later } = run
  const [beforeAction, afterAction] = [clean.stops[control.actions - 1], clean.stops[control.actions]]
  return {
    run,
    thinnable,
    healthy: { clean: clean.observed, beforeAction, afterAction, control, waiting, later },
  }
}

/** Why a fault cannot be tried, if it cannot. */
function reasonAgainst(target: Endpoint, fault: Fault, control: Run, session: Session): string | undefined {
  if (!control.called.has(target)) return NEVER_REACHED
  const obstacle = obstacleTo(target, fault, bodyFor(target, fault, session.options))
  if (obstacle) return typeof fault === 'number' ? `${obstacle} in the option bodies` : obstacle
  return !isFailure(fault) && isLongPoll(target, session.clean) ? LONG_POLL : undefined
}

async function runCase(
  target: Endpoint,
  fault: Fault,
  healthy: Healthy,
  empty: Observed | undefined,
  session: Session,
) {
  const { check, says, faults } = session.options
  const faultTexts: string[] = []
  const evidenceOf = (run: Observed): Evidence => ({
    run,
    usual: usualOf(healthy, [...session.typed, ...run.typed]),
    fault,
    isWrite: isWrite(target.definition.method),
    faultTexts,
    empty,
    says: says instanceof RegExp ? says : undefined,
  })
  const run = await session.run({
    target,
    polls: pollsIn(healthy.control.series),
    async serve(ask) {
      const reply = await faultyReply(target, fault, bodyFor(target, fault, session.options), ask)
      if (faultTexts.length === 0) faultTexts.push(...(await textsOfFault(fault, reply)))
      return reply
    },
    messageIn(observed, fresh) {
      if (!isFailure(fault) || observed.shown.length + fresh.length === 0) return undefined
      const { news } = newsIn(evidenceOf(observed), fresh)
      return news[0]
    },
    isTold: (observed) => judge(evidenceOf(observed)).findings.length === 0,
    ...(check &&
      (!faults || faults.includes(fault)) && {
        check: (page) => check(page, { endpoint: target.identity, fault }),
      }),
  })
  return { run, evidence: evidenceOf(run.observed) }
}

function triedOf(
  target: Endpoint,
  { run, evidence }: Awaited<ReturnType<typeof runCase>>,
  session: Session,
): Tried {
  const tried = { endpoint: target.identity, fault: evidence.fault }
  const { findings, ...judgement } = judge(evidence)
  const { message, last } = run.pictures
  const showsMessage = findings.every(({ kind }) => kind === 'junk' || kind === 'check')
  return {
    ...tried,
    ...judgement,
    ...(judgement.verdict === 'told' &&
      !message && { grounds: `${judgement.grounds} The screenshot is from after that.` }),
    findings: findings.map((one) => ({
      ...one,
      isAllowed: !!session.options.allow?.({ ...tried, kind: one.kind }),
    })),
    picture: showsMessage ? (message ?? last) : (last ?? message),
    line: lineFor(target, evidence.fault, session),
  }
}

export async function sweepEndpoint(target: Endpoint, session: Session): Promise<Row> {
  const row: Row = { name: nameOf(target), endpoint: target.identity, tried: [], notTried: [] }
  const faults = faultsOf(target).filter((fault) => session.options.faults?.includes(fault) ?? true)
  if (faults.length === 0) return row
  const control = await runControl(target, session)
  row.healthyPicture = control.run.pictures.last

  // First, since it shows what the page says when there is no data.
  const needsEmpty =
    control.thinnable.has('empty') && (!isWrite(target.definition.method) || faults.includes('empty'))
  const emptyCase = needsEmpty
    ? await runCase(target, 'empty', control.healthy, undefined, session)
    : undefined

  for (const fault of faults) {
    const reason = reasonAgainst(target, fault, control.run, session)
    if (reason) row.notTried.push({ fault, reason })
    if (reason || (!isFailure(fault) && !control.thinnable.has(fault))) continue
    const done =
      fault === 'empty'
        ? emptyCase!
        : await runCase(target, fault, control.healthy, emptyCase?.run.observed, session)
    if (done.run.called.has(target)) row.tried.push(triedOf(target, done, session))
    else row.notTried.push({ fault, reason: NEVER_REACHED })
  }
  return row
}
