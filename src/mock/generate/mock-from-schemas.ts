import type { RequestHandler } from 'msw'
import { checkOptions } from '../../check-options.ts'
import { codecOf } from '../../formats/json.ts'
import type { Client, RequestClass } from '../../request/contract.ts'
import { identityOf } from '../../request/identity.ts'
import { tagOf } from '../../values/kinds.ts'
import { clashKey } from '../endpoint.ts'
import { inMatchingOrder } from '../mock-all.ts'
import { aBaseUrl, endpointBehind, mock } from '../mock.ts'
import type { MockCall } from '../types.ts'
import { samplerFor } from './sampler.ts'
import type { Sampler } from './sampler.ts'

interface GenerateOptions {
  /** The same seed and URL give the same reply. Default: 1. */
  seed?: number
  /** Handwritten handlers. They take precedence. */
  mocks?: readonly RequestHandler[]
  /** Replaces the client's base URL. Needed when that is a resolver. */
  baseUrl?: string | URL
}

function resolverFor(
  sample: Sampler,
  identity: string,
  seed: number,
): (call: MockCall<unknown, unknown>) => Promise<unknown> {
  return ({ params, body, request }) => {
    const { pathname, search } = new URL(request.url)
    const known = { ...(tagOf(body) === 'Object' && (body as object)), ...params }
    return sample(`${seed} ${identity} ${pathname}${search}`, known).catch((cause) => {
      throw new Error(
        `mockFromSchemas cannot answer ${identity}: ${cause.message}. Write its mock by hand.`,
        { cause },
      )
    })
  }
}

/**
 * Handlers for a whole group, with repeatable data that passes each response schema. The classes that it
 * cannot serve are named in a warning, and in `unserved`.
 *
 * @example const handlers = mockFromSchemas(api, { seed: 1, mocks: [mock(api, GetMe, ada)] })
 */
export function mockFromSchemas(
  api: Client<any, any>,
  options: GenerateOptions = {},
): RequestHandler[] & { unserved: { endpoint: string; reason: string }[] } {
  checkOptions('mockFromSchemas', options, {
    seed: [Number.isFinite, 'a number'],
    mocks: [Array.isArray, 'a list of handlers'],
    baseUrl: aBaseUrl,
  })
  const { seed = 1, mocks = [], baseUrl } = options
  // One with `match` leaves the other calls of its class to a generated mock.
  const written = mocks.flatMap((handler) => endpointBehind(handler) ?? [])
  const open = (api.requests as RequestClass[]).filter(
    (member) => !written.some(({ identity, isPartial }) => !isPartial && identity === identityOf(member)),
  )
  const unwritten = open.filter((member) => !written.some(({ identity }) => identity === identityOf(member)))
  const routes = unwritten.map(clashKey)
  const generated: RequestHandler[] = []
  const unserved = []

  for (const member of open) {
    const endpoint = identityOf(member)
    const isUnwritten = unwritten.includes(member)
    const route = clashKey(member)
    const isShared = isUnwritten
      ? routes.indexOf(route) !== routes.lastIndexOf(route)
      : routes.includes(route)
    const sampler = isShared ? 'it shares its route with another class' : samplerFor(codecOf(member.response))
    if (typeof sampler !== 'string')
      generated.push(mock(api, member as never, resolverFor(sampler, endpoint, seed) as never, { baseUrl }))
    else if (isUnwritten) unserved.push({ endpoint, reason: sampler })
  }

  if (unserved.length > 0) {
    const lines = unserved.map(({ endpoint, reason }) => `\n  ${endpoint}: ${reason}`)
    console.warn(
      `mockFromSchemas cannot serve these classes. Pass mocks for them in the mocks option.${lines.join('')}`,
    )
  }
  return Object.assign([...mocks, ...inMatchingOrder(generated)], { unserved })
}
