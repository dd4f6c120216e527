// The findings that a team has accepted.
import { unnamed } from '../named-endpoint.ts'
import type { Tried } from './report/summary.ts'
import type { Finding, SweepOptions } from './types.ts'

const entryOf = ({ endpoint, kind }: Pick<Finding, 'endpoint' | 'kind'>): string => `${endpoint} ${kind}`

export function isAllowed(finding: Finding, { allow }: SweepOptions): boolean {
  if (typeof allow === 'function') return !!allow(finding)
  return !!allow?.some((entry) => unnamed(entry) === unnamed(entryOf(finding)))
}

/** The list that accepts every finding of these cases. */
export const entriesIn = (tried: Tried[]): string[] => [
  ...new Set(
    tried.flatMap(({ endpoint, findings }) => findings.map(({ kind }) => entryOf({ endpoint, kind }))),
  ),
]

/** The entries that no case has needed. A project's list is for all its sweeps, so only its entries for these cases count. */
export function staleEntries(tried: Tried[], { allow }: SweepOptions, isOwn: boolean): string[] {
  const needed = new Set(entriesIn(tried).map(unnamed))
  const wasTried = (entry: string): boolean =>
    tried.some(({ endpoint }) => unnamed(entry).startsWith(`${unnamed(endpoint)} `))
  return typeof allow === 'object'
    ? allow.filter((entry) => !needed.has(unnamed(entry)) && (isOwn || wasTried(entry)))
    : []
}
