import type { RequestHandler } from 'msw'
import type { Client, RequestClass } from '../../core/request/contract.ts'
import { identityOf } from '../../core/request/identity.ts'
import type { Identity } from '../../core/request/identity.ts'
import { clashKey, endpointBehind } from './endpoint.ts'
import { bySpecificity } from './route.ts'

type Answered<Handler> = Handler extends { readonly '~answers': infer Endpoint } ? Endpoint : never

type Complete<
  C extends RequestClass,
  Handler,
  Missing = Exclude<Identity<C>, Answered<Handler>>,
> = string extends C['path'] ? unknown : [Missing] extends [never] ? unknown : { 'has no mock': Missing }

/** Other handlers first, then literal paths ahead of placeholders, and on one route those with `match` or `once` first. */
export function inMatchingOrder<Handler extends object>(handlers: readonly Handler[]): Handler[] {
  return handlers.toSorted((first, second) => {
    const [a, b] = [endpointBehind(first), endpointBehind(second)]
    if (!a || !b) return Number(!!a) - Number(!!b)
    return bySpecificity(a.definition, b.definition) || Number(b.isPartial) - Number(a.isPartial)
  })
}

/**
 * The handlers of a whole group. It fails to compile when a class has no mock, and names it.
 *
 * @example const handlers = mockAll(api, [mock(api, GetUser, ada), mock(api, CreateUser, create)])
 */
export function mockAll<C extends RequestClass, Errors, const Handlers extends readonly RequestHandler[]>(
  api: Client<C, Errors>,
  handlers: Handlers & NoInfer<Complete<C, Handlers[number]>>,
): Handlers[number][] {
  const endpoints = handlers.flatMap((handler) => endpointBehind(handler) ?? [])
  const answered = new Set(endpoints.map(({ identity }) => identity))
  const missing = api.requests.map(identityOf).filter((identity) => !answered.has(identity))
  if (missing.length > 0) throw new TypeError(`mockAll: no mock for ${missing.join(', ')}`)

  const routes = new Map<string, string>()
  for (const { definition, identity, isPartial } of endpoints) {
    if (isPartial) continue
    const rival = routes.get(clashKey(definition)) ?? identity
    if (rival !== identity)
      throw new TypeError(`mockAll: ${rival} and ${identity} share a route; give one a match option`)
    routes.set(clashKey(definition), identity)
  }
  return inMatchingOrder(handlers)
}
