// Says what a sweep would try, and how long that may take.
import { availableParallelism } from 'node:os'
import { isRace } from '../faults.ts'
import { counted, fromCall, titleOf } from './report/summary.ts'
import { caseAt } from './target.ts'
import type { Target } from './target.ts'
import type { NotTried, SweepResult } from './types.ts'

interface Pace {
  /** Of the clean run. */
  seconds: number
  parallel: number
}

export function dryRun(targets: Target[], notTried: NotTried[], { seconds, parallel }: Pace): SweepResult {
  const cases = targets.flatMap((target) => target.faults.map((fault) => caseAt(target, fault)))
  const endpoints = [...new Set(cases.map(({ endpoint }) => endpoint))]
  const controls = targets.filter(({ faults }) => !faults.every(isRace)).length
  const expectedSeconds = Math.ceil(
    ((cases.length + controls) * seconds) / Math.min(parallel, availableParallelism()),
  )
  const time = expectedSeconds < 120 ? `${expectedSeconds} s` : `${Math.round(expectedSeconds / 60)} min`
  const lines = [
    `sweep: a dry run. Up to ${counted(cases.length, 'case')} on ${counted(endpoints.length, 'endpoint')}, in about ${time}.`,
    ...targets.map(
      ({ endpoint, after, faults }) => `  ${endpoint.identity}${fromCall(after)}: ${faults.join(', ')}`,
    ),
    ...notTried.map((one) => `  Not tried: ${titleOf(one)}: ${one.reason}`),
  ]
  console.log(lines.join('\n'))
  return { cases, outcomes: [], notTried, endpoints, expectedSeconds }
}
