// The sweep's findings, as the text of an error.
import { literal, printable } from '../../../source-text.ts'
import { isRace } from '../../faults.ts'
import { entriesIn } from '../allow.ts'
import type { NotTried } from '../types.ts'
import { causesIn, headlineOf, tallyOf, titleOf } from './summary.ts'
import type { Row } from './summary.ts'

const short = (line: string): string => printable(line.length > 300 ? `${line.slice(0, 299)}…` : line)

export const staleNote = (entries: string[]): string =>
  `These entries of allow no longer occur, so remove them: ${entries.map((entry) => literal(entry)).join(', ')}`

export function nothingTried(notTried: NotTried[]): string {
  if (notTried.length === 0)
    return 'sweep: only, skip and faults leave no case among the endpoints that the flow called'
  return ['sweep: no case was tried.', ...notTried.map((one) => `  ${titleOf(one)}: ${one.reason}`)].join(
    '\n',
  )
}

export function messageOf(rows: Row[], reportPath: string, stale: string[]): string {
  const blocks = causesIn(rows).map(({ endpoint, kind, faults, detail, first }) =>
    [
      `${endpoint}, ${faults.join(', ')}`,
      `  ${kind}: ${detail.split('\n').slice(0, 8).map(short).join('\n    ')}`,
      ...('line' in first ? [`  Repeat it ${isRace(first.fault) ? 'so:' : 'with'} ${first.line}`] : []),
    ].join('\n'),
  )
  const head = `sweep: ${headlineOf(rows)}.\nCases: ${tallyOf(rows)}.\nThe report, with a screenshot of each: ${reportPath}`
  const entries = entriesIn(rows).map((entry) => `  ${literal(entry)},\n`)
  const accept = `To accept these findings and stop new ones, add this to the options:\n\nallow: [\n${entries.join('')}],`
  const crashed = causesIn(rows).find(({ kind }) => kind === 'crash')
  const anyError =
    crashed &&
    `An entry with an error accepts that one alone. ${literal(`${crashed.endpoint} crash`)} would accept any.`
  return [
    head,
    ...blocks,
    ...(stale.length > 0 ? [staleNote(stale)] : []),
    ...(blocks.length > 0 ? [accept] : []),
    ...(anyError ? [anyError] : []),
  ].join('\n\n')
}
