// The sweep's findings, as the text of an error.
import { printable } from '../../../source-text.ts'
import { causesIn, headlineOf, tallyOf } from './summary.ts'
import type { Row } from './summary.ts'

const short = (line: string): string => printable(line.length > 300 ? `${line.slice(0, 299)}…` : line)

export function messageOf(rows: Row[]): string {
  const blocks = causesIn(rows).map(({ endpoint, kind, faults, detail, first }) =>
    [
      `${endpoint}, ${faults.join(', ')}`,
      `  ${kind}: ${detail.split('\n').slice(0, 8).map(short).join('\n    ')}`,
      `  Repeat it with ${first.line}`,
    ].join('\n'),
  )
  const head = `sweep: ${headlineOf(rows)}.\nCases: ${tallyOf(rows)}.\nThe attachment "sweep" has a screenshot of each.`
  return [head, ...blocks].join('\n\n')
}
