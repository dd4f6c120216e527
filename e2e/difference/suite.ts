import type { Version } from './versions.ts'

export interface Program {
  /** Its family and its seed, as in `backend:17`. */
  id: string
  source: string
}

/** What a program saw, by label. */
export type Result = Record<string, unknown>

export interface Suite<Own extends Program = any> {
  programs: Own[]
  /** Gives results by id. A program that the version cannot run has none. */
  run(version: Version, programs: Own[]): Promise<Record<string, Result>>
  /** Whether a result is fine, whatever an earlier version gave. */
  isAlwaysFine?(result: Result): boolean
}

export const familyOf = ({ id }: Program): string => id.slice(0, id.indexOf(':'))
