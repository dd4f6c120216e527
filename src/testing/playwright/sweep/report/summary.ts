// What the error's text and the report's page both say.
import type { Fault } from '../../faults.ts'
import type { Judgement } from '../judge/verdict.ts'
import type { Case, Finding, Verdict } from '../types.ts'

/** A case that was run. */
export interface Tried extends Case, Omit<Judgement, 'findings'> {
  findings: { kind: Finding['kind']; detail: string; isAllowed: boolean }[]
  picture: Buffer | undefined
  /** The line that repeats it in an ordinary test. */
  line: string
}

export interface Row {
  name: string
  endpoint: string
  healthyPicture?: Buffer | undefined
  tried: Tried[]
  notTried: { fault: Fault; reason: string }[]
}

/** The findings of one endpoint and kind. */
export interface Cause {
  endpoint: string
  kind: Finding['kind']
  faults: Fault[]
  /** Of the first of them. */
  detail: string
  first: Tried
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

export const triedIn = (rows: Row[]): Tried[] => rows.flatMap(({ tried }) => tried)

/** Without the findings that are allowed. */
export function causesIn(rows: Row[]): Cause[] {
  const causes = new Map<string, Cause>()
  for (const one of triedIn(rows)) {
    const { endpoint, fault } = one
    for (const { kind, detail } of one.findings.filter(({ isAllowed }) => !isAllowed)) {
      const cause = causes.get(`${endpoint} ${kind}`) ?? { endpoint, kind, faults: [], detail, first: one }
      cause.faults.push(fault)
      causes.set(`${endpoint} ${kind}`, cause)
    }
  }
  return [...causes.values()]
}

export function headlineOf(rows: Row[]): string {
  const causes = causesIn(rows)
  const cases = counted(triedIn(rows).length, 'case')
  if (causes.length === 0) return `No findings in ${cases}`
  const findings = causes.reduce((sum, { faults }) => sum + faults.length, 0)
  return `${counted(findings, 'finding')} in ${cases}, from ${counted(causes.length, 'cause')}`
}

export function tallyOf(rows: Row[]): string {
  const count = (wanted: Verdict): number => triedIn(rows).filter(({ verdict }) => verdict === wanted).length
  const notTried = rows.flatMap((row) => row.notTried).length
  return `${count('finding')} with a finding, ${count('told')} told, ${count('unharmed')} unharmed, ${count('unclear')} unclear, ${notTried} not tried`
}
