// A clean run of the flow, the cases of each endpoint that it called, and the report.
import type { Browser, TestInfo } from '@playwright/test'
import type { RequestHandler } from 'msw'
import { aCount, aFunction, checkOptions } from '../../../core/check-options.ts'
import type { Rule } from '../../../core/check-options.ts'
import { NAMES_NO_CLASS, senderOf } from '../../../core/client/client.ts'
import type { Client, RequestClass } from '../../../core/request/contract.ts'
import { identityOf } from '../../../core/request/identity.ts'
import { isPlain } from '../../../core/values/kinds.ts'
import { labelOf } from '../../har/traffic.ts'
import { aBaseUrl, endpointBehind, endpointOf } from '../../mock/endpoint.ts'
import type { Endpoint } from '../../mock/endpoint.ts'
import { FAULT_CHOICES, isFault } from '../faults.ts'
import { sweepEndpoint } from './cases.ts'
import { runOnce, textOf } from './observe/run.ts'
import type { Plan, Run, Setup } from './observe/run.ts'
import { messageOf } from './report/message.ts'
import { pageOf } from './report/page.ts'
import { triedIn } from './report/summary.ts'
import type { Row } from './report/summary.ts'
import type { Flow, SweepOptions, SweepResult } from './types.ts'

const someClasses: Rule = [Array.isArray, 'a list of classes']
const RULES: Record<keyof SweepOptions, Rule> = {
  only: someClasses,
  skip: someClasses,
  faults: [
    (faults) => Array.isArray(faults) && faults.every(isFault),
    `a list in which each is ${FAULT_CHOICES}`,
  ],
  bodies: [isPlain, 'an object of bodies by status'],
  busy: [
    (value) => /string|function/.test(typeof value) || value instanceof RegExp,
    'a selector, a RegExp or a function',
  ],
  says: [(value) => typeof value === 'string' || value instanceof RegExp, 'a CSS selector or a RegExp'],
  check: aFunction,
  allow: aFunction,
  timeout: aCount,
  baseUrl: aBaseUrl,
}

function chosen(endpoints: Endpoint[], { only, skip = [] }: SweepOptions): Endpoint[] {
  const identities = (list: NonNullable<typeof only>): string[] =>
    list.map((one) => (typeof one === 'string' ? one : identityOf(one)))
  const stray = identities([...(only ?? []), ...skip]).find(
    (named) => !endpoints.some(({ identity }) => identity === named),
  )
  if (stray) throw new TypeError(`sweep: ${stray} is not in this group`)
  return endpoints.filter(
    ({ identity }) => (!only || identities(only).includes(identity)) && !identities(skip).includes(identity),
  )
}

export async function sweep(
  { browser, handlers, testInfo }: { browser: Browser; handlers: () => RequestHandler[]; testInfo: TestInfo },
  api: Client<any, any>,
  flow: Flow,
  options: SweepOptions = {},
): Promise<SweepResult> {
  checkOptions('sweep', { flow: flow ?? null, ...options }, { flow: aFunction, ...RULES })
  if (senderOf(api).isOpen) throw new TypeError(`sweep: ${NAMES_NO_CLASS}`)
  const { timeout = 30_000, baseUrl } = options
  const endpoints = (api.requests as RequestClass[]).map((member) => endpointOf(api, member, { baseUrl }))
  const wanted = chosen(endpoints, options)
  const mocked = new Set<string | undefined>()
  function fresh(): RequestHandler[] {
    const list = handlers()
    for (const handler of list) mocked.add(endpointBehind(handler)?.identity)
    return list
  }
  const setup: Setup = { browser, handlers: fresh, endpoints, flow, options, timeout }
  const typed: string[] = []

  /** The test keeps the time that it had, since each run brings its own. */
  async function run(plan: Plan): Promise<Run> {
    const [allowed, start] = [testInfo.timeout, Date.now()]
    if (allowed) testInfo.setTimeout(allowed + 3 * timeout)
    try {
      const done = await runOnce(setup, plan)
      typed.push(...done.observed.typed)
      return done
    } finally {
      if (allowed) testInfo.setTimeout(allowed + Date.now() - start)
    }
  }

  const clean = await run({})
  if (clean.failure)
    throw new Error(
      `sweep: the flow fails with no fault on, so nothing was tried: ${textOf(clean.failure.error)}`,
      { cause: clean.failure.error },
    )
  if (clean.observed.hasHung)
    throw new Error(
      `sweep: with no fault on, the page did not settle within ${timeout} ms, which is the option timeout`,
    )
  if (clean.called.size === 0)
    throw new Error(
      "sweep: the flow called no class of this group. Check the group's baseUrl, and that no mock inside the page answers first",
    )

  const hasMock = ({ identity }: Endpoint): boolean => mocked.has(identity)
  const session = { run: (plan: Plan) => run({ ...plan, clean }), clean, typed, options, hasMock }
  const rows: Row[] = []
  for (const target of wanted.filter((endpoint) => clean.called.has(endpoint)))
    rows.push(await sweepEndpoint(target, session))
  const neverCalled = endpoints.filter((endpoint) => !clean.called.has(endpoint)).map(labelOf)
  await testInfo.attach('sweep', {
    body: pageOf(testInfo.title, rows, neverCalled),
    contentType: 'text/html',
  })

  const tried = triedIn(rows)
  const cases = tried.map(({ endpoint, fault }) => ({ endpoint, fault }))
  const outcomes = tried.map(({ endpoint, fault, verdict }) => ({ endpoint, fault, verdict }))
  const notTried = rows.flatMap(({ endpoint, notTried: own }) => own.map((one) => ({ endpoint, ...one })))
  for (const { endpoint, fault, reason } of notTried)
    testInfo.annotations.push({ type: 'not tried', description: `${endpoint}, ${fault}: ${reason}` })
  for (const { endpoint, fault, grounds } of tried.filter(({ verdict }) => verdict === 'unclear'))
    testInfo.annotations.push({ type: 'unclear', description: `${endpoint}, ${fault}: ${grounds}` })
  if (cases.length + notTried.length === 0)
    throw new Error('sweep: only, skip and faults leave no case among the classes that the flow called')
  const findings = tried.flatMap(({ endpoint, fault, findings: own }) =>
    own.filter(({ isAllowed }) => !isAllowed).map(({ kind }) => ({ endpoint, fault, kind })),
  )
  if (findings.length > 0)
    throw Object.assign(new Error(messageOf(rows)), { findings, cases, outcomes, notTried })
  return { cases, outcomes, notTried }
}
