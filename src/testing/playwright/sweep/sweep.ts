// A clean run of the flow, the cases of each endpoint that it called, and the report.
import type { Browser, TestInfo } from '@playwright/test'
import { NAMES_NO_CLASS, senderOf } from '../../../core/client/client.ts'
import type { Client, RequestClass } from '../../../core/request/contract.ts'
import { endpointBehind, endpointOf } from '../../mock/endpoint.ts'
import type { Endpoint } from '../../mock/endpoint.ts'
import { hasNoClass, isName, NAME_FORM, namedEndpoint } from '../named-endpoint.ts'
import { sweepTargets } from './cases.ts'
import { conclude } from './conclude.ts'
import { dryRun } from './dry-run.ts'
import type { Setup } from './observe/stage.ts'
import { optionsOf } from './options.ts'
import { runClean } from './runs/clean.ts'
import type { CleanRun } from './runs/clean.ts'
import { parallelOf, sessionOf } from './session.ts'
import type { Target } from './target.ts'
import { chooseTargets, isNamedBy, learnEndpoints, nameIn } from './targets.ts'
import { attachFile, inStep } from './test-info.ts'
import type { Flow, SweepOptions, SweepResult } from './types.ts'

export interface Fixtures extends Pick<Setup, 'mockOptions' | 'testRoutes'> {
  browser: Browser
  testInfo: TestInfo
  defaults: SweepOptions
}

/** A sweep of a group alone is bounded by its classes, and has no limit. */
const MAX_CASES = 300

async function soundCleanRun(setup: Setup, testInfo: TestInfo): Promise<CleanRun> {
  const { timeout } = setup
  const clean = await inStep(testInfo, 'the flow with no fault', 3 * timeout, () => runClean(setup))
  const { failure, observed, pictures } = clean
  if (!failure && !observed.hasHung) return clean
  const problem = failure
    ? `the flow fails with no fault on, so nothing was tried: ${failure.text}`
    : `with no fault on, the page did not settle within ${timeout} ms, which is the option timeout`
  const picture = pictures.last && (await attachFile(testInfo, 'sweep-screenshot', 'jpeg', pictures.last))
  throw new Error(`sweep: ${problem}${picture ? `\nThe page at that point: ${picture}` : ''}`, {
    cause: failure?.error,
  })
}

/** Gives endpoints for what `only` names and the flow did not call, so that they are listed as not tried. */
function checkNames(
  endpoints: Endpoint[],
  own: SweepOptions,
  options: SweepOptions,
  learns: boolean,
): Endpoint[] {
  const strays = (list: SweepOptions['only'] = []) =>
    list.filter((given) => !endpoints.some((endpoint) => isNamedBy(endpoint, nameIn(given))))
  for (const given of [...strays(own.only), ...strays(own.skip)]) {
    if (!learns) throw new TypeError(`sweep: ${nameIn(given)} is not in this group`)
    if (!isName(nameIn(given))) throw new TypeError(`sweep: "${nameIn(given)}" is not ${NAME_FORM}`)
  }
  for (const given of strays(own.skip))
    console.warn(`sweep: skip has ${nameIn(given)}, which the flow did not call`)
  return strays(options.only)
    .map(nameIn)
    .filter(isName)
    .map((name) => namedEndpoint(name))
}

function checkSize(targets: Target[]): void {
  const sizes = new Map<string, number>()
  for (const { endpoint, faults } of targets)
    sizes.set(endpoint.identity, (sizes.get(endpoint.identity) ?? 0) + faults.length)
  const total = [...sizes.values()].reduce((sum, size) => sum + size, 0)
  if (total <= MAX_CASES) return
  const largest = [...sizes].toSorted((a, b) => b[1] - a[1]).slice(0, 20)
  throw new Error(
    `sweep: this flow has up to ${total} cases on ${sizes.size} endpoints, and the limit is ${MAX_CASES}, so none was run. ` +
      `Narrow it with only, skip or faults, or split the flow. The endpoints with the most cases:` +
      largest.map(([name, size]) => `\n  ${name}: ${size}`).join(''),
  )
}

/** The flow must have called something that can be swept. */
function checkCalls({ calls }: CleanRun, learned: Endpoint[], hasGroup: boolean, learns: boolean): void {
  if (calls.some(({ endpoint }) => learns || !hasNoClass(endpoint!))) return
  const names = learned.slice(0, 5).map(({ identity }) => identity)
  const instead = names.length > 0 ? ` It called ${names.join(', ')}.` : ''
  const advice = 'that no mock inside the page answers first.'
  throw new Error(
    hasGroup
      ? `sweep: the flow called no class of this group. Check the group's baseUrl, and ${advice}${instead}`
      : `sweep: the flow made no fetch or XHR call, so nothing was tried. Check ${advice}`,
  )
}

export async function sweep(
  { browser, mockOptions, testRoutes, testInfo, defaults }: Fixtures,
  api: Client<any, any> | undefined,
  flow: Flow,
  own: SweepOptions = {},
): Promise<SweepResult> {
  if (typeof flow !== 'function') throw new TypeError('sweep: flow must be a function')
  const options = optionsOf(defaults, own)
  if (api && senderOf(api).isOpen) throw new TypeError(`sweep: ${NAMES_NO_CLASS}, or leave it out`)
  const { timeout = 30_000, baseUrl } = options
  const classes = ((api?.requests ?? []) as RequestClass[]).map((member) =>
    endpointOf(api!, member, { baseUrl }),
  )
  const learns = !api || !!options.thorough
  const mocked = new Set<string | undefined>()
  function handlers() {
    const list = mockOptions.handlers()
    for (const handler of list) mocked.add(endpointBehind(handler)?.identity)
    return list
  }
  const setup: Setup = {
    browser,
    mockOptions: { ...mockOptions, handlers },
    testRoutes,
    endpoints: classes,
    learns,
    flow,
    options,
    timeout,
    typed: [],
    longPolls: new Set(),
  }

  const start = Date.now()
  const clean = await soundCleanRun(setup, testInfo)
  const seconds = (Date.now() - start) / 1000
  const learned = learnEndpoints(clean)
  checkCalls(clean, learned, !!api, learns)
  const known = [...classes, ...learned]
  const { targets, notTried } = chooseTargets(
    [...known, ...checkNames(known, own, options, learns)],
    clean,
    options,
    learns,
  )
  if (options.dryRun) return dryRun(targets, notTried, { seconds, parallel: parallelOf(setup) })
  if (learns) checkSize(targets)

  const isTarget = (endpoint: Endpoint): boolean =>
    learns || targets.some((target) => target.endpoint === endpoint)
  const session = sessionOf(
    { ...setup, endpoints: [...classes, ...learned.filter(isTarget)], longPolls: clean.longPolls },
    clean,
    mocked,
    testInfo,
  )
  const rows = await sweepTargets(targets, session)
  const neverCalled = classes.filter((endpoint) => !clean.calls.some((call) => call.endpoint === endpoint))
  return conclude(testInfo, { rows, notTried, neverCalled }, options, !!own.allow)
}
