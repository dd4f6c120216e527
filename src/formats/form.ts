import type { Schema } from '../schema.ts'
import { tagOf } from '../values/kinds.ts'
import { serializeQuery } from '../values/query.ts'
import { decodeText } from './charset.ts'
import { readFields } from './fields.ts'
import { asFormat } from './format.ts'
import type { Format, ReadType, WireType } from './format.ts'

/**
 * A URL-encoded form. Fields are written as a query is; `serialize` takes a `queryStyle()` for
 * nested ones.
 */
/* @__NO_SIDE_EFFECTS__ */
export function form<S extends Schema>(
  schema: S,
  { serialize = serializeQuery }: { serialize?: (fields: Record<string, unknown>) => string } = {},
): Format<WireType<S>, ReadType<S>> {
  return asFormat({
    schema,
    contentType: 'application/x-www-form-urlencoded',
    encode(fields) {
      if (tagOf(fields) === 'URLSearchParams') return String(fields)
      if (tagOf(fields) !== 'Object') throw new TypeError('a form() body must be an object of fields')
      return serialize(fields)
    },
    decode: ({ bytes, response }) =>
      readFields(new URLSearchParams(decodeText(bytes, response.headers)), schema),
  })
}
