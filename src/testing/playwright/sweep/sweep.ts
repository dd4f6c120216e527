// A clean run; then for each class that it called, a run with no fault that stops at that class, and a run a fault.
import { setTimeout as sleep } from 'node:timers/promises'
import { stripVTControlCharacters } from 'node:util'
import type { Browser, TestInfo } from '@playwright/test'
import type { RequestHandler } from 'msw'
import { isWrite } from '../../../core/call/order.ts'
import { aCount, aFunction, checkOptions } from '../../../core/check-options.ts'
import type { Rule } from '../../../core/check-options.ts'
import { NAMES_NO_CLASS, senderOf } from '../../../core/client/client.ts'
import type { Client, RequestClass } from '../../../core/request/contract.ts'
import { identityOf } from '../../../core/request/identity.ts'
import { isPlain } from '../../../core/values/kinds.ts'
import { labelOf } from '../../har/traffic.ts'
import { endpointOf } from '../../mock/endpoint.ts'
import type { Endpoint } from '../../mock/endpoint.ts'
import { aBaseUrl, endpointBehind } from '../../mock/mock.ts'
import { literal } from '../../source-text.ts'
import { FAULT_CHOICES, faultsOf, faultyReply, isFailure, isFault, obstacleTo, thinned } from '../faults.ts'
import type { Fault } from '../faults.ts'
import { baselineOf, judge, newsIn } from './judge.ts'
import { messageOf, pageOf } from './report.ts'
import type { Row } from './report.ts'
import { runOnce } from './run.ts'
import type { Plan, Run, Setup } from './run.ts'
import type { Flow, Outcome, SweepOptions, SweepResult } from './types.ts'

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
  check: aFunction,
  allow: aFunction,
  timeout: aCount,
  baseUrl: aBaseUrl,
}

const NEVER_REACHED = 'the flow did not reach this class again'

const nameOf = ({ definition }: Endpoint): string => (definition as unknown as Function).name
const textOf = (error: any): string => stripVTControlCharacters(`${error?.message ?? error}`) || 'it threw'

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

interface Session {
  run(plan: Plan): Promise<Run>
  clean: Run
  options: SweepOptions
  hasMock(endpoint: Endpoint): boolean
}

/** The run with no fault. It also learns whether the reply has lists to empty, or fields to leave out. */
async function runControl(
  target: Endpoint,
  { run }: Session,
): Promise<{ control: Run; thinnable: Set<Fault> }> {
  const thinners = (['empty', 'sparse'] as const).filter((fault) => !obstacleTo(target, fault, undefined))
  const thinnable = new Set<Fault>()
  let isFirst = true
  const control = await run({
    target,
    async serve(clean, skip) {
      // The reply is late, as under a retry, so that what the page shows while it waits is known to be usual.
      if (isFirst) {
        isFirst = false
        await sleep(30)
        await skip(1000)
        await sleep(30)
      }
      if (thinners.length === 0) return undefined
      const response = await clean()
      for (const fault of thinners) if (await thinned(target, fault, response)) thinnable.add(fault)
      return response
    },
    // A case may let more time pass, and a page may put that into words.
    async finish(_, __, skip) {
      for (const ms of [20_000, 60_000, 120_000, 600_000]) await skip(ms).then(() => sleep(10))
    },
  })
  return { control, thinnable }
}

async function sweepClass(target: Endpoint, session: Session): Promise<Outcome[]> {
  const { faults: wanted, bodies, check, allow } = session.options
  const endpoint = target.identity
  const faults = faultsOf(target).filter((fault) => !wanted || wanted.includes(fault))
  if (faults.length === 0) return []
  const { control, thinnable } = await runControl(target, session)
  const baseline = baselineOf(session.clean, control)
  const polled = new Set([...control.endless.keys()].filter((identity) => identity !== endpoint))
  const writes = isWrite(target.definition.method)
  const bodyFor = (fault: Fault): unknown =>
    typeof fault === 'number'
      ? (bodies?.[endpoint as `${string} ${string}`]?.[fault] ?? bodies?.[fault])
      : undefined

  const runFault = (fault: Fault): Promise<Run> =>
    session.run({
      target,
      polled,
      serve: (clean) => faultyReply(target, fault, bodyFor(fault), clean),
      async finish(page, observed) {
        try {
          if (faults.includes(fault)) await check?.(page, { endpoint, fault })
        } catch (error) {
          observed.checkError = textOf(error)
        }
      },
    })
  // First, since a failed read is compared with it.
  const empty =
    thinnable.has('empty') && (!writes || faults.includes('empty')) ? await runFault('empty') : undefined

  const outcomes: Outcome[] = []
  for (const fault of faults) {
    const extras = [
      !session.hasMock(target) && 'api',
      bodyFor(fault) !== undefined && `body: ${JSON.stringify(bodyFor(fault))}`,
    ].filter(Boolean)
    const line = `mocks.fail(${nameOf(target) || 'YourClass'}, ${literal(fault)}${extras.length > 0 ? `, { ${extras.join(', ')} }` : ''})`
    const untried = (reason: string): Outcome => ({ endpoint, fault, reason, line, findings: [], news: [] })
    const obstacle = control.called.has(target) ? obstacleTo(target, fault, bodyFor(fault)) : NEVER_REACHED
    if (obstacle)
      outcomes.push(
        untried(
          typeof fault === 'number' && obstacle !== NEVER_REACHED
            ? `${obstacle} in the option bodies`
            : obstacle,
        ),
      )
    if (obstacle || (!isFailure(fault) && !thinnable.has(fault))) continue

    const run = fault === 'empty' ? empty! : await runFault(fault)
    if (!run.called.has(target)) {
      outcomes.push(untried(NEVER_REACHED))
      continue
    }
    const findings = judge(run, baseline, { hasFailed: isFailure(fault), isWrite: writes, empty }).map(
      ([kind, detail]) => ({
        kind,
        detail,
        isAllowed: !!allow?.({ endpoint, fault, kind }),
      }),
    )
    outcomes.push({
      endpoint,
      fault,
      line,
      findings,
      news: newsIn(run, baseline),
      screenshot: run.screenshot,
    })
  }
  return outcomes
}

export async function sweep(
  { browser, handlers, testInfo }: { browser: Browser; handlers: () => RequestHandler[]; testInfo: TestInfo },
  api: Client<any, any>,
  flow: Flow,
  options: SweepOptions = {},
): Promise<SweepResult> {
  checkOptions('sweep', { flow: flow ?? null, ...options }, { flow: aFunction, ...RULES })
  if (senderOf(api).isOpen) throw new TypeError(`sweep: ${NAMES_NO_CLASS}`)
  const { busy, timeout = 30_000, baseUrl } = options
  const endpoints = (api.requests as RequestClass[]).map((member) => endpointOf(api, member, { baseUrl }))
  const wanted = chosen(endpoints, options)
  const mocked = new Set<string | undefined>()
  function fresh(): RequestHandler[] {
    const list = handlers()
    for (const handler of list) mocked.add(endpointBehind(handler)?.identity)
    return list
  }
  const setup: Setup = { browser, handlers: fresh, endpoints, flow, busy, timeout, lingering: new Set() }

  /** The test keeps the time that it had, since each run brings its own. */
  async function run(plan: Plan): Promise<Run> {
    const [allowed, start] = [testInfo.timeout, Date.now()]
    if (allowed) testInfo.setTimeout(allowed + 3 * timeout)
    try {
      return await runOnce(setup, plan)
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
  if (clean.hasHung)
    throw new Error(
      `sweep: with no fault on, the page did not settle within ${timeout} ms, which is the option timeout`,
    )
  if (clean.called.size === 0)
    throw new Error(
      "sweep: the flow called no class of this group. Check the group's baseUrl, and that no mock inside the page answers first",
    )

  const rows: Row[] = []
  for (const target of wanted.filter((endpoint) => clean.called.has(endpoint))) {
    const outcomes = await sweepClass(target, {
      run: (plan) => run({ ...plan, expectedAfter: clean.called.get(target) }),
      clean,
      options,
      hasMock: ({ identity }) => mocked.has(identity),
    })
    rows.push({ name: nameOf(target), endpoint: target.identity, outcomes })
  }
  const neverCalled = endpoints.filter((endpoint) => !clean.called.has(endpoint)).map(labelOf)
  await testInfo.attach('sweep', {
    body: pageOf(testInfo.title, rows, neverCalled),
    contentType: 'text/html',
  })

  const outcomes = rows.flatMap((row) => row.outcomes)
  const cases = outcomes.filter(({ reason }) => !reason).map(({ endpoint, fault }) => ({ endpoint, fault }))
  const notTried = outcomes.flatMap(({ endpoint, fault, reason }) =>
    reason ? [{ endpoint, fault, reason }] : [],
  )
  for (const { endpoint, fault, reason } of notTried)
    testInfo.annotations.push({ type: 'not tried', description: `${endpoint}, ${fault}: ${reason}` })
  if (outcomes.length === 0)
    throw new Error('sweep: only, skip and faults leave no case among the classes that the flow called')
  const findings = outcomes.flatMap(({ endpoint, fault, findings: own }) =>
    own.filter(({ isAllowed }) => !isAllowed).map(({ kind }) => ({ endpoint, fault, kind })),
  )
  if (findings.length > 0) throw Object.assign(new Error(messageOf(rows)), { findings, cases, notTried })
  return { cases, notTried }
}
