import { headerOf } from '../header-of.ts'
import { prepare } from '../schema.ts'
import type { Schema } from '../schema.ts'
import { isBinary } from '../values/kinds.ts'
import { decodeText } from './charset.ts'
import { decode } from './decode.ts'
import { asFormat } from './format.ts'
import type { Format } from './format.ts'
import { JSON_TYPE, jsonCodec } from './json.ts'
import { asBlob, binaryBody, labelled } from './raw-body.ts'
import { seal } from './seal.ts'

export function kindOfType(contentType: string | null): 'json' | 'text' | 'binary' {
  const type = contentType?.split(';')[0]!.trim().toLowerCase() ?? ''
  if (/[/+]json$/.test(type)) return 'json'
  return /^text\/|^application\/(.*\+)?(xml|(x-)?yaml|javascript|x-www-form-urlencoded|x-ndjson)$/.test(type)
    ? 'text'
    : 'binary'
}

interface AutoOptions {
  /** The `Accept` header. Default: none. */
  accept?: string
  /** Checks the reply when it is JSON. */
  json?: Schema
}

/**
 * Reads a reply by its content type: JSON, text, a `Blob`, or `undefined` when it is empty. A value is written
 * by its kind in the same way.
 */
/* @__NO_SIDE_EFFECTS__ */
export function auto<T = unknown>({ accept, json: schema }: AutoOptions = {}): Format<T> {
  const json = jsonCodec(schema)
  return asFormat({
    accept,
    byType: { json: schema },
    sample: (content) => content,
    seal,
    async encode(value, settings, isReply) {
      if (isBinary(value)) return binaryBody(value, 'bytes')
      if (typeof value === 'string')
        return labelled(new TextEncoder().encode(value), 'text/plain; charset=utf-8')
      const text = await json.encode(
        await prepare(schema, value, isReply ? 'reply' : 'body', isReply),
        settings,
        isReply,
      )
      return labelled(new TextEncoder().encode(text as string), JSON_TYPE)
    },
    decode(incoming) {
      const { bytes, response } = incoming
      const type = headerOf(response.headers, 'content-type')
      if (bytes.length === 0) return undefined
      const kind = kindOfType(type)
      if (kind === 'json') return decode(json, incoming, 'reply')
      return kind === 'text'
        ? decodeText(bytes, response.headers)
        : asBlob(() => new Blob([bytes], { type: type ?? '' }))
    },
  })
}
