// The findings that a team has accepted.
import { unnamed } from '../named-endpoint.ts'
import { KINDS } from './judge/verdict.ts'
import { withoutDigits } from './judge/words.ts'
import { findingsIn } from './report/summary.ts'
import type { Row } from './report/summary.ts'
import type { Case, Finding, SweepOptions } from './types.ts'

const ALL_KINDS = [...KINDS, 'doubled', 'stale', 'lost', 'unclear']
const ENTRY = new RegExp(`^([A-Z]+ .*?) (?:(crash): (.+)|(${ALL_KINDS.join('|')}))$`, 's')

export const ALLOW_FORM = `an endpoint and one of ${ALL_KINDS.join(', ')}, such as 'GET /me silent' or 'GET /me crash: x is not a function'`

export const isAllowEntry = (entry: unknown): boolean => typeof entry === 'string' && ENTRY.test(entry)

interface Kind {
  kind: Finding['kind']
  /** Of a `crash`. */
  error?: string | undefined
}

/** An error's numbers, such as a port or an id, may change from run to run. */
export const gistOf = (error = ''): string => withoutDigits(error.replace(/^\w*Error: /, '').trim())

function accepts(entry: string, endpoint: string, { kind, error }: Kind): boolean {
  const [, name = '', crash, text, other] = ENTRY.exec(entry) ?? []
  return (
    unnamed(name) === unnamed(endpoint) &&
    (crash ?? other) === kind &&
    (!text || gistOf(text) === gistOf(error))
  )
}

export function isAllowed(tried: Case, finding: Kind, { allow }: SweepOptions): boolean {
  if (typeof allow === 'function') return !!allow({ ...tried, kind: finding.kind })
  return !!allow?.some((entry) => accepts(entry, tried.endpoint, finding))
}

/** The list that accepts every finding of these rows. */
export function entriesIn(rows: Row[]): string[] {
  const entries: string[] = []
  for (const [{ endpoint }, finding] of findingsIn(rows))
    if (!entries.some((entry) => accepts(entry, endpoint, finding)))
      entries.push(`${endpoint} ${finding.kind}${finding.error ? `: ${finding.error}` : ''}`)
  return entries
}

/** The entries that no case has needed. A project's list is for all its sweeps, so only its entries for these cases count. */
export function staleEntries(rows: Row[], { allow }: SweepOptions, isOwn: boolean): string[] {
  const isNeeded = (entry: string): boolean =>
    findingsIn(rows).some(([{ endpoint }, finding]) => accepts(entry, endpoint, finding))
  const wasTried = (entry: string): boolean =>
    rows.some(({ endpoint, tried }) => tried.length > 0 && unnamed(entry).startsWith(`${unnamed(endpoint)} `))
  return typeof allow === 'object'
    ? allow.filter((entry) => !isNeeded(entry) && (isOwn || wasTried(entry)))
    : []
}
