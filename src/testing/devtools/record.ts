// Watches calls. It sees a body only as the call itself reads it, so it holds nothing open and changes no result.
import type { Run } from '../../core/call/call.ts'
import { middlewareOf } from '../../core/call/chain.ts'
import { mergeSettings } from '../../core/call/settings.ts'
import type { Call, Outgoing, Tap } from '../../core/call/step.ts'
import { copyOf } from '../../core/formats/copy-of.ts'
import { contentCodec } from '../../core/formats/format.ts'
import { codecOf, JSON_TYPE } from '../../core/formats/json.ts'
import { streamIn } from '../har/inspect.ts'
import { declareSecret } from '../../core/masking/names.ts'
import type { DescribedMiddleware } from '../../core/middleware/define.ts'
import { classOf } from '../../core/request/api-request.ts'
import type { Definition } from '../../core/request/definition.ts'
import { isBlob } from '../../core/values/kinds.ts'
import type { Bytes } from '../../core/values/kinds.ts'
import { textOf } from '../../core/values/text.ts'
import { credentialOf, followsRefresh } from './expiry.ts'
import type { Credential } from './faults.ts'
import { preview } from './preview.ts'
import { delay, simulate } from './simulate.ts'
import type { Occasion } from './simulate.ts'
import type { Attempt, Body, CallRecord, Store } from './store.ts'

export const MAX_BODY_BYTES = 5_000_000
const MAX_ITEMS = 200
const MAX_ITEM_LENGTH = 2000
const MAX_ATTEMPTS = 50

const noBodyYet = (): Body => ({ pieces: [], size: 0, isWhole: false })

function keep(body: Body, piece: Bytes | undefined): void {
  if (!piece) return void (body.isWhole = body.size <= MAX_BODY_BYTES)
  body.size += piece.length
  // A copy, since the app may get this very buffer.
  if (body.size <= MAX_BODY_BYTES) body.pieces.push(piece.slice())
}

async function keepSent(
  into: Body,
  request: Request,
  { body, carrier, replayable }: Outgoing,
): Promise<void> {
  const held = replayable && carrier ? await copyOf(request).blob() : body
  const size = isBlob(held) ? held.size : ((held as ArrayBuffer | undefined)?.byteLength ?? 0)
  if (!replayable || size > MAX_BODY_BYTES) return void (into.size = size)
  keep(into, new Uint8Array(await new Response(held).arrayBuffer()))
  keep(into, undefined)
}

function reasonFor(last: Attempt | undefined, isRenewed: boolean): Attempt['reason'] {
  if (!last) return 'first'
  if (last.outcome === 401 && isRenewed) return 'refresh'
  return Number(last.outcome) < 300 ? 'reconnection' : 'retry'
}

function usualReply({ response }: Definition): Occasion['usual'] {
  const codec = codecOf(response)
  const status = Number(Object.keys(codec?.variants ?? { 200: true })[0])
  return { status, type: (codec && contentCodec(codec, status)?.contentType) ?? JSON_TYPE }
}

function tapFor(record: CallRecord, store: Store): Tap {
  const attempts = new WeakMap<Response, Attempt>()
  let count = 0
  let lastCredential: Credential | undefined

  function begin(request: Request, outgoing: Outgoing, call: Call) {
    record.settings = call.settings
    const chain: DescribedMiddleware[] = middlewareOf(call.settings)
    for (const { secretName } of chain) if (secretName) declareSecret(secretName)
    const credential = credentialOf(request, record)
    const isReplay = !!lastCredential?.usesCookie && followsRefresh(record, store.calls)
    const reason = reasonFor(record.attempts.at(-1), isReplay || credential?.value !== lastCredential?.value)
    lastCredential = credential
    const attempt: Attempt = {
      start: performance.now(),
      reason,
      url: request.url,
      headers: [...request.headers],
      body: noBodyYet(),
      replyHeaders: [],
      reply: noBodyYet(),
    }
    if (record.attempts.push(attempt) > MAX_ATTEMPTS) record.attempts.shift()
    if (++count === 1) call.scope.defer(() => ((record.isStreaming = false), store.changed(record)))
    keepSent(attempt.body, request, outgoing).then(
      () => store.changed(record),
      () => {},
    )
    return { attempt, credential, isReplay }
  }

  return {
    async send(transport, request, outgoing, call) {
      const { attempt, credential, isReplay } = begin(request, outgoing, call)
      const finish = (outcome: number | string): void => {
        attempt.outcome ??= outcome
        attempt.end ??= performance.now()
        store.changed(record)
      }
      const stopped = (): void => finish(request.signal.reason?.kind ?? 'abort')
      request.signal.addEventListener('abort', stopped, { once: true })

      const layers = () => ['', record.member.key].flatMap((key) => store.faults.get(key) ?? [])
      const latency = (): number => layers().findLast((layer) => layer.latency)?.latency ?? 0
      try {
        if (latency()) await delay(latency, request.signal)
        attempt.isSimulated = true
        const usual = usualReply(record.member.definition)
        const simulating = simulate(layers(), {
          call: record,
          request,
          credential,
          isReplay,
          attempt: count,
          usual,
        })
        attempt.isSimulated = !!simulating
        // A real attempt awaits nothing before its transport.
        const simulated = simulating && (await simulating)
        if (simulated?.edit) attempt.edit = simulated.edit
        const response = simulated
          ? Object.defineProperty(simulated.response, 'url', { value: request.url, configurable: true })
          : await transport()
        // What is no `Response` is for the call to explain.
        if (typeof response?.status === 'number') {
          attempts.set(response, attempt)
          attempt.replyHeaders = Array.from(response.headers ?? [])
        }
        finish(response?.status ?? 'network')
        return response
      } catch (error) {
        finish('network')
        throw error
      } finally {
        request.signal.removeEventListener('abort', stopped)
      }
    },
    tolerated(error) {
      record.tolerated = error
      store.changed(record)
    },
    read(response, piece) {
      const attempt = attempts.get(response)
      if (attempt) keep(attempt.reply, piece)
      store.changed(record)
    },
  }
}

function fail(record: CallRecord, error: any): void {
  // By `kind`, because beside the CDN file the errors are of another copy of the package.
  Object.assign(record, {
    error,
    outcome: (/^(api|http)$/.test(error?.kind) ? error.status : error?.kind) ?? 'error',
  })
}

/** Notes each item as the app takes it. The iterator stays the same object. */
function watchItems(data: unknown, record: CallRecord, store: Store): void {
  const items = streamIn(data)
  const { next } = items ?? {}
  if (!next) return
  items.next = async () => {
    try {
      const step = await next.call(items)
      if (step.done) return step
      record.itemCount++
      if (record.items.push(preview(step.value).slice(0, MAX_ITEM_LENGTH)) > MAX_ITEMS) record.items.shift()
      return step
    } catch (error) {
      fail(record, error)
      throw error
    } finally {
      store.changed(record)
    }
  }
}

export function recording(run: Run, store: Store): Run {
  return async function watched(sender, request, overrides, mode) {
    // What is no request at all has no class to show, and the client says what is wrong with it.
    if (!request?.input || typeof classOf(request).path !== 'string')
      return run(sender, request, overrides, mode)
    const definition = classOf(request)
    const record: CallRecord = {
      member: store.register(sender.client, definition),
      request: new WeakRef(request),
      settings: mergeSettings(sender.settings, definition.settings),
      input: preview(request.input),
      params: Object.fromEntries(
        Object.entries(Object(request.input.params)).map(([name, value]) => [name, textOf(value) ?? '']),
      ),
      start: performance.now(),
      attempts: [],
      items: [],
      itemCount: 0,
      version: 0,
    }
    store.add(record)
    try {
      const outcome = await run(sender, request, overrides, { ...mode, tap: tapFor(record, store) })
      record.outcome = outcome.reply.response.status
      if (!mode?.raw && codecOf(definition.response)?.streams) {
        record.isStreaming ??= true
        watchItems(outcome.data, record, store)
      }
      return outcome
    } catch (error) {
      fail(record, error)
      throw error
    } finally {
      record.end = performance.now()
      store.changed(record)
    }
  }
}
