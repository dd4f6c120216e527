import { HttpResponse } from 'msw'
import type { RequestHandler } from 'msw'
import { aBoolean, checkOptions } from '../../../core/check-options.ts'
import { NAMES_NO_CLASS, senderOf } from '../../../core/client/client.ts'
import { codecOf } from '../../../core/formats/json.ts'
import type { Client, RequestClass } from '../../../core/request/contract.ts'
import { identityOf } from '../../../core/request/identity.ts'
import { PLACEHOLDER } from '../../../core/request/template.ts'
import { isPlain, tagOf } from '../../../core/values/kinds.ts'
import { withKeysOf } from '../../shapes/keys.ts'
import { aBaseUrl, clashKey, endpointBehind, endpointOf } from '../endpoint.ts'
import type { Endpoint } from '../endpoint.ts'
import { inMatchingOrder } from '../mock-all.ts'
import { handlerFor, handlerOf, mockedByHand } from '../mock.ts'
import { fitsInput } from '../read-input.ts'
import { respond } from '../respond.ts'
import { isLastResort, lastResortsLast } from '../run-handlers.ts'
import type { Extras } from '../run-handlers.ts'
import type { MockCall } from '../types.ts'
import { failureOf, passes, samplerFor, wireKeyed } from './sampler.ts'
import type { Sampler } from './sampler.ts'
import { bodyShapes, replyShapes } from './stateful/app-keys.ts'
import { backend } from './stateful/backend.ts'
import type { Backend, SessionClasses } from './stateful/types.ts'

interface GenerateOptions {
  /** The same seed and URL give the same reply. Default: 1. */
  seed?: number
  /** Handwritten handlers. They take precedence. */
  mocks?: readonly RequestHandler[]
  /** Replaces the client's base URL. Needed when that is a resolver. */
  baseUrl?: string | URL
  /** What is created can then be read, listed, changed and deleted. */
  stateful?: boolean
}

interface StatefulOptions<C, Me, Password = string> extends GenerateOptions {
  stateful: true
  /** The classes of a sign-in. With it, every class outside `open` needs a user. */
  session?: SessionClasses<NoInfer<C>, Me, Password>
  /** Keeps the state in the browser under this name, over reloads and across tabs. */
  persist?: string | undefined
}

type Generated = RequestHandler[] & { unserved: { endpoint: string; reason: string }[] }

interface Served {
  endpoint: Endpoint
  sample: Sampler
}

type GeneratedCall = Omit<MockCall<unknown, unknown>, 'query'>

/** As `sampleFor` makes it for a call, as far as the class shows its URL. */
function seedOf(
  seed: number,
  baseUrl: unknown,
  definition: RequestClass,
  params: Record<string, string>,
): string {
  const base = new URL(
    typeof baseUrl === 'function' ? '/' : `${baseUrl ?? '/'}`,
    'http://host',
  ).pathname.replace(/\/$/, '')
  const path = definition.path.replace(PLACEHOLDER, (whole) => params[whole.slice(1, -1)] ?? '')
  return `${seed} ${identityOf(definition)} ${base}${path.replace(/^\/?/, '/')}`
}

async function sampleFor(
  { endpoint: { identity, definition }, sample }: Served,
  seed: number,
  { params, body, request }: GeneratedCall,
): Promise<unknown> {
  const { pathname, search } = new URL(request.url)
  const known = {
    ...(tagOf(body) === 'Object' && (body as object)),
    ...withKeysOf('wire', replyShapes(definition), params),
  }
  try {
    return await sample(`${seed} ${identity} ${pathname}${search}`, known)
  } catch (cause: any) {
    throw new Error(`mockFromSchemas cannot answer ${identity}: ${cause.message}. Write its mock by hand.`, {
      cause,
    })
  }
}

/** Of the classes on one route, those whose schemas take a request. If none does, the first will say why. */
async function fitting(rivals: Served[], request: Request): Promise<Served[]> {
  const fits = await Promise.all(rivals.map(({ endpoint }) => fitsInput(endpoint, request)))
  return fits.includes(true) ? rivals.filter((_, index) => fits[index]) : rivals.slice(0, 1)
}

/** Where nothing tells two classes apart, a reply with the fields of both may suit whichever was sent. */
async function replyFor([own, ...others]: Served[], seed: number, call: GeneratedCall): Promise<unknown> {
  let reply = await sampleFor(own!, seed, call)
  const schema = codecOf(own!.endpoint.definition.response)?.schema
  for (const other of others) {
    const theirs = await sampleFor(other, seed, call)
    if (!isPlain(reply) || !isPlain(theirs)) continue
    const merged = { ...theirs, ...reply }
    if (!schema || (await passes(schema, merged))) reply = merged
  }
  return reply
}

/**
 * Handlers for a whole group, with repeatable data that passes each response schema. The classes that it
 * cannot serve are named in a warning, and in `unserved`.
 *
 * @example const handlers = mockFromSchemas(api, { seed: 1, mocks: [mock(api, GetMe, ada)] })
 */
export function mockFromSchemas<
  C extends RequestClass,
  Errors,
  Me extends C = never,
  Password extends string = never,
>(api: Client<C, Errors>, options: StatefulOptions<C, Me, Password>): Generated & Backend<C, Me, Password>
export function mockFromSchemas(api: Client<any, any>, options?: GenerateOptions): Generated
export function mockFromSchemas(
  api: Client<any, any>,
  options: GenerateOptions & Partial<Omit<StatefulOptions<RequestClass, RequestClass>, 'stateful'>> = {},
): Generated {
  checkOptions('mockFromSchemas', options, {
    seed: [Number.isFinite, 'a number'],
    mocks: [Array.isArray, 'a list of handlers'],
    baseUrl: aBaseUrl,
    stateful: aBoolean,
    session: [isPlain, 'an object of classes, with me and signIn'],
    persist: [(name) => typeof name === 'string' && name !== '', 'a name'],
  })
  const { seed = 1, mocks = [], baseUrl, stateful, session, persist } = options
  if (!stateful && (session ?? persist))
    throw new TypeError(`mockFromSchemas: ${session ? 'session' : 'persist'} needs stateful: true`)
  if (senderOf(api).isOpen) console.warn(`mockFromSchemas: ${NAMES_NO_CLASS}`)
  const baseOf = (definition: RequestClass) =>
    baseUrl ?? definition.settings?.baseUrl ?? senderOf(api).settings.baseUrl
  // One with `match` leaves the other calls of its class to a generated mock.
  const written = mocks
    .filter((handler) => !isLastResort(handler))
    .flatMap((handler) => endpointBehind(handler) ?? [])
  const hasPlainHandlers = mocks.some((handler) => !isLastResort(handler) && !endpointBehind(handler))
  function byHand(definition: RequestClass): 'all' | 'some' | 'maybe' | 'no' {
    const own = written.filter(({ identity }) => identity === identityOf(definition))
    if (own.length > 0) return own.every(({ isPartial }) => isPartial) ? 'some' : 'all'
    return hasPlainHandlers || mockedByHand.has(definition) ? 'maybe' : 'no'
  }
  const state = stateful
    ? backend(api.requests, {
        seed,
        session,
        persist,
        byHand,
        seedOf: (one, params) => seedOf(seed, baseOf(one), one, params),
      })
    : undefined
  const routes = new Map<string, Served[]>()
  const unserved: Generated['unserved'] = []

  for (const member of api.requests as RequestClass[]) {
    const identity = identityOf(member)
    const own = written.filter((endpoint) => endpoint.identity === identity)
    if (own.some(({ isPartial }) => !isPartial)) continue
    const sample = samplerFor(codecOf(member.response))
    if (typeof sample === 'string') {
      if (own.length === 0) unserved.push({ endpoint: identity, reason: sample })
      continue
    }
    const route = clashKey(member)
    routes.set(route, [
      ...(routes.get(route) ?? []),
      { endpoint: endpointOf(api, member, { baseUrl }), sample },
    ])
  }

  const generated = [...routes.values()].flatMap((rivals) =>
    rivals.map((served) => {
      const isShared = rivals.length > 1
      const stateless = async (call: GeneratedCall) =>
        replyFor(isShared ? await fitting(rivals, call.request) : rivals, seed, call)
      const match = async ({ request }: { request: Request }) =>
        (await fitting(rivals, request))[0] === served
      const { definition } = served.endpoint
      const matching = { baseUrl, ...(isShared && { match }) }
      async function resolve({ body, ...call }: GeneratedCall): Promise<Response> {
        const answer = await stateless({ ...call, body: withKeysOf('wire', bodyShapes(definition), body) })
        return respond(served.endpoint, answer, HttpResponse, wireKeyed)
      }
      if (!state) return handlerOf(api, definition, resolve, matching)

      // The backend reads the body itself, since it keeps what was sent and not what the schema makes of that.
      const endpoint = isShared ? endpointOf(api, definition, matching) : served.endpoint
      const handler = handlerFor(endpoint, async (request, matched) => {
        const answer = await state.answer(endpoint, request, matched, (body) =>
          stateless({ request, params: matched.params, body }),
        )
        return respond(endpoint, answer, HttpResponse, wireKeyed)
      })
      return Object.assign(handler, { rewind: state.controls.reset } satisfies Extras)
    }),
  )

  if (unserved.length > 0) {
    const lines = unserved.map(({ endpoint, reason }) => `\n  ${endpoint}: ${reason}`)
    console.warn(
      `mockFromSchemas cannot serve these classes. Pass mocks for them in the mocks option.${lines.join('')}`,
    )
  }
  const handlers = Object.assign(lastResortsLast([...mocks, ...inMatchingOrder(generated)]), { unserved })
  // Only when it is read, since a value for each class of a large spec takes seconds.
  let allUnserved: Generated['unserved'] | undefined
  const failing = () =>
    [...routes.values()].flat().flatMap(({ endpoint, sample }) => {
      const reason = failureOf(sample)
      return reason ? [{ endpoint: endpoint.identity, reason }] : []
    })
  Object.defineProperty(handlers, 'unserved', { get: () => (allUnserved ??= [...unserved, ...failing()]) })
  // As descriptors, so that `resources` is worked out only if it is read.
  const controls = Object.entries(Object.getOwnPropertyDescriptors(state?.controls ?? {}))
  for (const [name, descriptor] of controls)
    Object.defineProperty(handlers, name, { ...descriptor, enumerable: false })
  return handlers
}
