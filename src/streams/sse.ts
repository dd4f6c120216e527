import { aString, checkOptions } from '../check-options.ts'
import { NetworkError } from '../errors.ts'
import { unreadable } from '../failures.ts'
import { decode } from '../formats/decode.ts'
import { asFormat } from '../formats/format.ts'
import type { Codec, Format, Incoming, Payload, ReadType, WireType } from '../formats/format.ts'
import { codecOf } from '../formats/json.ts'
import { liveBody } from '../formats/live-body.ts'
import { validate } from '../schema.ts'
import { readEvents, writeEvent } from './events.ts'
import type { Position } from './events.ts'
import { endedEarly, hasContent, readItems } from './read-items.ts'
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

async function dataOf(text: string, codec: Codec, incoming: Incoming, subject: string): Promise<unknown> {
  // The mark makes any format read the data as UTF-8, whatever charset the reply claims.
  const bytes = new TextEncoder().encode(text && `\uFEFF${text}`)
  try {
    return await decode(codec, { ...incoming, bytes }, subject)
  } catch (cause) {
    throw unreadable(cause, incoming.target, incoming.response, subject)
  }
}

function readStream(first: Incoming, codec: Codec, { until, reconnect }: SseOptions): AsyncIterable<unknown> {
  const { target, source } = first
  // A mock has no client, and a one-shot body cannot be sent again.
  const policy = reconnect && source.reconnect && (reconnect === true ? {} : reconnect)

  return readItems(first, async function* events(chunks) {
    const position: Position = {}
    const reopen = policy && reconnector(source, policy, position)
    let incoming = first
    let index = 0

    while (hasContent(incoming)) {
      try {
        const before = index
        for await (const event of readEvents(chunks, position, codec.schema !== undefined)) {
          if (event.data === until) return
          yield { ...event, data: await dataOf(event.data, codec, incoming, `event ${index++}`) }
        }
        if (index === before && incoming.response.headers.get('content-type')?.match(/html|json/)) {
          throw new TypeError('the reply is not an event stream')
        }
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

type Written<P> = { event?: string; id?: string | undefined; data: WireType<P> }

/**
 * Server-sent events, on any method. The reader gets an async iterable of `{ event, id, data }`. With a
 * schema the data is JSON, and with `text()` it stays as it is.
 *
 * @example static readonly response = sse(Token, { until: '[DONE]' })
 */
/* @__NO_SIDE_EFFECTS__ */
export function sse<P extends Payload>(
  payload: P,
  options: SseOptions = {},
): Format<
  Iterable<Written<P>> | AsyncIterable<Written<P>>,
  AsyncIterable<{ event: string; id: string | undefined; data: ReadType<P> }>
> {
  checkOptions('sse', options, {
    until: aString,
    reconnect: [(value) => typeof value === 'boolean' || value === Object(value), 'true, false or options'],
  })
  checkReconnect(Object(options.reconnect))
  const codec = codecOf(payload)
  if (!codec || codec.binary || codec.streams)
    throw new TypeError('sse: the data must be a schema or a text format')

  return asFormat({
    contentType: SSE_TYPE,
    accept: SSE_TYPE,
    streams: true,
    item: { codec, wrap: (data) => ({ data }) },
    encode: (events, settings, isReply) =>
      writeItems(
        events,
        async function writeOne(event: Written<P>, index) {
          if (!('data' in Object(event))) throw new TypeError(`event ${index} must be { data }`)
          await validate(codec.schema, event.data, `event ${index}`)
          const data = await codec.encode(event.data, settings)
          return writeEvent({
            ...event,
            data: typeof data === 'string' ? data : await new Response(data).text(),
          })
        },
        options.until === undefined ? '' : writeEvent({ data: options.until }),
        isReply,
      ),
    decode: (incoming) => readStream(incoming, codec, options),
  })
}
