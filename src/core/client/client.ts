import { runCall } from '../call/call.ts'
import type { Run, Sender } from '../call/call.ts'
import { toResponse } from '../call/responses.ts'
import { defaults, mergeSettings } from '../call/settings.ts'
import type { MergedSettings } from '../call/settings.ts'
import { RequestGroupError } from '../errors.ts'
import type { Flawless } from '../request/admitted.ts'
import type { CallSettings, Client, GroupSettings, RequestClass, Settings } from '../request/contract.ts'
import type { AnyRequest, ErrorMap } from '../request/definition.ts'
import { admission } from './membership.ts'
import { checkSettings } from './mistakes.ts'
import type { Warnings } from './mistakes.ts'
import { warnings } from './warnings.ts'

/** What the package's other parts need from a client. */
interface Inside extends Sender {
  readonly run: Run
  /** Whether it accepts every class, and so lists none. */
  readonly isOpen: boolean
  /** A client whose calls go through this in place of `run`, as do those of the clients that are made from it. */
  through(run: Run): Client<any, any>
}

export const NAMES_NO_CLASS = "this client names no class; pass a group, such as the importer's api"

export function senderOf(client: object): Inside {
  const sender = (client as { '~sender'?: Inside } | undefined)?.['~sender']
  if (!sender) throw new TypeError('expected a client from requestGroup() or createClient()')
  return sender
}

/** What a client shares with those that `with()` makes from it. */
interface Group {
  requests: readonly RequestClass[]
  admit(request: AnyRequest): void
  warn: Warnings | undefined
  run: Run
  isOpen: boolean
}

/** A new client for these classes, or with none for every class. */
export function newClient(
  settings: Settings<any> | undefined,
  classes?: readonly RequestClass[],
  warn?: Warnings,
): Client<any, any> {
  return buildClient(defaults, settings, {
    requests: [...(classes ?? [])],
    admit: admission(classes, warn),
    warn,
    run: runCall,
    isOpen: !classes,
  })
}

/** The types of a reply come from its class, which only the compiler knows. So the result fits any client. */
function buildClient(
  inherited: MergedSettings,
  layer: Settings<any> | undefined,
  group: Group,
): Client<any, any> {
  checkSettings(layer, group.warn)
  const settings = mergeSettings(inherited, layer)
  const { run } = group

  function admit(request: AnyRequest, overrides?: CallSettings): void {
    group.admit(request)
    checkSettings(overrides, group.warn)
  }

  async function send(request: AnyRequest, overrides?: CallSettings): Promise<any> {
    return (await run(sender, request, overrides)).data
  }

  async function trySend(request: AnyRequest, overrides?: CallSettings): Promise<any> {
    try {
      const { data, reply } = await run(sender, request, overrides)
      return { ok: true, data, status: reply.response.status, headers: reply.response.headers }
    } catch (error) {
      if (error instanceof RequestGroupError) return { ok: false, error }
      throw error
    }
  }

  const client: Client<any, any> = {
    send,
    trySend,
    sendRaw: async (request: AnyRequest, overrides?: CallSettings) =>
      toResponse((await run(sender, request, overrides, { raw: true })).reply),
    sendTo: (baseUrl: string | URL, request: AnyRequest, overrides?: CallSettings) =>
      send(request, { ...overrides, baseUrl }),
    with: (added: Settings<any>) => buildClient(settings, added, group),
    requests: group.requests,
  }
  const through = (other: Run) => buildClient(settings, undefined, { ...group, run: other })
  const sender: Inside = { client, settings, admit, run, through, isOpen: group.isOpen }
  return Object.assign(client, { '~sender': sender })
}

/** With a flawed class, the client accepts everything, so that the flaw is the only error. */
type Sound<C> = C extends RequestClass ? C : RequestClass

/**
 * A client that accepts only these classes, at compile time and at run time.
 *
 * @example const api = requestGroup({ baseUrl: '/api' }, [GetUser, CreateUser])
 */
/* @__NO_SIDE_EFFECTS__ */
export function requestGroup<
  // Looser than `RequestClass`, so that `Flawless` can say what is wrong with a class.
  const Classes extends readonly { readonly prototype: AnyRequest }[],
  State = unknown,
  Errors extends ErrorMap = {},
>(
  settings: GroupSettings<State, Errors>,
  requests: Classes & NoInfer<Flawless<Classes[number], RequestClass>>,
): Client<Sound<Classes[number]>, Errors, State> {
  return newClient(settings, requests as readonly unknown[] as RequestClass[], warnings())
}

/** A client that accepts every request class. */
/* @__NO_SIDE_EFFECTS__ */
export function createClient<State = unknown, Errors extends ErrorMap = {}>(
  settings?: GroupSettings<State, Errors>,
): Client<RequestClass, Errors, State> {
  return newClient(settings, undefined, warnings())
}
