// The cases of one call: a run with no fault that stops there, and then a run for each fault.
import type { Page } from '@playwright/test'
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
import { isAllowed } from './allow.ts'
import { paceOf, pollsIn } from './calls.ts'
import { newsIn } from './judge/compare.ts'
import type { Evidence } from './judge/compare.ts'
import { usualOf } from './judge/usual.ts'
import { judge } from './judge/verdict.ts'
import type { Plan, Run } from './observe/run.ts'
import { pathOf } from './observe/traffic.ts'
import type { Healthy, Observed } from './observed.ts'
import { caseOf, fromCall, titleOf } from './report/summary.ts'
import type { Row, Tried } from './report/summary.ts'
import type { Target } from './targets.ts'
import type { Case, SweepOptions } from './types.ts'

export interface Session {
  run(title: string, plan: Plan): Promise<Run>
  clean: Run
  /** What the flow has typed, in all runs so far. */
  typed: string[]
  options: SweepOptions
  hasMock(endpoint: Endpoint): boolean
  hasRoutesBehindMocks: boolean
  watchSoftErrors(): () => string[]
}

const NEVER_REACHED = 'the flow did not reach this call again'
const LONG_POLL = 'it is a long poll, which a reply with less in it would only make call again at once'
const OWN_ROUTE = "one of the test's own routes answers it, so the sweep cannot change its reply"
/** A healthy page that calls this often is asking again as soon as it has its reply. */
const AT_ONCE_MS = 100

const REPEATS = 2

const nameOf = ({ definition }: Endpoint): string => (definition as unknown as Function).name

const caseAt = ({ endpoint, after }: Target, fault: Fault): Case =>
  caseOf({ endpoint: endpoint.identity, fault, after })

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

function lineFor({ endpoint, after }: Target, fault: Fault, { hasMock, options }: Session): string {
  const body = bodyFor(endpoint, fault, options)
  const extras = [
    !hasNoClass(endpoint) && !hasMock(endpoint) && 'api',
    after > 0 && `after: ${after}`,
    body !== undefined && `body: ${JSON.stringify(body)}`,
  ].filter(Boolean)
  const subject = hasNoClass(endpoint) ? literal(endpoint.identity) : nameOf(endpoint) || 'YourClass'
  return `mocks.fail(${subject}, ${literal(fault)}${extras.length > 0 ? `, { ${extras.join(', ')} }` : ''})`
}

function isLongPoll(endpoint: Endpoint, { calls, longPolls, observed }: Run): boolean {
  return (
    calls.some((call) => call.endpoint === endpoint && longPolls.has(pathOf(call.url))) ||
    pollsIn(observed.series).some((poll) => poll.endpoint === endpoint.identity && paceOf(poll) < AT_ONCE_MS)
  )
}

interface Control {
  run: Run
  healthy: Healthy
  /** Of `empty` and `sparse`, those for which the reply has something to lose. Unset if no reply came by. */
  thinnable: Set<Fault> | undefined
}

async function runControl(target: Target, session: Session): Promise<Control> {
  const { endpoint } = target
  const { clean } = session
  const mayThin = (fault: Fault) => !obstacleTo(endpoint, fault, undefined) && !isLongPoll(endpoint, clean)
  // Asking for the usual reply would pass such a route by, and reach the real server.
  const mayAsk = session.hasMock(endpoint) || !session.hasRoutesBehindMocks
  const thinners = mayAsk ? (['empty', 'sparse'] as const).filter(mayThin) : []
  let thinnable: Set<Fault> | undefined
  async function rewrite(ask: () => Promise<Response>): Promise<Response> {
    thinnable ??= new Set()
    const response = await ask()
    for (const fault of thinners) if (await thinned(endpoint, fault, response)) thinnable.add(fault)
    return response
  }
  const title = `${endpoint.identity}, no fault${fromCall(target.after)}`
  const run = await session.run(title, {
    stop: target,
    isControl: true,
    ...(thinners.length > 0 && { rewrite }),
  })
  const { observed: control, waiting, later } = run
  const [beforeAction, afterAction] = [clean.stops[control.actions - 1], clean.stops[control.actions]]
  return {
    run,
    thinnable,
    healthy: { clean: clean.observed, beforeAction, afterAction, control, waiting, later },
  }
}

/** Why a fault cannot be tried, if it cannot. */
function reasonAgainst(
  { endpoint }: Target,
  fault: Fault,
  control: Control,
  session: Session,
): string | undefined {
  if (!control.run.hasReached) return NEVER_REACHED
  const obstacle = obstacleTo(endpoint, fault, bodyFor(endpoint, fault, session.options))
  if (obstacle) return typeof fault === 'number' ? `${obstacle} in the option bodies` : obstacle
  if (fault === 'garbled' && !faultsOf(endpoint).includes(fault)) return 'its reply is not JSON'
  if (isFailure(fault)) return undefined
  if (isLongPoll(endpoint, session.clean)) return LONG_POLL
  return control.thinnable ? undefined : OWN_ROUTE
}

async function runCase(
  target: Target,
  fault: Fault,
  healthy: Healthy,
  empty: Observed | undefined,
  session: Session,
) {
  const { endpoint } = target
  const { check, says } = session.options
  const faultTexts: string[] = []
  const evidenceOf = (run: Observed): Evidence => ({
    run,
    usual: usualOf(healthy, [...session.typed, ...run.typed]),
    fault,
    isWrite: isWrite(endpoint.definition.method),
    faultTexts,
    empty,
    says: says instanceof RegExp ? says : undefined,
  })
  async function reply(ask?: () => Promise<Response>): Promise<Response> {
    const response = await faultyReply(endpoint, fault, bodyFor(endpoint, fault, session.options), ask!)
    if (faultTexts.length === 0) faultTexts.push(...(await textsOfFault(fault, response)))
    return response
  }
  async function runCheck(page: Page): Promise<void> {
    const takeSoftErrors = session.watchSoftErrors()
    await check!(page, caseAt(target, fault))
    const [soft] = takeSoftErrors()
    if (soft !== undefined) throw new Error(soft)
  }

  const run = await session.run(titleOf(caseAt(target, fault)), {
    stop: target,
    polls: pollsIn(healthy.control.series),
    ...(isFailure(fault) ? { fail: reply } : { rewrite: reply }),
    ...(check && target.faults.includes(fault) && { check: runCheck }),
    messageIn: (observed, fresh) =>
      isFailure(fault) && observed.shown.length + fresh.length > 0
        ? newsIn(evidenceOf(observed), fresh).news[0]
        : undefined,
    isTold: (observed) => judge(evidenceOf(observed)).findings.length === 0,
  })
  return { run, evidence: evidenceOf(run.observed) }
}

function triedOf(
  target: Target,
  { run, evidence }: Awaited<ReturnType<typeof runCase>>,
  session: Session,
): Tried {
  const tried = caseAt(target, evidence.fault)
  const { findings, grounds, ...judgement } = judge(evidence)
  const { message, last } = run.pictures
  const showsMessage = findings.every(({ kind }) => kind === 'junk' || kind === 'check')
  return {
    ...tried,
    ...judgement,
    grounds:
      judgement.verdict === 'told' && !message ? `${grounds} The screenshot is from after that.` : grounds,
    findings: findings.map((one) => ({
      ...one,
      isAllowed: isAllowed({ ...tried, kind: one.kind }, session.options),
    })),
    picture: showsMessage ? (message ?? last) : (last ?? message),
    line: lineFor(target, evidence.fault, session),
  }
}

/**
 * A team that holds the line must not be stopped by chance, as by a race in its app. So beside a list, a new finding
 * counts only if it comes every time.
 */
async function confirmed(
  first: Tried,
  again: () => Promise<Tried | undefined>,
  { options }: Session,
): Promise<Tried> {
  let { findings } = first
  const isNew = (finding: Tried['findings'][0]): boolean => !finding.isAllowed
  for (let round = 0; Array.isArray(options.allow) && round < REPEATS && findings.some(isNew); round++) {
    const kinds = (await again())?.findings.map(({ kind }) => kind) ?? []
    findings = findings.filter((finding) => !isNew(finding) || kinds.includes(finding.kind))
  }
  if (findings.length > 0 || first.findings.length === 0) return { ...first, findings }
  const { kind, detail } = first.findings[0]!
  return {
    ...first,
    findings,
    verdict: 'unclear',
    grounds: `One run had a finding, and a repeat did not. It was ${kind}: ${detail}`,
  }
}

export async function sweepTarget(target: Target, session: Session): Promise<Row> {
  const { endpoint, after, faults } = target
  const control = await runControl(target, session)
  const healthyPicture = control.run.pictures.last
  const row: Row = {
    name: nameOf(endpoint),
    endpoint: endpoint.identity,
    after,
    healthyPicture,
    tried: [],
    notTried: [],
  }
  const leave = (fault: Fault, reason: string): number =>
    row.notTried.push({ ...caseAt(target, fault), reason })

  // First, since it shows what the page says when there is no data.
  const needsEmpty =
    control.thinnable?.has('empty') && (!isWrite(endpoint.definition.method) || faults.includes('empty'))
  const emptyCase = needsEmpty
    ? await runCase(target, 'empty', control.healthy, undefined, session)
    : undefined

  for (const fault of faults) {
    const reason = reasonAgainst(target, fault, control, session)
    if (reason) leave(fault, reason)
    else if (!isFailure(fault) && !control.thinnable!.has(fault)) {
      if (session.options.faults)
        leave(fault, `its reply has no ${fault === 'empty' ? 'list' : 'optional field'}`)
    } else {
      const empty = emptyCase?.run.observed
      const done =
        fault === 'empty' ? emptyCase! : await runCase(target, fault, control.healthy, empty, session)
      const again = () =>
        runCase(target, fault, control.healthy, fault === 'empty' ? undefined : empty, session).then(
          (repeat) => (repeat.run.hasReached ? triedOf(target, repeat, session) : undefined),
        )
      if (done.run.hasReached) row.tried.push(await confirmed(triedOf(target, done, session), again, session))
      else leave(fault, NEVER_REACHED)
    }
  }
  return row
}
