import { decodeText } from './charset.ts'
import { asFormat } from './format.ts'
import type { Format } from './format.ts'

/** A string. It is written as UTF-8 and read by its byte-order mark or declared charset. */
/* @__NO_SIDE_EFFECTS__ */
export function text({ contentType }: { contentType?: string } = {}): Format<string> {
  return asFormat({
    contentType: contentType ?? 'text/plain; charset=utf-8',
    accept: contentType,
    sample: (content) => content,
    encode(value: unknown) {
      if (typeof value !== 'string') throw new TypeError('a text() body must be a string')
      return value
    },
    decode: ({ bytes, response }) => decodeText(bytes, response.headers),
  })
}
