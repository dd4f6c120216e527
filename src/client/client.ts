import { RequestGroupError } from '../errors.ts'
import type { AnyRequest, ErrorMap, RequestClass } from '../request/api-request.ts'
import { runCall } from './call.ts'
import type { Outcome } from './call.ts'
import { membership } from './membership.ts'
import type { Admitted, Flawless } from './membership.ts'
import type { ErrorOf, ReplyOf, Result } from './reply.ts'
import { defaults, mergeSettings } from './settings.ts'
import type { CallSettings, GroupSettings, MergedSettings, Overrides, Settings } from './settings.ts'

/** A client for the classes `C`. With no type arguments, it accepts every request. */
export interface Client<C extends RequestClass = RequestClass, Errors = {}, State = any> {
  /** The typed reply. Rejects outside 2xx. */
  send<R extends AnyRequest>(request: Admitted<R, C>, settings?: CallSettings<State>): Promise<ReplyOf<R>>
  /** The reply or the error, as a value. A bug in your own middleware still throws. */
  trySend<R extends AnyRequest>(
    request: Admitted<R, C>,
    settings?: CallSettings<State>,
  ): Promise<Result<ReplyOf<R>, ErrorOf<R, { '~errors'?: Errors }>>>
  /** The unread `Response`, whatever its status. */
  sendRaw<R extends AnyRequest>(request: Admitted<R, C>, settings?: CallSettings<State>): Promise<Response>
  /** `send`, to another base URL. */
  sendTo<R extends AnyRequest>(
    baseUrl: string | URL,
    request: Admitted<R, C>,
    settings?: CallSettings<State>,
  ): Promise<ReplyOf<R>>
  /** A new client for the same group, with these settings on top. */
  with<Next extends State = State>(settings: Settings<Next>): Client<C, Errors, Next>
  /** The group's classes. */
  readonly requests: readonly C[]
  /** Carries the type of the group's `errors`. It does not exist at run time. */
  readonly '~errors'?: Errors
}

/** Any request that a client accepts: `RequestOf<typeof api>`. */
export type RequestOf<Api extends { readonly requests: readonly RequestClass[] }> =
  Api['requests'][number]['prototype']

/** What the package's other entry points need from a client. */
export interface Internals {
  settings: MergedSettings
  run(request: AnyRequest, overrides?: Overrides, raw?: boolean): Promise<Outcome>
}

export function internalsOf(client: object): Internals {
  const internals = (client as { '~internals'?: Internals } | undefined)?.['~internals']
  if (!internals) throw new TypeError('expected a client from requestGroup() or createClient()')
  return internals
}

function buildClient(
  settings: MergedSettings,
  requests: readonly RequestClass[],
  isMember: (request: AnyRequest) => unknown,
): never {
  const run: Internals['run'] = (request, overrides, raw) =>
    runCall(client as never, settings, isMember, request, overrides, raw)
  const send = async (request: AnyRequest, overrides?: CallSettings) => (await run(request, overrides)).data

  const client = {
    send,
    async trySend(request: AnyRequest, overrides?: CallSettings) {
      try {
        const { data, response } = await run(request, overrides)
        return { ok: true, data, status: response.status, headers: response.headers }
      } catch (error) {
        if (error instanceof RequestGroupError) return { ok: false, error }
        throw error
      }
    },
    sendRaw: async (request: AnyRequest, overrides?: CallSettings) =>
      (await run(request, overrides, true)).response,
    sendTo: (baseUrl: string | URL, request: AnyRequest, overrides?: CallSettings) =>
      send(request, { ...overrides, baseUrl }),
    with: (layer: Settings) => buildClient(mergeSettings(settings, layer), requests, isMember),
    requests,
    '~internals': { settings, run },
  }
  return client as never
}

/**
 * A client that accepts only these classes, at compile time and at run time.
 *
 * @example const api = requestGroup({ baseUrl: '/api' }, [GetUser, CreateUser])
 */
/* @__NO_SIDE_EFFECTS__ */
export function requestGroup<
  const Classes extends readonly RequestClass[],
  State = unknown,
  Errors extends ErrorMap = {},
>(
  settings: GroupSettings<State, Errors>,
  requests: Classes & NoInfer<Flawless<Classes[number]>>,
): Client<Classes[number], Errors, State> {
  return buildClient(mergeSettings(defaults, settings), [...requests], membership(requests))
}

/** A client that accepts every request class. */
/* @__NO_SIDE_EFFECTS__ */
export function createClient<State = unknown, Errors extends ErrorMap = {}>(
  settings?: GroupSettings<State, Errors>,
): Client<RequestClass, Errors, State> {
  return buildClient(mergeSettings(defaults, settings), [], (request) => 'input' in request)
}
