// Ends a sweep: the report's file, notes on the test, and the result or the error.
import type { TestInfo } from '@playwright/test'
import { labelOf } from '../../har/traffic.ts'
import type { Endpoint } from '../../mock/endpoint.ts'
import { staleEntries } from './allow.ts'
import { messageOf, nothingTried, staleNote } from './report/message.ts'
import { pageOf } from './report/page.ts'
import { caseOf, faultOf, findingsIn, rowsWith, titleOf, triedIn } from './report/summary.ts'
import type { Row } from './report/summary.ts'
import { attachFile } from './test-info.ts'
import type { NotTried, SweepOptions, SweepResult } from './types.ts'

interface Swept {
  rows: Row[]
  /** What was left out before any case ran. */
  notTried: NotTried[]
  neverCalled: Endpoint[]
}

async function warnOfMiss(testInfo: TestInfo, { endpoint, notTried }: Row): Promise<void> {
  const missed = notTried.filter(({ miss }) => miss)
  if (missed.length === 0) return
  const { error, picture } = missed[0]!.miss!
  const path = picture && (await attachFile(testInfo, 'sweep-screenshot', 'jpeg', picture))
  const lines = [
    `sweep: in two tries the flow did not reach ${endpoint} again, so these were not tried: ${missed.map(faultOf).join(', ')}.`,
    error ? `The flow's error: ${error}` : 'The flow ended well, but the page did not make the call.',
    ...(path ? [`The page at that point: ${path}`] : []),
  ]
  console.warn(lines.join('\n'))
}

export async function conclude(
  testInfo: TestInfo,
  swept: Swept,
  options: SweepOptions,
  hasOwnList: boolean,
): Promise<SweepResult> {
  const rows = rowsWith(swept.rows, swept.notTried)
  const path = await attachFile(
    testInfo,
    'sweep',
    'html',
    pageOf(testInfo.title, rows, swept.neverCalled.map(labelOf)),
  )
  const tried = triedIn(rows)
  const notTried = rows.flatMap((row) => row.notTried).map((one) => ({ ...caseOf(one), reason: one.reason }))
  const stale = staleEntries(rows, options, hasOwnList)

  const note = (type: string, description: string): number => testInfo.annotations.push({ type, description })
  for (const one of notTried) note('not tried', `${titleOf(one)}: ${one.reason}`)
  const unclear = tried.filter(({ verdict, findings }) => verdict === 'unclear' && findings.length === 0)
  for (const one of unclear) note('unclear', `${titleOf(one)}: ${one.grounds}`)
  if (stale.length > 0) note('allow', staleNote(stale))

  const result = {
    cases: tried.map(caseOf),
    outcomes: tried.map((one) => ({ ...caseOf(one), verdict: one.verdict })),
    notTried,
  }
  const open = findingsIn(rows).filter(([, { isAllowed }]) => !isAllowed)
  // A case with two errors is one `crash` here.
  const findings = open
    .filter(
      ([one, { kind }], index) =>
        open.findIndex(([other, its]) => other === one && its.kind === kind) === index,
    )
    .map(([one, { kind }]) => ({ ...caseOf(one), kind }))
  for (const row of rows) await warnOfMiss(testInfo, row)
  const message = tried.length > 0 ? messageOf(rows, path, stale) : nothingTried(notTried)
  if (findings.length > 0 || tried.length === 0)
    throw Object.assign(new Error(message), { findings, ...result })
  // Few reporters show a note on a test that has passed.
  if (stale.length + unclear.length > 0)
    console.warn([message, ...unclear.map((one) => `unclear: ${titleOf(one)}: ${one.grounds}`)].join('\n'))
  return result
}
