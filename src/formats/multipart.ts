import type { Schema } from '../schema.ts'
import { isBinary, isBlob, tagOf } from '../values/kinds.ts'
import { textOf } from '../values/text.ts'
import { readFields } from './fields.ts'
import { asFormat } from './format.ts'
import type { Format, ReadType, WireType } from './format.ts'
import { joinParts } from './join-parts.ts'
import type { Part } from './join-parts.ts'

function partOf(
  name: string,
  value: unknown,
  stringifyJson: (value: unknown) => string | undefined,
): string | Blob {
  if (isBinary(value)) return isBlob(value) ? value : new Blob([value])
  const isNested = tagOf(value) === 'Object' || Array.isArray(value)
  const text = isNested ? stringifyJson(value) : textOf(value instanceof Date ? value.toJSON() : value)
  if (text === undefined) throw new TypeError(`the field "${name}" has no text form`)
  return text
}

/** `multipart/form-data`. Blobs and bytes become files, arrays repeat the name, objects become JSON. */
/* @__NO_SIDE_EFFECTS__ */
export function multipart<S extends Schema>(schema: S): Format<WireType<S>, ReadType<S>> {
  return asFormat({
    schema,
    binary: true,
    encode(fields, { stringifyJson = JSON.stringify }) {
      if (tagOf(fields) === 'FormData') return joinParts([...fields])
      if (tagOf(fields) !== 'Object') throw new TypeError('a multipart() body must be an object of fields')
      return joinParts(
        Object.entries(fields).flatMap(([name, values]) =>
          [values]
            .flat()
            .flatMap((value): Part[] => (value == null ? [] : [[name, partOf(name, value, stringifyJson)]])),
        ),
      )
    },
    async decode({ bytes, response }) {
      return readFields(await new Response(bytes, { headers: response.headers }).formData(), schema)
    },
  })
}
