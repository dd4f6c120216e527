// One call from top to bottom: plan, fill, send, read, decode.
import { isPromise } from '../awaitable.ts'
import { aborted, refused } from '../failures.ts'
import { decode } from '../formats/decode.ts'
import type { Incoming } from '../formats/format.ts'
import { undecodable } from '../formats/loose-body.ts'
import { classOf } from '../request/api-request.ts'
import type { CallSettings, Client } from '../request/contract.ts'
import type { AnyRequest } from '../request/definition.ts'
import { Scope } from '../scope.ts'
import { chainOf, runChain } from './chain.ts'
import type { Chain } from './chain.ts'
import { fillAllHeaders, fillBody, fillUrl } from './fill.ts'
import type { HeaderValues } from './headers.ts'
import { failWith, tolerator } from './hooks.ts'
import { nextMoment } from './order.ts'
import { planOf } from './plan.ts'
import type { Plan } from './plan.ts'
import { openBody, readReply, releaseBytes } from './reply.ts'
import { roundOf } from './report-loops.ts'
import { toRequest } from './requests.ts'
import { mergeSettings } from './settings.ts'
import type { MergedSettings } from './settings.ts'
import { statusError } from './status-error.ts'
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

/** A call as this file has it. Middleware sees it as a `Call`. */
interface Running extends Call {
  attempt: number
  target: Call['target']
  replayable: boolean
  readonly plan: Plan
  readonly chain: Chain
  /** The URL and the headers of this one call. */
  readonly own: { url: Mode['url']; headers: CallSettings['headers'] }
  /** How deep it lies in the calls that `onError` sends. */
  readonly round: number
}

interface Outcome {
  data: unknown
  reply: Reply
  target: Call['target']
}

const NO_BYTES = /* @__PURE__ */ new Uint8Array()

export async function runCall(
  sender: Sender,
  request: AnyRequest,
  overrides?: CallSettings<any>,
  mode?: Mode,
): Promise<Outcome> {
  try {
    sender.admit(request, overrides)
  } catch (refusal) {
    const nearest =
      overrides?.onError ?? (request?.input && classOf(request).settings?.onError) ?? sender.settings.onError
    const onError = typeof nearest === 'function' && nearest
    return failWith(refusal, request, { onError }, roundOf(request, onError))
  }

  const call = begin(sender, request, overrides, mode)
  const { scope, settings, chain } = call
  try {
    // Only a signal or a middleware can abort a call, and it then ends even if a step ignores that.
    const outcome = await (settings.signal || chain.length > 0 ? scope.race(() => run(call)) : run(call))
    if (scope.staysOpen) scope.stopTimers()
    else scope.close()
    return outcome
  } catch (failure) {
    scope.close()
    return failWith(failure, request, settings, call.round, scope)
  }
}

/** Decides all that belongs to the call, before anything is awaited. */
function begin(
  { client, settings: ofClient }: Sender,
  request: AnyRequest,
  overrides?: CallSettings<any>,
  mode?: Mode,
): Running {
  const definition = classOf(request)
  const plan = planOf(definition, ofClient)
  // A class's settings may have getters, so they are read for each call.
  const settings = mergeSettings(mergeSettings(ofClient, definition.settings), overrides)
  const scope = new Scope()
  const call: Running = {
    call: request,
    client,
    settings,
    state: settings.state,
    attempt: 1,
    replayable: true,
    target: { method: definition.method, url: plan.from.path },
    scope,
    order: nextMoment(),
    startedAt: Date.now(),
    reads: mode?.raw ? 'raw' : plan.reads,
    streams: plan.replyCodec?.streams,
    resolves: plan.resolves,
    tap: mode?.tap,
    plan,
    chain: settings === ofClient ? plan.chain : chainOf(settings),
    own: { url: mode?.url, headers: overrides?.headers },
    round: roundOf(request, settings.onError),
  }
  for (const link of call.chain) link.begin?.(scope)
  const { signal } = settings
  if (signal) scope.follow(signal, () => aborted(signal.reason, call.target))
  return call
}

async function run(call: Running): Promise<Outcome> {
  const { scope, plan } = call
  const reply = await send(call, scope)
  if (call.reads === 'raw') {
    scope.staysOpen = true
    return { data: undefined, reply, target: call.target }
  }
  const reading = read(call, reply)
  const incoming = isPromise(reading) ? await reading : reading
  try {
    const data = plan.replyCodec && decode(plan.replyCodec, incoming, 'reply')
    return { data: isPromise(data) ? await data : data, reply, target: call.target }
  } catch (cause) {
    throw undecodable(cause, { ...incoming, bytes: reply.bytes ?? NO_BYTES })
  }
}

/** Fills the plan in, and sends that through the chain. `scope` aborts the request. */
async function send(call: Running, scope: Scope, added?: HeaderValues): Promise<Reply> {
  const { call: request, plan, settings, own } = call
  const { method } = call.target
  let outgoing: Outgoing
  try {
    const addressing = fillUrl(plan, request, settings)
    const address = isPromise(addressing) ? await addressing : addressing
    const url = own.url ?? address.url
    call.target = { method, url }
    const writing = fillBody(plan, request, settings)
    const body = isPromise(writing) ? await writing : writing
    const resolving = fillAllHeaders(plan, request, address.params, body, [own.headers, added])
    const headers = isPromise(resolving) ? await resolving : resolving
    call.replayable = !(body as ReadableStream | undefined)?.getReader
    outgoing = { url, method, headers, init: settings.init, body, replayable: call.replayable, scope }
  } catch (cause) {
    throw refused(cause, call.target)
  }
  const sealed = plan.bodyCodec?.seal?.(outgoing, () => toRequest(outgoing, call.target))
  return await runChain(call.chain, sealed ?? outgoing, call)
}

/** What a format gets. For a status that is an error, it rejects. */
function read(call: Running, reply: Reply): Incoming | Promise<Incoming> {
  const { response } = reply
  if (!call.resolves(response)) return refuse(call, reply)
  if (reply.bytes || call.reads !== 'whole') return incomingOf(call, reply, reply.bytes ?? NO_BYTES)
  return readReply(reply, call).then((bytes) => incomingOf(call, reply, bytes))
}

async function refuse(call: Running, reply: Reply): Promise<never> {
  const incoming = { ...incomingOf(call, reply, await readReply(reply, call)), tolerate: undefined }
  throw await statusError(incoming, classOf(call.call), call.settings.errors)
}

async function resend(first: Running, scope: Scope, added: HeaderValues): Promise<Incoming> {
  const call = { ...first, attempt: 1, order: nextMoment(), startedAt: Date.now() }
  return read(call, await send(call, scope, added))
}

function incomingOf(call: Running, reply: Reply, bytes: Incoming['bytes']): Incoming {
  const { scope, settings, target } = call
  const source: Incoming['source'] = {
    scope,
    whole: () => readReply(reply, call),
    fail: (error) => failWith(error, call.call, settings, call.round, scope),
    release: () => releaseBytes(reply),
    chunks: () => openBody(reply, call),
    resend: call.replayable && ((own, added) => resend(call, own, added)),
  }
  const tolerate = settings.onInvalidReply ? tolerator(reply, call) : undefined
  return { response: reply.response, bytes, target, settings, source, tolerate }
}
