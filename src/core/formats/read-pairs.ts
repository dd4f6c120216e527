import { formDecoded } from '../values/form-decoded.ts'
import type { Schema } from '../schema.ts'
import { SEPARATORS } from '../values/nesting.ts'
import type { QueryStyleOptions, QueryWriter } from '../values/query-style.ts'
import type { Incoming } from './format.ts'
import { bracketPath, readFields } from './read-fields.ts'
import type { Field } from './read-fields.ts'

/** Reads pairs as a style wrote them. Nothing is known of a user's own `serialize`, so brackets are taken to nest. */
function fieldsOfPairs(text: string, style: QueryStyleOptions | undefined, nests: boolean): Field[] {
  return text
    .split('&')
    .filter(Boolean)
    .map((pair) => {
      const [, name = '', raw = ''] = /^([^=]*)=?(.*)/s.exec(pair)!
      const path = nests ? bracketPath(formDecoded(name)) : [formDecoded(name)]
      const chosen =
        path.length === 1 && style?.keys && Object.hasOwn(style.keys, path[0]!)
          ? style.keys[path[0]!]
          : undefined
      // Other clients spell a space and a pipe in other ways.
      const spelt = raw.replaceAll('+', '%20').replace(/\||%7c/g, '%7C')
      const split = (kind: string | undefined) =>
        SEPARATORS[chosen ?? kind ?? '']
          ? spelt.split(SEPARATORS[chosen ?? kind!]!).map(formDecoded)
          : undefined
      const isComma = (chosen ?? style?.arrays) === 'comma'
      return [
        path,
        formDecoded(raw),
        {
          items: split(style?.arrays),
          entries: split(style?.objects),
          isSurelyList: isComma && raw.includes(','),
        },
      ]
    })
}

export const styleBehind = (serialize: QueryWriter | undefined): QueryStyleOptions | undefined =>
  serialize?.style

/** Reads a form or a query that `serialize`, or the default style, has written. */
export function readPairs(
  text: string,
  schema: Schema,
  serialize: QueryWriter | undefined,
  shapeOf: Incoming['shapeOf'],
): Record<string, unknown> {
  const style = styleBehind(serialize)
  const isFlat = (name: string): boolean => (style?.keys?.[name] ?? style?.objects) === 'flat'
  return readFields(fieldsOfPairs(text, style, !!serialize), schema, shapeOf, isFlat)
}
