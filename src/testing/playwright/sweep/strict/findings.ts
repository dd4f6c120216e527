// What `strict` adds to the verdict of a call that failed.
import { isWrite } from '../../../../core/call/order.ts'
import type { Run } from '../observe/stage.ts'
import type { Judged } from '../report/summary.ts'
import type { CleanRun } from '../runs/clean.ts'
import type { Target } from '../target.ts'
import { lost } from './lost.ts'

const OLD_DATA =
  'the poll has failed for over a minute, and the page shows its old data and does not say so\n' +
  'Say that the data is out of date, or when it was last fetched.'

export function withStrictFindings(judged: Judged, run: Run, { poll }: Target, clean: CleanRun): Judged {
  const findings = [...judged.findings]
  if (poll?.isShown && judged.verdict === 'unharmed') findings.push({ kind: 'silent', detail: OLD_DATA })
  const detail = isWrite(run.stoppedAt!.method) && !poll ? lost(run, run.stoppedAt!, clean) : undefined
  if (detail) findings.push({ kind: 'lost', detail })
  return findings.length > 0 ? { ...judged, verdict: 'finding', findings } : judged
}
