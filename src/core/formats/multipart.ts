import { checkOptions } from '../check-options.ts'
import { headerOf } from '../header-of.ts'
import type { Schema } from '../schema.ts'
import { requireFields } from '../values/fields.ts'
import { writeJson } from '../values/json.ts'
import { describe, isBinary, isBlob, isPlain, tagOf } from '../values/kinds.ts'
import { partsOf } from '../values/nesting.ts'
import { textOf } from '../values/text.ts'
import { kindOfType } from './auto.ts'
import { asFormat } from './format.ts'
import type { Format, FormatSettings, MultipartOptions, Nesting, ReadType, WireType } from './format.ts'
import { isDeviceFile, joinParts } from './parts.ts'
import type { Part } from './parts.ts'
import { bracketPath, readFields } from './read-fields.ts'
import { splitParts } from './split-parts.ts'
import { seal } from './seal.ts'

/** In a form, bytes mean a file, so there a `Buffer` is lost in spite of its `toJSON`. */
const IN_A_FORM = { refuses: isBinary, fixForFiles: "give multipart() nested: 'brackets' or 'dots'" }

const isNesting = (value: unknown): boolean => value === 'json' || value === 'brackets' || value === 'dots'
const own = <T>(record: Record<string, T>, name: string): T | undefined =>
  Object.hasOwn(record, name) ? record[name] : undefined

export function nestingOf({ nested = 'json' }: MultipartOptions, name: string): Nesting {
  return typeof nested === 'string' ? nested : (own(nested, name) ?? 'json')
}

function scalarPart(name: string, value: unknown, type: string | undefined): Part {
  if (isBinary(value)) return [name, isBlob(value) ? value : new Blob([value]), type]
  const text = textOf(value)
  if (text !== undefined) return [name, text, type]
  throw new TypeError(
    `the field "${name}" holds ${describe(value)}; pass text, a number, a date, a file, a list or an object`,
  )
}

function jsonPart(
  name: string,
  value: unknown,
  type: string | undefined,
  { stringifyJson }: FormatSettings,
): Part {
  if (type && kindOfType(type) !== 'json')
    throw new TypeError(`the field "${name}" is ${type}, so pass it as text or a file`)
  return [name, writeJson(value, name, stringifyJson, IN_A_FORM) ?? '', type]
}

function partsOfField(
  field: string,
  given: unknown,
  options: MultipartOptions,
  settings: FormatSettings,
): Part[] {
  const { contentTypes = {} } = options
  const nesting = nestingOf(options, field)

  function write(name: string, value: unknown, parents: unknown[]): Part[] {
    if (value == null) return []
    const type = own(contentTypes, name)
    if (isDeviceFile(value)) return [[name, value, type ?? own(contentTypes, field)]]
    const inner = partsOf(value)
    if (!inner)
      return [scalarPart(name, value, type ?? (isBinary(value) ? own(contentTypes, field) : undefined))]
    if (parents.includes(value)) throw new TypeError(`the field "${name}" contains itself`)

    const isList = Array.isArray(inner)
    const isJson = nesting === 'json' || (!!type && kindOfType(type) === 'json')
    // The servers that read dots take a list of files only under one name.
    const repeats =
      isList && parents.length === 0 && (isJson || (nesting === 'dots' && inner.every(isBinary)))
    if (isJson && !repeats) return [jsonPart(name, value, type, settings)]
    const nameOf = (key: string): string =>
      repeats ? name : isList || nesting === 'brackets' ? `${name}[${key}]` : `${name}.${key}`
    return Object.entries(inner).flatMap(([key, item]) => write(nameOf(key), item, [...parents, value]))
  }
  return write(field, given, [])
}

/**
 * `multipart/form-data`. Blobs and bytes become files, and by default arrays repeat the name and objects become JSON.
 *
 * @example static readonly body = multipart(Album, { nested: 'brackets' })
 */
/* @__NO_SIDE_EFFECTS__ */
export function multipart<S extends Schema>(
  schema: S,
  options: MultipartOptions = {},
): Format<WireType<S>, ReadType<S>> {
  const all = (test: (value: any) => boolean) => (record: unknown) =>
    isPlain(record) && Object.values(record).every(test)
  checkOptions('multipart', options, {
    nested: [
      (value) => isNesting(value) || all(isNesting)(value),
      'json, brackets or dots, or one of them for each name',
    ],
    contentTypes: [all((type) => /^[ -~]+$/.test(type)), 'a content type for each name'],
  })
  return asFormat({
    schema,
    binary: true,
    seal,
    fields: { multipart: options },
    encode(body, settings) {
      const entries: [string, unknown][] =
        tagOf(body) === 'FormData' || body instanceof FormData
          ? [...body]
          : Object.entries(requireFields(body, 'a multipart() body'))
      return joinParts(entries.flatMap(([name, value]) => partsOfField(name, value, options, settings)))
    },
    decode({ bytes, response, shapeOf }) {
      const parts = splitParts(bytes, headerOf(response.headers, 'content-type') ?? '')
      return readFields(
        parts.map(([name, value]) => [pathOf(name), value]),
        schema,
        shapeOf,
      )
    },
  })

  function pathOf(name: string): string[] {
    const nesting = nestingOf(options, name.split(/[[.]/)[0]!)
    if (nesting === 'json') return [name]
    return bracketPath(nesting === 'dots' ? name.replace(/\.([^.[]*)/g, '[$1]') : name)
  }
}
