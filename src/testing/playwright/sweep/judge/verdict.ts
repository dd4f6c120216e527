// A case passes only on evidence.
import { isFailure } from '../../faults.ts'
import type { Piece } from '../observed.ts'
import type { Finding, Verdict } from '../types.ts'
import { headlineOf } from './caused-errors.ts'
import { compare } from './compare.ts'
import type { Evidence, Facts } from './compare.ts'
import { describeError } from './errors.ts'
import { blank, check, crashesIn, isComparable, junk, quoted, silent, storm, stuck } from './findings.ts'

const FINDINGS = { blank, stuck, silent, junk, storm, check }

export const KINDS = ['crash', ...Object.keys(FINDINGS)]

export interface Judgement {
  verdict: Verdict
  /** Each distinct error is a `crash` of its own, and `error` is the first line of its message. */
  findings: { kind: Finding['kind']; detail: string; error?: string }[]
  /** A sentence for each error that is no crash. */
  remarks: string[]
  /** Why a case with no finding has its verdict. */
  grounds: string
  missing: Piece[]
}

function withNoFinding(facts: Facts): [Verdict, string] {
  const { fault, isWrite, messages, news, missing } = facts
  if (messages.length > 0) return ['told', `The page showed ${quoted(messages)}.`]
  if (!isComparable(facts))
    return ['unclear', 'The flow did not stop where the healthy run did, so the pages cannot be compared.']
  if (!isFailure(fault)) return ['unharmed', 'Nothing broke.']
  if (!isWrite && missing.length === 0 && news.length === 0)
    return ['unharmed', 'The page shows all that the healthy one does.']
  return ['unclear', `The page showed ${quoted(news)}, but nothing says that this is about the failure.`]
}

export function judge(evidence: Evidence): Judgement {
  const facts = { ...evidence, ...compare(evidence) }
  const { crashes, remarks } = crashesIn(facts)
  const others = Object.entries(FINDINGS).flatMap(([kind, find]) => {
    const detail = find(facts)
    return detail ? [{ kind: kind as Finding['kind'], detail }] : []
  })
  const findings = [
    ...crashes.map((error) => ({
      kind: 'crash' as const,
      detail: describeError(error),
      error: headlineOf(error),
    })),
    ...others,
  ]
  const [verdict, grounds] = findings.length > 0 ? (['finding', ''] as const) : withNoFinding(facts)
  return { verdict, findings, remarks, grounds, missing: facts.missing }
}
