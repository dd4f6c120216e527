import { aString, checkOptions } from '../check-options.ts'
import { decodeJsonText } from '../formats/charset.ts'
import { accept } from '../formats/decode.ts'
import { asFormat } from '../formats/format.ts'
import type { Format, Incoming, ReadType, WireType } from '../formats/format.ts'
import { jsonCodec } from '../formats/json.ts'
import { undecodable } from '../formats/loose-body.ts'
import { streaming } from '../formats/streaming.ts'
import { prepare } from '../schema.ts'
import type { Schema } from '../schema.ts'
import { writeJson } from '../values/json.ts'
import { withoutUtf16 } from './as-utf8.ts'
import { lineSplitter } from './lines.ts'
import { endedEarly, hasContent, markedUtf8, readItems } from './read-items.ts'
import { writeItems } from './write-items.ts'

const NDJSON_TYPE = 'application/x-ndjson'

interface NdjsonOptions {
  /** A line that ends the stream, such as `[DONE]`. A stream that ends without it is a `NetworkError`. */
  until?: string
  /** Default: `application/x-ndjson`. */
  contentType?: string
}

function readRows(incoming: Incoming, schema: Schema, until: string | undefined): AsyncIterable<unknown> {
  const { response, target, settings } = incoming
  const { parseJson = JSON.parse } = settings
  const utf8 = new TextDecoder('utf-8', { fatal: true })

  function textOfLine(line: Uint8Array): string {
    try {
      return utf8.decode(line)
    } catch {
      return decodeJsonText(line, response.headers)
    }
  }

  async function readRow(text: string, subject: string): Promise<unknown> {
    const item = (): Incoming => ({ ...incoming, bytes: markedUtf8(text) })
    try {
      return await accept(schema, parseJson(text), incoming.tolerate ? item() : incoming, subject)
    } catch (cause) {
      throw undecodable(cause, item(), subject)
    }
  }

  return readItems(incoming, async function* rows(chunks) {
    const lines = lineSplitter()
    const pieces = withoutUtf16(chunks)
    let index = 0
    for (let ended = false; !ended;) {
      const { value: chunk } = await pieces.next()
      ended = !chunk
      for (const line of chunk ? lines.feed(chunk) : [lines.rest()]) {
        const text = textOfLine(line).trim()
        if (text === until) return
        // The stream is known to be cut, and only a number still parses when half of it is missing.
        if (ended && until !== undefined && /^-?\d/.test(text)) break
        if (text) yield await readRow(text, `item ${index++}`)
      }
    }
    if (until !== undefined && hasContent(incoming)) throw endedEarly(until, target)
  })
}

/**
 * One JSON value a line. The reader gets an async iterable, validated item by item.
 *
 * @example static readonly response = ndjson(Row) // for await (const row of await api.send(…))
 */
/* @__NO_SIDE_EFFECTS__ */
export function ndjson<S extends Schema>(
  schema: S,
  options: NdjsonOptions = {},
): Format<Iterable<WireType<S>> | AsyncIterable<WireType<S>>, AsyncIterable<ReadType<S>>> {
  checkOptions('ndjson', options, { until: aString, contentType: aString })
  const { until, contentType = NDJSON_TYPE } = options
  return asFormat({
    contentType,
    accept: contentType,
    streams: streaming,
    until,
    items: [{ codec: jsonCodec(schema), wrap: (value) => value }],
    encode: (items, { stringifyJson }, isReply) =>
      writeItems(
        items,
        async function writeRow(item, index) {
          const subject = `item ${index}`
          const json = writeJson(await prepare(schema, item, subject, isReply), subject, stringifyJson)
          if (json === undefined) throw new TypeError(`item ${index} has no JSON form`)
          // JSON has raw line breaks only where `stringifyJson` indents.
          return `${json.replace(/[\r\n]/g, '')}\n`
        },
        until === undefined ? '' : `${until}\n`,
        isReply,
      ),
    decode: (incoming) => readRows(incoming, schema, until),
  })
}
