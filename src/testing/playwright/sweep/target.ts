// One call of the flow that a sweep stops at.
import type { Endpoint } from '../../mock/endpoint.ts'
import type { Fault } from '../faults.ts'
import { paceOf, pollsIn } from './calls.ts'
import type { SeenCall } from './observe/intercept.ts'
import { pathOf } from './observe/traffic.ts'
import { caseOf } from './report/summary.ts'
import type { CleanRun } from './runs/clean.ts'
import type { Stop } from './runs/stop.ts'
import type { Case } from './types.ts'
import { AT_ONCE_MS } from './waits.ts'

/** A call of the flow, and the faults to try from there on. */
export interface Target extends Stop {
  /** How many calls of the endpoint come before it. */
  after: number
  /** As the clean run made it. */
  call: SeenCall
  faults: Fault[]
  /** Set for a poll that has had its reply, and fails from the flow's end on. */
  poll?: { isShown: boolean }
}

export const caseAt = ({ endpoint, after }: Target, fault: Fault): Case =>
  caseOf({ endpoint: endpoint.identity, fault, after })

export function isLongPoll(endpoint: Endpoint, { calls, longPolls, observed }: CleanRun): boolean {
  return (
    calls.some((call) => call.endpoint === endpoint && longPolls.has(pathOf(call.url))) ||
    pollsIn(observed.series).some((poll) => poll.endpoint === endpoint.identity && paceOf(poll) < AT_ONCE_MS)
  )
}
