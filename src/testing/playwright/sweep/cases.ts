// Tries each case of one call, and gives its row of the report.
import { isWrite } from '../../../core/call/order.ts'
import { isFailure, isRace } from '../faults.ts'
import type { Fault } from '../faults.ts'
import { gistOf, isAllowed } from './allow.ts'
import { attemptFault, controlOf, nameOf, reasonAgainst } from './fault-cases.ts'
import type { Attempt, Control } from './fault-cases.ts'
import type { Run } from './observe/stage.ts'
import type { Found, Left, Row, Tried } from './report/summary.ts'
import type { Session } from './session.ts'
import { attemptRace } from './strict/races.ts'
import { caseAt } from './target.ts'
import type { Target } from './target.ts'
import type { Case, SweepOptions } from './types.ts'

const NEVER_REACHED = 'the flow did not reach this call again'
const REPEATS = 2

/** Under `strict`, a case with no evidence is a finding. */
const lackOfEvidence = (tried: Case, detail: string, options: SweepOptions): Found[] =>
  options.strict
    ? [{ kind: 'unclear', detail, isAllowed: isAllowed(tried, { kind: 'unclear' }, options) }]
    : []

function missed(tried: Case, { failure, pictures }: Run, options: SweepOptions): Left {
  const detail = [NEVER_REACHED, ...(failure ? [failure.text] : [])].join('\n')
  const miss = { error: failure?.text, picture: pictures.last }
  return { ...tried, reason: NEVER_REACHED, miss, findings: lackOfEvidence(tried, detail, options) }
}

/**
 * A team that holds the line must not be stopped by chance, as by a race in its app. So beside a list, a new finding
 * counts only if it comes every time.
 */
async function confirmed(
  tried: Case,
  first: Attempt,
  again: () => Promise<Attempt>,
  options: SweepOptions,
): Promise<Tried> {
  const { judged, picture, line } = first
  let findings = judged.findings.map((one) => ({ ...one, isAllowed: isAllowed(tried, one, options) }))
  const hasNew = (): boolean => findings.some((finding) => !finding.isAllowed)
  for (let round = 0; Array.isArray(options.allow) && round < REPEATS && hasNew(); round++) {
    const repeat = await again()
    const others = repeat.run.hasReached ? repeat.judged.findings : []
    const cameAgain = ({ kind, error }: Found): boolean =>
      others.some((other) => other.kind === kind && gistOf(other.error) === gistOf(error))
    findings = findings.filter((finding) => finding.isAllowed || cameAgain(finding))
  }
  const [gone] = findings.length === 0 ? judged.findings : []
  const verdict = gone ? 'unclear' : judged.verdict
  const grounds = gone
    ? `One run had a finding, and a repeat did not. It was ${gone.kind}: ${gone.detail}`
    : judged.grounds
  if (verdict === 'unclear') findings = lackOfEvidence(tried, grounds, options)
  return { ...tried, ...judged, verdict, grounds, findings, picture, line }
}

/** The run with the reply's lists emptied comes first, since it shows what the page says when there is no data. */
function emptyFirst(target: Target, control: Control, session: Session): Promise<Attempt> | undefined {
  const isNeeded = !isWrite(target.endpoint.definition.method) || target.faults.includes('empty')
  return control.run.hasReached && control.thinnable?.has('empty') && isNeeded && !target.poll
    ? attemptFault(target, 'empty', { healthy: control.healthy, empty: undefined }, session)
    : undefined
}

export async function sweepTarget(target: Target, session: Session): Promise<Row> {
  const { endpoint, after, faults } = target
  const { options } = session.setup
  const control = faults.every(isRace) ? undefined : await controlOf(target, session)
  const emptied = control && (await emptyFirst(target, control, session))

  function attempt(fault: Fault): Promise<Attempt> {
    if (isRace(fault)) return attemptRace(target, fault, session)
    const empty = fault === 'empty' || !emptied?.run.hasReached ? undefined : emptied.run.observed
    return attemptFault(target, fault, { healthy: control!.healthy, empty }, session)
  }

  async function tryCase(fault: Fault): Promise<Tried | Left | undefined> {
    const tried = caseAt(target, fault)
    if (control && !control.run.hasReached) return missed(tried, control.run, options)
    if (!isRace(fault)) {
      const reason = reasonAgainst(target, fault, control!, session)
      if (reason) return { ...tried, reason }
      const lacking = `its reply has no ${fault === 'empty' ? 'list' : 'optional field'}`
      if (!isFailure(fault) && !control!.thinnable!.has(fault))
        return options.faults && { ...tried, reason: lacking }
    }
    const first = fault === 'empty' ? emptied! : await attempt(fault)
    return first.run.hasReached
      ? confirmed(tried, first, () => attempt(fault), options)
      : missed(tried, first.run, options)
  }

  const results = (await session.each(faults, tryCase)).filter((one) => !!one)
  return {
    name: nameOf(endpoint),
    endpoint: endpoint.identity,
    after,
    healthyPicture: control?.run.pictures.last,
    tried: results.filter((one) => 'verdict' in one),
    notTried: results.filter((one) => 'reason' in one),
  }
}

/** The polls come last. A poll's data counts as shown unless the page lacked nothing when its first call failed. */
export async function sweepTargets(targets: Target[], session: Session): Promise<Row[]> {
  const rows = await session.each(
    targets.filter(({ poll }) => !poll),
    (target) => sweepTarget(target, session),
  )
  const isShown = ({ endpoint }: Target): boolean =>
    rows.some(
      (row) =>
        row.endpoint === endpoint.identity &&
        !row.after &&
        row.tried.some(({ fault, verdict }) => isFailure(fault) && verdict !== 'unharmed'),
    )
  const ofPolls = await session.each(
    targets.filter(({ poll }) => poll),
    (target) => sweepTarget({ ...target, poll: { isShown: isShown(target) } }, session),
  )
  return [...rows, ...ofPolls]
}
