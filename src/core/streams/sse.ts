import { aString, checkOptions } from '../check-options.ts'
import { NetworkError } from '../errors.ts'
import { decode } from '../formats/decode.ts'
import { asFormat } from '../formats/format.ts'
import type { Codec, Format, Incoming, Payload, ReadType, WireType } from '../formats/format.ts'
import { codecOf } from '../formats/json.ts'
import { liveBody } from '../formats/live-body.ts'
import { undecodable } from '../formats/loose-body.ts'
import { streaming } from '../formats/streaming.ts'
import { headerOf } from '../header-of.ts'
import { prepare, unchecked } from '../schema.ts'
import { readEvents, writeEvent } from './events.ts'
import type { Position, RawEvent } from './events.ts'
import { watchPreamble } from './preamble.ts'
import { endedEarly, hasContent, markedUtf8, readItems } from './read-items.ts'
import { checkReconnect, reconnector } from './reconnect.ts'
import type { ReconnectOptions } from './reconnect.ts'
import { writeItems } from './write-items.ts'

const SSE_TYPE = 'text/event-stream'

interface SseOptions {
  /** The data of an event that ends the stream, such as `[DONE]`. Ending without it is a `NetworkError`. */
  until?: string
  /** Sends the request again when the connection drops, with `Last-Event-ID`. Off by default. */
  reconnect?: boolean | ReconnectOptions
}

/** A server may send empty data only to set an id or to keep the line open. It is an item if the codec can take it. */
async function isFiller({ data }: RawEvent, { schema }: Codec): Promise<boolean> {
  if (!schema || data.trim()) return false
  return schema === unchecked || !!(await schema['~standard'].validate(undefined)).issues
}

async function dataOf(
  { event, data }: RawEvent,
  codec: Codec,
  incoming: Incoming,
  index: number,
  isListed: boolean,
): Promise<unknown> {
  const item = { ...incoming, bytes: markedUtf8(data) }
  const isNamed = event !== 'message'
  const subject = isNamed ? `event ${index} (${JSON.stringify(event.slice(0, 100))})` : `event ${index}`
  try {
    return await decode(codec, item, subject)
  } catch (cause) {
    const hint = isNamed && !isListed ? '; to read only some events, or each its own way, use byEvent()' : ''
    throw undecodable(cause, item, subject, hint)
  }
}

/** Whether nothing can be missing from an event's data. That holds for all JSON but a number, and for no other text. */
function showsItsEnd(text: string, codec: Codec | undefined): boolean {
  try {
    return /json/.test(codec?.contentType ?? '') && typeof JSON.parse(text) !== 'number'
  } catch {
    return false
  }
}

const codecsOf = (data: Codec): Codec[] => (data.events ? [...data.events.values()] : [data])

function readStream(first: Incoming, data: Codec, { until, reconnect }: SseOptions): AsyncIterable<unknown> {
  const { target, source } = first
  // A mock has no client, and a one-shot body cannot be sent again.
  const policy = reconnect && source.resend && (reconnect === true ? {} : reconnect)

  const isStrict = codecsOf(data).some(({ schema }) => schema)

  /** An unfinished event may be half of one: where its line has not ended, or where the stream will be resumed. */
  function takesLast({ event, data: text }: RawEvent, hasLineEnd: boolean): boolean {
    if (policy && policy.onEnd) return false
    if (until !== undefined) return text === until || (hasLineEnd && !policy)
    return hasLineEnd || showsItsEnd(text, data.events ? data.events.get(event) : data)
  }

  return readItems(first, async function* events(chunks) {
    const position: Position = {}
    const reopen = policy && reconnector(source, policy, position)
    let incoming = first
    let index = 0

    while (hasContent(incoming)) {
      try {
        const watched = watchPreamble(chunks)
        for await (const event of readEvents(watched, position, isStrict, takesLast)) {
          watched.end()
          if (event.data === until) return
          const codec = data.events ? data.events.get(event.event) : data
          if (!codec || (await isFiller(event, codec))) continue
          yield { ...event, data: await dataOf(event, codec, incoming, index++, !!data.events) }
        }
        const bytes = await watched.foreign(headerOf(incoming.response.headers, 'content-type') ?? '')
        if (bytes)
          throw undecodable(
            new TypeError('the reply is not an event stream'),
            { ...incoming, bytes },
            'the reply',
          )
        if (until !== undefined) throw endedEarly(until, target)
        if (!policy || !policy.onEnd) return
        throw new NetworkError('the stream ended', target)
      } catch (failure) {
        if (!reopen) throw failure
        incoming = await reopen(failure)
        chunks = liveBody(incoming).getReader()
      }
    }
  })
}

type Written<P> = P extends { readonly '~events': { readonly input: infer Event } }
  ? Event
  : { event?: string; id?: string | undefined; data: WireType<P> }
type Read<P> = P extends { readonly '~events': { readonly output: infer Event } }
  ? Event
  : { event: string; id: string | undefined; data: ReadType<P> }

/**
 * Server-sent events, on any method. The reader gets an async iterable of `{ event, id, data }`. With a
 * schema the data is JSON, with `text()` it stays as it is, and `byEvent()` reads each event its own way.
 *
 * @example static readonly response = sse(Token, { until: '[DONE]' })
 */
/* @__NO_SIDE_EFFECTS__ */
export function sse<P extends Payload>(
  payload: P,
  options: SseOptions = {},
): Format<Iterable<Written<P>> | AsyncIterable<Written<P>>, AsyncIterable<Read<P>>> {
  checkOptions('sse', options, {
    until: aString,
    reconnect: [(value) => typeof value === 'boolean' || value === Object(value), 'true, false or options'],
  })
  checkReconnect(Object(options.reconnect))
  const data = codecOf(payload)
  if (!data || codecsOf(data).some((codec) => !codec.decode || codec.binary || codec.streams))
    throw new TypeError('sse: the data must be a schema or a text format')

  return asFormat({
    contentType: SSE_TYPE,
    accept: SSE_TYPE,
    streams: streaming,
    until: options.until,
    items: data.events
      ? [...data.events].map(([event, codec]) => ({
          codec,
          event,
          wrap: (value) => ({ event, data: value }),
        }))
      : [{ codec: data, wrap: (value) => ({ data: value }) }],
    encode: (events, settings, isReply) =>
      writeItems(
        events,
        async function writeOne(event: { event?: string; data: unknown }, index) {
          const subject = `event ${index}`
          if (!('data' in Object(event))) throw new TypeError(`${subject} must be { data }`)
          const codec = data.events ? data.events.get(event.event ?? 'message') : data
          if (!codec) throw new TypeError(`${subject} has a name that byEvent() does not list`)
          const written = await codec.encode(
            await prepare(codec.schema, event.data, subject, isReply),
            settings,
            isReply,
          )
          return writeEvent({
            ...event,
            data: typeof written === 'string' ? written : await new Response(written).text(),
          })
        },
        options.until === undefined ? '' : writeEvent({ data: options.until }),
        isReply,
      ),
    decode: (incoming) => readStream(incoming, data, options),
  })
}
