// The fields of a class's form, from its templates and schemas, and the input that their values make.
import type { Codec } from '../../core/formats/format.ts'
import { codecOf } from '../../core/formats/json.ts'
import { restoreInput } from '../mock/restore.ts'
import type { Definition } from '../../core/request/definition.ts'
import { placeholdersIn } from '../../core/request/template.ts'
import { validate } from '../../core/schema.ts'
import type { Schema } from '../../core/schema.ts'
import { isLongInteger } from '../../core/values/text.ts'
import { shapeOf } from '../shapes/shape.ts'
import type { Shape } from '../shapes/shape.ts'

type Part = 'params' | 'query' | 'body'

export interface FormField {
  part: Part
  /** None where the field is the whole part. */
  name?: string
  kind: 'text' | 'number' | 'choice' | 'file' | 'files' | 'json' | 'lines'
  choices?: unknown[]
  isRequired: boolean
}

function kindOf(shape: Shape): Pick<FormField, 'kind' | 'choices'> {
  const options = shape.facts
  const types = new Set(options.flatMap(({ type }) => type ?? []).filter((type) => type !== 'null'))
  const choices = options.flatMap(
    (option) =>
      option.enum ?? ('const' in option ? [option.const] : option.type === 'boolean' ? [true, false] : []),
  )
  const isOpen = options.some(
    (option) => option.type && !/null|boolean/.test(option.type) && !option.enum && !('const' in option),
  )
  if (choices.length > 0 && !isOpen) return { kind: 'choice', choices }
  if (options.some(({ format }) => format === 'binary')) return { kind: 'file' }
  if (shape.item.keyword('format') === 'binary') return { kind: 'files' }
  if (types.size === 0 || types.has('object') || types.has('array')) return { kind: 'json' }
  return { kind: types.has('string') ? 'text' : 'number' }
}

function ofSchema(part: Part, schema: Schema | undefined): FormField[] | undefined {
  const shape = shapeOf(schema)
  if (shape.objects.length !== 1) return undefined
  return shape.names.map((name) => ({
    part,
    name,
    isRequired: shape.requires(name),
    ...kindOf(shape.at([name])),
  }))
}

function ofBody(codec: Codec): FormField[] {
  const isBytes = !codec.fields && !codec.items && (codec.binary || codec.streams)
  const kind = isBytes ? 'file' : !codec.schema && !codec.byType && codec.sample ? 'lines' : 'json'
  return ofSchema('body', codec.schema) ?? [{ part: 'body', kind, isRequired: false }]
}

export function fieldsOf({ path, headers = {}, params, query, body }: Definition): FormField[] {
  const described = ofSchema('params', params) ?? []
  const slots = [path, ...Object.entries(headers).flat()].flatMap(placeholdersIn)
  const inTemplates = slots.map(
    ({ name, isOptional }): FormField =>
      described.find((field) => field.name === name) ?? {
        part: 'params',
        name,
        kind: 'text',
        isRequired: !isOptional,
      },
  )
  return [
    ...new Map(inTemplates.map((field) => [field.name, field])).values(),
    ...(query
      ? (ofSchema('query', query) ?? [{ part: 'query', kind: 'json', isRequired: false } as const])
      : []),
    ...(body ? ofBody(codecOf(body)) : []),
  ]
}

function valueOf({ part, name, kind, choices, isRequired }: FormField, given: string | File[]): unknown {
  if (typeof given !== 'string') return kind === 'file' || given.length === 0 ? given[0] : given
  if (given === '') return isRequired && kind === 'text' && part !== 'params' ? '' : undefined
  if (kind === 'text' || kind === 'lines') return given
  if (kind === 'choice') return choices![Number(given)]
  try {
    return kind === 'number' && isLongInteger(given) ? BigInt(given) : JSON.parse(given)
  } catch {
    throw new TypeError(
      `${name ?? part} must be ${kind === 'number' ? 'a number' : 'JSON, such as {"a": 1}, ["a"] or "a"'}.`,
    )
  }
}

/** A form holds what goes on the wire. A schema may want a `Date` for that, or under `encoded()` its own output. */
async function forWriter(schema: Schema | undefined, wire: unknown, part: Part): Promise<unknown> {
  if (!schema) return wire
  const value = await restoreInput(schema, wire, true)
  return schema['~sending']?.kind === 'encoded' ? validate(schema, value, part) : value
}

/** `values` has each field's text, or its files. For a choice the text is its index. */
export async function inputFrom(
  definition: Definition,
  fields: FormField[],
  values: (string | File[])[],
): Promise<object> {
  const input: Partial<Record<Part, unknown>> = {}
  for (const part of ['params', 'query', 'body'] as const) {
    const own = fields.flatMap((field, index) =>
      field.part === part ? [[field.name, valueOf(field, values[index]!)] as const] : [],
    )
    if (own.length === 0 && !definition[part]) continue
    const wire =
      own[0] && own[0][0] === undefined
        ? own[0][1]
        : Object.fromEntries(own.filter(([, value]) => value !== undefined))
    const codec = codecOf(definition[part])
    const wantsBytes = wire instanceof File && codec?.sample?.('') instanceof Uint8Array
    input[part] = wantsBytes ? await wire.arrayBuffer() : await forWriter(codec?.schema, wire, part)
  }
  return input
}
