// Chooses the cases of a sweep from its clean run, and says why any other is left out.
import { isWrite } from '../../../core/call/order.ts'
import { identityOf } from '../../../core/request/identity.ts'
import type { Endpoint } from '../../mock/endpoint.ts'
import { faultsOf, isFailure, isRace } from '../faults.ts'
import type { Fault } from '../faults.ts'
import { hasNoClass, namedEndpoint, unnamed } from '../named-endpoint.ts'
import { pollsIn } from './calls.ts'
import { namesOf } from './learn.ts'
import type { SeenCall } from './observe/intercept.ts'
import type { Run } from './observe/stage.ts'
import { pathOf } from './observe/traffic.ts'
import type { CleanRun } from './runs/clean.ts'
import { mayRace, obstacleToRace } from './strict/races.ts'
import { caseAt, isLongPoll } from './target.ts'
import type { Target } from './target.ts'
import type { NotTried, SweepOptions } from './types.ts'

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

const RANKS: Fault[] = ['gateway', 'garbled', 'empty', 'sparse', 'twice', 'late']
const rankOf = (fault: Fault): number =>
  typeof fault === 'number' ? fault : fault === 'network' ? 0 : 1000 + RANKS.indexOf(fault)

function faultsFor(endpoint: Endpoint, call: SeenCall | undefined, options: SweepOptions): Fault[] {
  // Nothing shows which fields of a reply with no class are optional.
  const usual = faultsOf(endpoint).filter((fault) => fault !== 'sparse' || !hasNoClass(endpoint))
  const added = options.thorough ? [500, ...(call?.hasCredential ? [401] : [])] : []
  const races = (['twice', 'late'] as const).filter(
    (fault) => options.strict && mayRace(fault, endpoint.definition.method),
  )
  return [...new Set<Fault>(options.faults ?? [...usual, ...added, ...races])].toSorted(
    (a, b) => rankOf(a) - rankOf(b),
  )
}

function targetAt(call: SeenCall, own: SeenCall[], faults: Fault[]): Target {
  const before = own.slice(0, own.indexOf(call))
  const skips =
    before.length > 0 ? before.filter(({ actions }) => actions === call.actions).length : undefined
  return { endpoint: call.endpoint!, call, actions: call.actions, after: before.length, skips, faults }
}

/** The first call that a poll's timer makes, once the flow has ended and one call has succeeded. */
function pollTarget(own: SeenCall[], faults: Fault[]): Target[] {
  const call = own.find((one, index) => one.isLate && index > 0)
  return call ? [{ ...targetAt(call, own, faults.filter(isFailure)), poll: { isShown: true } }] : []
}

/** Takes a race from the calls that cannot have it. That is listed if it was asked for, or could have done harm. */
function withoutIdleRaces(
  target: Target,
  clean: CleanRun,
  options: SweepOptions,
  notTried: NotTried[],
): Target {
  const faults = target.faults.filter((fault) => {
    if (!isRace(fault)) return true
    const isHeldAnyway = fault === 'late' && isLongPoll(target.endpoint, clean)
    const reason = isHeldAnyway ? 'it is a long poll' : obstacleToRace(fault, target.call, clean)
    const isListed =
      (options.faults || fault === 'twice') && (target.after === 0 || mayRace(fault, target.call.method))
    if (reason && isListed) notTried.push({ ...caseAt(target, fault), reason })
    return !reason
  })
  return { ...target, faults }
}

/** `endpoints` are the group's classes, and then those that were learned. */
export function chooseTargets(
  endpoints: Endpoint[],
  clean: CleanRun,
  options: SweepOptions,
  triesLearned: boolean,
) {
  const { only, skip = [], thorough, strict } = options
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
      const isPolled = polled.has(identity)
      const later = laterCalls(own, clean.calls, isPolled)
      const faultsAt = (call: SeenCall): Fault[] =>
        faultsFor(endpoint, call, options).filter((fault) => !isForOthers(fault))
      const ofPoll = strict && isPolled ? pollTarget(own, faultsAt(own[0]!)) : []
      if (thorough && isPolled && !strict) leave(faults.slice(0, 1), POLLED, { after: 1 + later.length })
      // A race is between two actions, so it is tried on later calls even if the sweep is not thorough.
      const inFlow = [
        targetAt(own[0]!, own, faultsAt(own[0]!)),
        ...later.map((call) =>
          targetAt(
            call,
            own,
            faultsAt(call).filter((fault) => thorough || isRace(fault)),
          ),
        ),
      ]
      targets.push(...inFlow.map((target) => withoutIdleRaces(target, clean, options, notTried)), ...ofPoll)
    }
  }
  return { targets: targets.filter(({ faults }) => faults.length > 0), notTried }
}
