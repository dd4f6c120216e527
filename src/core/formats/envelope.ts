import type { Schema } from '../schema.ts'
import { asFormat } from './format.ts'
import type { Format, ReadType, WireType } from './format.ts'
import { jsonCodec } from './json.ts'

/**
 * JSON whose payload sits under one key. Callers and mocks see only the payload.
 *
 * @example static readonly response = envelope('result', User) // { "result": { "id": 1 } }
 */
/* @__NO_SIDE_EFFECTS__ */
export function envelope<S extends Schema>(key: string, schema: S): Format<WireType<S>, ReadType<S>> {
  const json = jsonCodec(schema)
  return asFormat({
    ...json,
    envelope: key,
    encode: (value, settings, isReply) => json.encode({ [key]: value }, settings, isReply),
    decode(incoming) {
      const wrapper = json.decode(incoming)
      if (wrapper === undefined) return undefined
      if (Object.hasOwn(Object(wrapper), key)) return (wrapper as Record<string, unknown>)[key]
      const issues = [{ message: 'Missing key', path: [key] }]
      throw Object.assign(new TypeError(`the envelope has no "${key}"`), { issues })
    },
  })
}
