import { ApiRequest, requestGroup } from 'request-group'
import { test } from 'request-group/playwright'
import type { Fault, Finding, StrictFinding, Sweep } from 'request-group/playwright'
import { expectTypeOf } from 'vitest'

class Ping extends ApiRequest<typeof Ping> {
  static readonly method = 'GET'
  static readonly path = '/ping'
}
const api = requestGroup({}, [Ping])
const flow = () => {}
declare const sweep: Sweep
declare const isNightly: boolean

const isKnown = { crash: true, blank: true, stuck: true, silent: true, junk: true, storm: true, check: true }
const allow = (finding: Finding): boolean => isKnown[finding.kind]

export async function usual(): Promise<void> {
  const { cases } = await sweep(api, flow, { faults: ['network'], allow: ({ kind }) => isKnown[kind] })
  expectTypeOf(cases[0]!.fault).toEqualTypeOf<Fault>()
  await sweep(flow, { allow, parallel: 4, dryRun: true })
  await sweep(flow, { strict: isNightly })
  await sweep(api, flow, { strict: isNightly })
  test.use({ sweepOptions: { allow: ({ kind }) => isKnown[kind] } })
}

export async function strict(): Promise<void> {
  const { cases } = await sweep(flow, { strict: true, allow: ({ kind }) => kind === 'doubled' })
  expectTypeOf(cases[0]!.fault).toEqualTypeOf<StrictFinding['fault']>()
  await sweep(api, flow, { faults: ['twice', 'late'], allow: ({ kind }) => kind === 'stale' })
  test.use({ sweepOptions: { strict: true, faults: ['twice'] } })
  // @ts-expect-error: there is no such fault
  await sweep(flow, { faults: ['thrice'] })
}
