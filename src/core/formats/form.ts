import type { Schema } from '../schema.ts'
import { requireFields } from '../values/fields.ts'
import { tagOf } from '../values/kinds.ts'
import { serializeQuery } from '../values/query.ts'
import { decodeText } from './charset.ts'
import { asFormat } from './format.ts'
import type { Format, ReadType, WireType } from './format.ts'
import { readPairs, styleBehind } from './read-pairs.ts'

/**
 * A URL-encoded form. Fields are written as a query is; `serialize` takes a `queryStyle()` for
 * nested ones.
 */
/* @__NO_SIDE_EFFECTS__ */
export function form<S extends Schema>(
  schema: S,
  { serialize }: { serialize?: (fields: Record<string, unknown>) => string } = {},
): Format<WireType<S>, ReadType<S>> {
  return asFormat({
    schema,
    contentType: 'application/x-www-form-urlencoded',
    fields: { style: styleBehind(serialize) },
    encode(fields) {
      if (tagOf(fields) === 'URLSearchParams') return String(fields)
      return (serialize ?? serializeQuery)(requireFields(fields, 'a form() body'))
    },
    decode: ({ bytes, response, shapeOf }) =>
      readPairs(decodeText(bytes, response.headers), schema, serialize, shapeOf),
  })
}
