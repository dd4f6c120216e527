import { textOf } from '../request/template.ts'
import type { Schema } from '../schema.ts'
import { readFields } from './fields.ts'
import { asFormat } from './format.ts'
import type { Format, ReadType, WireType } from './format.ts'
import { BINARY_TYPE, isBinary, isBlob, tagOf } from './raw-body.ts'

type Part = [name: string, value: string | Blob]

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

/**
 * Written by hand because `FormData` rewrites line ends in text, and loses files under jsdom. A `Blob`
 * of parts also leaves a file on disk until it is sent.
 */
function joinParts(parts: Part[]): Blob {
  const boundary = `form-${crypto.getRandomValues(new Uint32Array(4)).join('')}`
  const quote = (name: string): string => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`
  const chunks = parts.flatMap(([name, value]) => [
    `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}`,
    isBlob(value)
      ? `; filename=${quote((value as File).name ?? 'blob')}\r\nContent-Type: ${value.type || BINARY_TYPE}`
      : '',
    '\r\n\r\n',
    value,
    '\r\n',
  ])
  return new Blob([...chunks, `--${boundary}--\r\n`], { type: `multipart/form-data; boundary=${boundary}` })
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
