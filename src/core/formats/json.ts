import { headerOf } from '../header-of.ts'
import { Misfit, unchecked } from '../schema.ts'
import type { Schema } from '../schema.ts'
import { writeJson } from '../values/json.ts'
import { decodeJsonText, decodeText } from './charset.ts'
import { asFormat } from './format.ts'
import type { Codec, Format, Incoming, Payload, ReadType, WireType } from './format.ts'

export const JSON_TYPE = 'application/json'

export function jsonCodec(schema?: Schema): Codec {
  return {
    schema,
    contentType: JSON_TYPE,
    accept: JSON_TYPE,
    encode: (value, { stringifyJson }, isReply) =>
      writeJson(value, isReply ? 'reply' : 'body', stringifyJson),
    decode({ bytes, response, source, target, settings: { parseJson = JSON.parse } }) {
      if (bytes.length) {
        const text = decodeJsonText(bytes, response.headers)
        source?.release?.()
        return parseJson(text)
      }
      // A run-time schema decides for itself whether it accepts `undefined`.
      if (
        schema === unchecked &&
        target.method !== 'HEAD' &&
        response.status !== 204 &&
        response.status !== 205
      ) {
        throw new Misfit('the reply is empty', 'reply', [])
      }
    },
  }
}

const ofSchemas = /* @__PURE__ */ new WeakMap<Payload, Codec>()

/** The codec of a payload. A bare schema means JSON. */
export function codecOf(payload: Payload): Codec
export function codecOf(payload: Payload | undefined): Codec | undefined
export function codecOf(payload: Payload | undefined): Codec | undefined {
  if (!payload || !(payload as Schema)['~standard']) return payload as Codec | undefined
  let codec = ofSchemas.get(payload)
  if (!codec) ofSchemas.set(payload, (codec = jsonCodec(payload as Schema)))
  return codec
}

interface JsonOptions {
  contentType?: string
  /** For a string: a reply that comes as bare text, with no quotes, is that string. NestJS sends one so. */
  orText?: boolean
}

/**
 * JSON, which is also what a bare schema means. Use it to set another content type.
 *
 * @example static readonly body = json(Patch, { contentType: 'application/merge-patch+json' })
 */
/* @__NO_SIDE_EFFECTS__ */
export function json<S extends Schema>(
  schema: S,
  { contentType = JSON_TYPE, orText }: JsonOptions = {},
): Format<WireType<S>, ReadType<S>> {
  const codec = jsonCodec(schema)
  function decodeOrText(incoming: Incoming): unknown {
    const { bytes, response } = incoming
    const isText = /^text\/(html|plain)/i.test(headerOf(response.headers, 'content-type') ?? '')
    const text = isText ? decodeText(bytes, response.headers) : undefined
    // Some servers label real JSON as text.
    return text === undefined || /^".*"\s*$/.test(text) ? codec.decode(incoming) : text
  }
  return asFormat({ ...codec, contentType, accept: contentType, ...(orText && { decode: decodeOrText }) })
}
