// What the error's text and the report's page both say.
import type { Judgement } from '../judge/verdict.ts'
import { withoutDigits } from '../judge/words.ts'
import type { Case, Finding, NotTried, Verdict } from '../types.ts'

export type Found = Judgement['findings'][0] & { isAllowed: boolean }

/** A case that was run. */
export interface Tried extends Case, Omit<Judgement, 'findings'> {
  findings: Found[]
  picture: Buffer | undefined
  /** The line that repeats it in an ordinary test, or else the steps. */
  line: string
}

/** A case that was not tried. */
export interface Left extends NotTried {
  /** Set where the flow did not reach the call again: its error, if it had one, and its page. */
  miss?: { error: string | undefined; picture: Buffer | undefined }
  /** Under `strict`, that is a finding. */
  findings?: Found[]
}

export interface Row {
  name: string
  endpoint: string
  after?: number | undefined
  healthyPicture?: Buffer | undefined
  tried: Tried[]
  notTried: Left[]
}

/** The findings of one endpoint and kind, and for a crash of one error. */
export interface Cause {
  endpoint: string
  kind: Finding['kind']
  /** Each with the call that got it, unless that was the first. */
  faults: string[]
  /** Of the first of them. */
  detail: string
  first: Tried | Left
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

export const caseOf = ({ endpoint, fault, after }: Case): Case => ({
  endpoint,
  fault,
  ...(after && { after }),
})

export const fromCall = (after: number | undefined): string => (after ? ` from call ${after + 1} on` : '')

export const faultOf = ({ fault, after }: Case): string => `${fault}${fromCall(after)}`

export const titleOf = (one: Case): string => `${one.endpoint}, ${faultOf(one)}`

/** The rows, with these in that of their endpoint, or in a new one. */
export function rowsWith(rows: Row[], notTried: NotTried[]): Row[] {
  const all = rows.map((row) => ({ ...row, notTried: [...row.notTried] }))
  for (const one of notTried) {
    const row = all.find(({ endpoint }) => endpoint === one.endpoint)
    if (row) row.notTried.push(one)
    else all.push({ name: '', endpoint: one.endpoint, tried: [], notTried: [one] })
  }
  return all
}

export const triedIn = (rows: Row[]): Tried[] => rows.flatMap(({ tried }) => tried)

export const findingsIn = (rows: Row[]): [Tried | Left, Found][] =>
  rows
    .flatMap(({ tried, notTried }) => [...tried, ...notTried])
    .flatMap((one) => (one.findings ?? []).map((finding): [Tried | Left, Found] => [one, finding]))

/** Without the findings that are allowed. */
export function causesIn(rows: Row[]): Cause[] {
  const causes = new Map<string, Cause>()
  for (const [one, { kind, detail, error = '', isAllowed }] of findingsIn(rows)) {
    if (isAllowed) continue
    const { endpoint } = one
    const key = `${endpoint} ${kind} ${withoutDigits(error)}`
    const cause = causes.get(key) ?? { endpoint, kind, faults: [], detail, first: one }
    cause.faults.push(faultOf(one))
    causes.set(key, cause)
  }
  return [...causes.values()]
}

export function headlineOf(rows: Row[]): string {
  const causes = causesIn(rows)
  const cases = counted(triedIn(rows).length, 'case')
  const hasAllowed = findingsIn(rows).length > 0
  if (causes.length === 0) return `No ${hasAllowed ? 'new ' : ''}findings in ${cases}`
  const findings = causes.reduce((sum, { faults }) => sum + faults.length, 0)
  return `${counted(findings, 'finding')} in ${cases}, from ${counted(causes.length, 'cause')}`
}

export function tallyOf(rows: Row[]): string {
  const count = (wanted: Verdict): number => triedIn(rows).filter(({ verdict }) => verdict === wanted).length
  const notTried = rows.flatMap((row) => row.notTried).length
  return `${count('finding')} with a finding, ${count('told')} told, ${count('unharmed')} unharmed, ${count('unclear')} unclear, ${notTried} not tried`
}
