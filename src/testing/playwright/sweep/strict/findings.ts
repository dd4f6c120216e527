// What `strict` adds to the verdict of a call that failed.
import { isWrite } from '../../../../core/call/order.ts'
import { quoted } from '../judge/findings.ts'
import type { Run } from '../observe/stage.ts'
import type { Judgement } from '../judge/verdict.ts'
import type { CleanRun } from '../runs/clean.ts'
import type { Target } from '../target.ts'
import { lost } from './lost.ts'

const OLD_DATA =
  'the poll has failed for over a minute, and the page shows its old data and does not say so\n' +
  'Say that the data is out of date, or that it could not be refreshed.'

const SAYS_OLD = /\b(out[ -]of[ -]date|outdated|stale|old)\b/i

/** These words are no failure's, but they are all that a poll's page needs to say. */
function toldOfAge(judged: Judgement, { observed }: Run): Judgement {
  const isNew = (text: string): boolean => !observed.earlier.some((piece) => piece.text === text)
  const said = observed.shown.find(({ text }) => SAYS_OLD.test(text) && isNew(text))
  return said ? { ...judged, verdict: 'told', grounds: `The page showed ${quoted([said])}.` } : judged
}

export function withStrictFindings(
  judged: Judgement,
  run: Run,
  { poll }: Target,
  clean: CleanRun,
): Judgement {
  if (poll && judged.verdict === 'unclear') return toldOfAge(judged, run)
  const findings = [...judged.findings]
  if (poll?.isShown && judged.verdict === 'unharmed') findings.push({ kind: 'silent', detail: OLD_DATA })
  const detail = isWrite(run.stoppedAt!.method) && !poll ? lost(run, run.stoppedAt!, clean) : undefined
  if (detail) findings.push({ kind: 'lost', detail })
  return findings.length > 0 ? { ...judged, verdict: 'finding', findings } : judged
}
