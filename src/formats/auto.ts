import { headerOf } from '../header-of.ts'
import { isBinary } from '../values/kinds.ts'
import { decodeText } from './charset.ts'
import { asFormat } from './format.ts'
import type { Format } from './format.ts'
import { JSON_TYPE, jsonCodec } from './json.ts'

export function kindOfType(contentType: string | null): 'json' | 'text' | 'binary' {
  const type = contentType?.split(';')[0]!.trim().toLowerCase() ?? ''
  if (/[/+]json$/.test(type)) return 'json'
  return /^text\/|^application\/(.*\+)?(xml|(x-)?yaml|javascript|x-www-form-urlencoded|x-ndjson)$/.test(type)
    ? 'text'
    : 'binary'
}

/**
 * Reads a reply by its content type: JSON, text, a `Blob`, or `undefined` when it is empty. A value is written
 * by its kind in the same way.
 */
/* @__NO_SIDE_EFFECTS__ */
export function auto<T = unknown>(): Format<T> {
  const json = jsonCodec()
  return asFormat({
    readsByType: true,
    sample: (content) => content,
    async encode(value, settings) {
      if (isBinary(value)) return value
      if (typeof value === 'string') return new Blob([value], { type: 'text/plain; charset=utf-8' })
      return new Blob([(await json.encode(value, settings)) as string], { type: JSON_TYPE })
    },
    decode(incoming) {
      const { bytes, response } = incoming
      const type = headerOf(response.headers, 'content-type')
      if (bytes.length === 0) return undefined
      const kind = kindOfType(type)
      if (kind === 'json') return json.decode(incoming)
      return kind === 'text' ? decodeText(bytes, response.headers) : new Blob([bytes], { type: type ?? '' })
    },
  })
}
