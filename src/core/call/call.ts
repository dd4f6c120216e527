import { isPromise } from '../awaitable.ts'
import type { Target } from '../errors.ts'
import { aborted, refused } from '../failures.ts'
import { decode } from '../formats/decode.ts'
import type { Incoming } from '../formats/format.ts'
import { codecOf } from '../formats/json.ts'
import { undecodable } from '../formats/loose-body.ts'
import { classOf } from '../request/api-request.ts'
import type { CallSettings, Client } from '../request/contract.ts'
import type { AnyRequest } from '../request/definition.ts'
import { Scope } from '../scope.ts'
import { chainOf, runChain } from './chain.ts'
import { encodeAddress, encodeBody, encodeHeaders } from './encode.ts'
import type { HeaderValues } from './headers.ts'
import { failWith, tolerator } from './hooks.ts'
import { nextMoment } from './order.ts'
import { openBody, readReply, releaseBytes } from './reply.ts'
import { roundOf } from './report-loops.ts'
import { withBoundary } from './requests.ts'
import { mergeSettings } from './settings.ts'
import type { MergedSettings } from './settings.ts'
import { statusError } from './status-error.ts'
import { readyMade } from './step.ts'
import type { Call, Outgoing, Reply, Tap } from './step.ts'

/** What a call needs from its client. */
export interface Sender {
  readonly client: Client
  readonly settings: MergedSettings
  /** Throws unless the client accepts this request, with these settings. */
  admit(request: AnyRequest, settings?: CallSettings<any>): void
}

export type Run = typeof runCall

interface Mode {
  /** Stops at the headers, and leaves the body to the caller. */
  raw?: boolean
  /** Replaces the URL that the request would build. */
  url?: string | undefined
  tap?: Tap
}

interface Outcome {
  data: unknown
  reply: Reply
  target: Target
}

const NO_BYTES = /* @__PURE__ */ new Uint8Array()

/** One call from end to end: admit, encode, send, read, decode. */
export async function runCall(
  { client, settings: inherited, admit }: Sender,
  request: AnyRequest,
  overrides?: CallSettings<any>,
  mode: Mode = {},
): Promise<Outcome> {
  try {
    admit(request, overrides)
  } catch (refusal) {
    const nearest =
      overrides?.onError ?? (request?.input && classOf(request).settings?.onError) ?? inherited.onError
    const onError = typeof nearest === 'function' && nearest
    return failWith(refusal, request, { onError }, roundOf(request, onError))
  }
  const definition = classOf(request)
  const { method } = definition
  const settings = mergeSettings(mergeSettings(inherited, definition.settings), overrides)
  const codec = codecOf(definition.response)
  const reads = mode.raw ? 'raw' : codec ? (codec.streams ? 'stream' : 'whole') : 'nothing'
  const resolves = ({ ok, status }: Response): boolean => ok || (status < 400 && !!codec?.variants?.[status])
  const scope = new Scope()
  const chain = chainOf(settings)
  let order = nextMoment()
  let startedAt = Date.now()
  const round = roundOf(request, settings.onError)
  let target: Target = { method, url: definition.path }
  let reconnection: Scope | undefined
  let staysOpen = false
  // The scope of `sendRaw` stays open for the body, but nothing follows its reply.
  const hasSettled = (): boolean => !!scope.reason || scope.isClosed || (staysOpen && reads === 'raw')

  async function send(connection: Scope, added?: HeaderValues): Promise<[Reply, Call]> {
    let outgoing: Outgoing
    try {
      const addressing = encodeAddress(request, settings)
      const { url, params } = isPromise(addressing) ? await addressing : addressing
      target = { method, url: mode.url ?? url }
      const writing = encodeBody(request, settings)
      const body = isPromise(writing) ? await writing : writing
      const content = { params, body }
      const resolving = encodeHeaders(request, content, inherited.headers, overrides?.headers, added)
      const headers = isPromise(resolving) ? await resolving : resolving
      const replayable = !(body as ReadableStream | undefined)?.getReader
      outgoing = {
        url: target.url,
        method,
        headers,
        init: settings.init,
        body,
        replayable,
        scope: connection,
      }
    } catch (cause) {
      throw refused(cause, target)
    }
    const { replayable } = outgoing
    const { state } = settings
    const call = {
      call: request,
      client,
      settings,
      state,
      attempt: 1,
      replayable,
      target,
      scope,
      order,
      startedAt,
      hasSettled,
      reads,
      resolves,
      tap: mode.tap,
    } as const
    return [await runChain(chain, withBoundary(outgoing, target), call), call]
  }

  /** What a format gets. For a status that is an error, it throws. */
  async function receive(reply: Reply, call: Call): Promise<Incoming> {
    const { response } = reply
    const isWanted = reads === 'whole' || !resolves(response)
    const bytes = reply.bytes ?? (isWanted ? await readReply(reply, call) : NO_BYTES)
    const source: Incoming['source'] = {
      scope,
      whole: () => readReply(reply, call),
      fail: (error) => failWith(error, request, settings, round, scope),
      release: () => releaseBytes(reply),
      chunks() {
        staysOpen = true
        scope.stopTimers()
        return openBody(reply, call)
      },
      reconnect: call.replayable ? reconnect : undefined,
    }
    const incoming = { response, bytes, target, settings, source }
    if (!resolves(response)) throw await statusError(incoming, definition, settings.errors)
    return settings.onInvalidReply ? { ...incoming, tolerate: tolerator(reply, call) } : incoming
  }

  function reconnect(added: HeaderValues): Promise<Incoming> {
    reconnection?.close()
    order = nextMoment()
    startedAt = Date.now()
    const connection = (reconnection = new Scope(scope))
    return connection.race(async () => receive(...(await send(connection, added))))
  }

  async function run(): Promise<Outcome> {
    const [reply, call] = await send(scope)
    if (mode.raw) {
      staysOpen = true
      return { data: undefined, reply, target }
    }
    const incoming = await receive(reply, call)
    try {
      return { data: codec && (await decode(codec, incoming, 'reply')), reply, target }
    } catch (cause) {
      staysOpen = false
      throw undecodable(cause, { ...incoming, bytes: reply.bytes ?? NO_BYTES })
    }
  }

  for (const middleware of chain) readyMade.get(middleware)?.begin?.(scope)
  const { signal } = settings
  if (signal) scope.follow(signal, () => aborted(signal.reason, target))
  try {
    const outcome = await scope.race(run)
    if (staysOpen) scope.stopTimers()
    else scope.close()
    return outcome
  } catch (failure) {
    scope.close()
    return failWith(failure, request, settings, round, scope)
  }
}
