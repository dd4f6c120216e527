// Chooses the cases of a sweep from its clean run, and says why any other is left out.
import { isWrite } from '../../../core/call/order.ts'
import { identityOf } from '../../../core/request/identity.ts'
import type { Endpoint } from '../../mock/endpoint.ts'
import { faultsOf, isFailure } from '../faults.ts'
import type { Fault } from '../faults.ts'
import { hasNoClass, namedEndpoint, unnamed } from '../named-endpoint.ts'
import { pollsIn } from './calls.ts'
import { namesOf } from './learn.ts'
import type { SeenCall } from './observe/intercept.ts'
import type { Run, Stop } from './observe/run.ts'
import { pathOf } from './observe/traffic.ts'
import type { NotTried, SweepOptions } from './types.ts'

/** A call of the flow, and the faults to try from there on. */
export interface Target extends Stop {
  /** How many calls of the endpoint come before it. */
  after: number
  faults: Fault[]
}

const NO_CLASS = 'it matches no class of the group; add one, or set thorough: true'
const NEVER_CALLED = 'it is in only, but the flow did not call it'
const POLLED = 'the page polls it, so its later calls have no fixed place in the flow'
const undeclared = (status: Fault): string =>
  `other classes declare ${status} and it does not; set thorough: true, or name it in only`

/** Gives each call that matches no class an endpoint of its own. The most literal come first, as they must match. */
export function learnEndpoints({ calls, observed }: Run): Endpoint[] {
  const unknown = calls.filter(({ endpoint }) => !endpoint)
  const known = new Set([...observed.typed, ...calls.flatMap(({ reply }) => reply?.ids ?? [])])
  const names = namesOf(unknown, known)
  const learned = [...new Set(names)].map((name) => {
    const own = unknown.filter((_, index) => names[index] === name)
    const endpoint = namedEndpoint(
      name,
      own.some(({ reply }) => reply?.isJson),
    )
    for (const call of own) call.endpoint = endpoint
    return endpoint
  })
  // The run has filed these under their paths.
  for (const series of observed.series) {
    const call = unknown.find(({ method, url }) => `${method} ${pathOf(url)}` === series.endpoint)
    if (call) series.endpoint = call.endpoint!.identity
  }
  return learned.toSorted((a, b) => a.identity.split('{').length - b.identity.split('{').length)
}

export const nameIn = (given: NonNullable<SweepOptions['only']>[number]): string =>
  typeof given === 'string' ? given : identityOf(given)

export const isNamedBy = ({ identity }: Endpoint, name: string): boolean =>
  unnamed(identity) === unnamed(name)

/** The first call after each later action of the flow, and after each write. Any other gets its fault along with one of those. */
function laterCalls(own: SeenCall[], all: SeenCall[], isPolled: boolean): SeenCall[] {
  return own.filter((call, index) => {
    const previous = own[index - 1]
    if (!previous) return false
    const between = all.slice(all.indexOf(previous) + 1, all.indexOf(call))
    const followsWrite = between.some(({ method, actions }) => isWrite(method) && actions === call.actions)
    return isPolled ? followsWrite && !call.isLate : followsWrite || call.actions > previous.actions
  })
}

const RANKS: Fault[] = ['gateway', 'garbled', 'empty', 'sparse']
const rankOf = (fault: Fault): number =>
  typeof fault === 'number' ? fault : fault === 'network' ? 0 : 1000 + RANKS.indexOf(fault)

function faultsFor(endpoint: Endpoint, call: SeenCall | undefined, options: SweepOptions): Fault[] {
  // Nothing shows which fields of a reply with no class are optional.
  const usual = faultsOf(endpoint).filter((fault) => fault !== 'sparse' || !hasNoClass(endpoint))
  const added = options.thorough ? [500, ...(call?.hasCredential ? [401] : [])] : []
  return [...new Set<Fault>(options.faults ?? [...usual, ...added])].toSorted((a, b) => rankOf(a) - rankOf(b))
}

/** `endpoints` are the group's classes, and then those that were learned. */
export function chooseTargets(
  endpoints: Endpoint[],
  clean: Run,
  options: SweepOptions,
  triesLearned: boolean,
) {
  const { only, skip = [], thorough } = options
  const isIn = (list: typeof skip, endpoint: Endpoint): boolean =>
    list.some((one) => isNamedBy(endpoint, nameIn(one)))
  const callsOf = (endpoint: Endpoint): SeenCall[] => clean.calls.filter((call) => call.endpoint === endpoint)
  const firstCall = (endpoint: Endpoint): number =>
    clean.calls.findIndex((call) => call.endpoint === endpoint)
  const learned = endpoints.filter(hasNoClass).toSorted((a, b) => firstCall(a) - firstCall(b))
  const wanted = [...endpoints.filter((one) => !hasNoClass(one)), ...learned].filter(
    (endpoint) => (!only || isIn(only, endpoint)) && !isIn(skip, endpoint),
  )
  const declared = new Set(wanted.filter((endpoint) => callsOf(endpoint).length > 0).flatMap(faultsOf))
  const polled = new Set(pollsIn(clean.observed.series).map(({ endpoint }) => endpoint))
  const targets: Target[] = []
  const notTried: NotTried[] = []

  for (const endpoint of wanted) {
    const { identity } = endpoint
    const own = callsOf(endpoint)
    const faults = faultsFor(endpoint, own[0], options)
    const leave = (left: Fault[], reason: string, more = {}): void =>
      void notTried.push(...left.map((fault) => ({ endpoint: identity, fault, ...more, reason })))
    if (own.length === 0) leave(only ? faults : [], NEVER_CALLED)
    else if (hasNoClass(endpoint) && !triesLearned && !only) leave(faults.filter(isFailure), NO_CLASS)
    else {
      // A sweep that asks for a status which some class declares keeps to those classes.
      const isForOthers = (fault: Fault): boolean =>
        typeof fault === 'number' && !thorough && declared.has(fault) && !faultsOf(endpoint).includes(fault)
      for (const fault of faults.filter(isForOthers)) leave([fault], undeclared(fault))
      const later = thorough ? laterCalls(own, clean.calls, polled.has(identity)) : []
      if (thorough && polled.has(identity)) leave(faults.slice(0, 1), POLLED, { after: 1 + later.length })
      for (const call of [own[0]!, ...later]) {
        const before = own.slice(0, own.indexOf(call))
        targets.push({
          endpoint,
          actions: call.actions,
          after: before.length,
          skips:
            before.length > 0 ? before.filter(({ actions }) => actions === call.actions).length : undefined,
          faults: faultsFor(endpoint, call, options).filter((fault) => !isForOthers(fault)),
        })
      }
    }
  }
  return { targets: targets.filter(({ faults }) => faults.length > 0), notTried }
}
