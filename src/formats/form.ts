import type { Schema } from '../schema.ts'
import { requireFields } from '../values/fields.ts'
import { tagOf } from '../values/kinds.ts'
import { SEPARATORS } from '../values/nesting.ts'
import type { QueryStyleOptions } from '../values/query-style.ts'
import { serializeQuery } from '../values/query.ts'
import { decodeText } from './charset.ts'
import { asFormat } from './format.ts'
import type { Format, ReadType, WireType } from './format.ts'
import { bracketPath, readFields } from './read-fields.ts'
import type { Field } from './read-fields.ts'

const decoded = (text: string): string => new URLSearchParams(`v=${text}`).get('v')!

/** Reads pairs as a style wrote them. Nothing is known of a user's own `serialize`, so brackets are taken to nest. */
function readPairs(text: string, style: QueryStyleOptions | undefined, nests: boolean): Field[] {
  return text
    .split('&')
    .filter(Boolean)
    .map((pair) => {
      const [, name = '', raw = ''] = /^([^=]*)=?(.*)/s.exec(pair)!
      const path = nests ? bracketPath(decoded(name)) : [decoded(name)]
      const chosen =
        path.length === 1 && style?.keys && Object.hasOwn(style.keys, path[0]!)
          ? style.keys[path[0]!]
          : undefined
      const split = (kind: string | undefined) =>
        SEPARATORS[chosen ?? kind ?? ''] ? raw.split(SEPARATORS[chosen ?? kind!]!).map(decoded) : undefined
      const isComma = (chosen ?? style?.arrays) === 'comma'
      return [
        path,
        decoded(raw),
        {
          items: split(style?.arrays),
          entries: split(style?.objects),
          isSurelyList: isComma && raw.includes(','),
        },
      ]
    })
}

/**
 * A URL-encoded form. Fields are written as a query is; `serialize` takes a `queryStyle()` for
 * nested ones.
 */
/* @__NO_SIDE_EFFECTS__ */
export function form<S extends Schema>(
  schema: S,
  { serialize }: { serialize?: (fields: Record<string, unknown>) => string } = {},
): Format<WireType<S>, ReadType<S>> {
  const style = (serialize as { '~style'?: QueryStyleOptions } | undefined)?.['~style']
  const isFlat = (name: string): boolean => (style?.keys?.[name] ?? style?.objects) === 'flat'
  return asFormat({
    schema,
    contentType: 'application/x-www-form-urlencoded',
    fields: { style },
    encode(fields) {
      if (tagOf(fields) === 'URLSearchParams') return String(fields)
      return (serialize ?? serializeQuery)(requireFields(fields, 'a form() body'))
    },
    decode: ({ bytes, response }) =>
      readFields(readPairs(decodeText(bytes, response.headers), style, !!serialize), schema, isFlat),
  })
}
