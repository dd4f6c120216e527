import { Misfit, unchecked } from '../schema.ts'
import type { Schema } from '../schema.ts'
import { writeJson } from '../values/json.ts'
import { decodeJsonText } from './charset.ts'
import { asFormat } from './format.ts'
import type { Codec, Format, Payload, ReadType, WireType } from './format.ts'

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

/**
 * JSON, which is also what a bare schema means. Use it to set another content type.
 *
 * @example static readonly body = json(Patch, { contentType: 'application/merge-patch+json' })
 */
/* @__NO_SIDE_EFFECTS__ */
export function json<S extends Schema>(
  schema: S,
  { contentType = JSON_TYPE }: { contentType?: string } = {},
): Format<WireType<S>, ReadType<S>> {
  return asFormat({ ...jsonCodec(schema), contentType, accept: contentType })
}
