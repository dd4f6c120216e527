// Reads the arguments of `mocks.fail`.
import type { Client, RequestClass } from '../../core/request/contract.ts'
import { identityOf } from '../../core/request/identity.ts'
import { endpointOf } from '../mock/endpoint.ts'
import type { Endpoint } from '../mock/endpoint.ts'
import { FAULT_CHOICES, faultyReply, isFault, isRace, obstacleTo } from './faults.ts'
import type { Fault } from './faults.ts'
import type { Failure } from './layers.ts'
import { hasNoClass, isName, NAME_FORM, namedEndpoint, unnamed } from './named-endpoint.ts'

export interface FailOptions {
  /** The body of a status, in place of a generated one. */
  body?: unknown
  /** The class's group. It gives the URL of a class that has no mock. */
  api?: Client<any, any>
  /** How many calls are let through first. Default: 0. */
  after?: number
}

export function endpointsOfClass(requestClass: RequestClass, mocked: Endpoint[]): Endpoint[] {
  const identity = identityOf(requestClass)
  const found = mocked.filter((endpoint) => endpoint.identity === identity)
  if (found.length === 0)
    throw new Error(`${identity} has no mock, so its URL is unknown. Add one with mocks.use(mock(api, …)).`)
  return found
}

function endpointsFor(target: RequestClass | string, mocked: Endpoint[], { api }: FailOptions): Endpoint[] {
  if (typeof target !== 'string')
    return api ? [endpointOf(api, target, {})] : endpointsOfClass(target, mocked)
  const isMeant = (identity: string): boolean => unnamed(identity) === unnamed(target)
  const found = api
    ? (api.requests as RequestClass[])
        .filter((member) => isMeant(identityOf(member)))
        .map((member) => endpointOf(api, member, {}))
    : mocked.filter(({ identity }) => isMeant(identity))
  if (found.length > 0) return found
  // The string is not quoted, since a whole URL may hold a credential.
  if (!isName(target))
    throw new TypeError(`mocks.fail: a string must be ${NAME_FORM}, with no origin and no query`)
  return [namedEndpoint(target)]
}

export function failuresFor(
  target: RequestClass | string,
  fault: Fault,
  options: FailOptions,
  { mocked, isCall }: { mocked: Endpoint[]; isCall(request: Request): boolean },
): Failure[] {
  const { body, after = 0 } = options
  if (isRace(fault))
    throw new TypeError(
      `mocks.fail: only a sweep can make '${fault}', as in sweep(flow, { faults: ['${fault}'] })`,
    )
  if (!isFault(fault)) throw new TypeError(`mocks.fail: the fault must be ${FAULT_CHOICES}`)
  if (!Number.isInteger(after) || after < 0)
    throw new TypeError('mocks.fail: after must be a whole number, 0 or more')
  // A class may have several mocks, and a call that fits two of them counts once.
  const turns = new WeakMap<Request, number>()
  let count = 0

  return endpointsFor(target, mocked, options).map((endpoint) => {
    const obstacle =
      hasNoClass(endpoint) && fault === 'sparse'
        ? 'only a class shows which fields are optional'
        : obstacleTo(endpoint, fault, body)
    if (obstacle)
      throw new TypeError(`mocks.fail cannot give ${endpoint.identity} the fault ${fault}: ${obstacle}`)
    return {
      '~endpoint': endpoint,
      async takes(request) {
        // A name such as `GET /{id}` also fits the page's scripts.
        if (hasNoClass(endpoint) && !isCall(request)) return false
        if (!(await endpoint.match(request))) return false
        if (!turns.has(request)) turns.set(request, count++)
        return turns.get(request)! >= after
      },
      answer: (clean) => faultyReply(endpoint, fault, body, clean),
    }
  })
}
