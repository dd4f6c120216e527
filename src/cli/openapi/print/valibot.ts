// Prints Valibot schemas that accept and refuse what those of zod.ts do.
import { list, literal } from '../../../testing/source-text.ts'
import type { Conversions } from '../model/conversions.ts'
import { NULL, union } from '../model/shape.ts'
import type { Shape } from '../model/shape.ts'
import { membersOf, renaming, taggedOptionIn } from './composites.ts'
import { exampleTable } from './examples.ts'
import { formatAsMetadata, PROTO } from './library.ts'
import type { Library } from './library.ts'
import { ENCODING_HELPERS, helpersFor } from './valibot-helpers.ts'
import type { HelperName } from './valibot-helpers.ts'

const IMPORT = "import * as v from 'valibot'\n"

const FORMATS = new Map<unknown, HelperName>([
  ['date', 'isoDate'],
  ['date-time', 'isoTimestamp'],
  ['email', 'email'],
  ['ipv4', 'ipv4'],
  ['ipv6', 'ipv6'],
  ['uri', 'url'],
  ['uuid', 'uuid'],
])

const BOUNDS: Record<string, string> = { min: 'minValue', max: 'maxValue', gt: 'gtValue', lt: 'ltValue' }

const piped = (schema: string, checks: string[]): string =>
  checks.length > 0 ? `v.pipe(${[schema, ...checks].join(', ')})` : schema

const either = (options: string[]): string =>
  options.length > 1 ? `v.union(${list('[', options)})` : options[0]!

/** A spec counts the characters of a text, where `length` would count an emoji as two. */
function lengths({ min, max }: { min?: unknown; max?: unknown }, unit: 'Length' | 'CodePoints'): string[] {
  return [
    ...(Number.isInteger(min) && min !== 0 ? [`v.min${unit}(${min})`] : []),
    ...(Number.isInteger(max) ? [`v.max${unit}(${max})`] : []),
  ]
}

/** Limits are whole here, because a bigint cannot be compared with anything else. */
function bigintSchema({ bounds = [] }: Shape & { kind: 'number' }): string {
  const whole = bounds.filter(([, limit]) => Number.isSafeInteger(limit))
  return piped(
    'v.bigint()',
    whole.map(([check, limit]) => `v.${BOUNDS[check] ?? check}(${limit}n)`),
  )
}

function literalSchema({ values }: Shape & { kind: 'literal' }): string {
  const isListable = (value: unknown): boolean => typeof value === 'string' || typeof value === 'number'
  const listed = values.filter(isListable).map(literal)
  const single = values.filter((value) => listed.length < 2 || !isListable(value))
  return either([
    ...(listed.length < 2 ? [] : [`v.picklist(${list('[', listed)})`]),
    ...single.map((value) => (value === null ? 'v.null()' : `v.literal(${literal(value)})`)),
  ])
}

export function valibot(conversions: Conversions): Library {
  const helpers = new Set<HelperName>()
  const examples = exampleTable()
  const inRequests = { callsValibot: false, encodes: false }

  function call(name: HelperName, ...args: string[]): string {
    helpers.add(name)
    return `${name}(${args.join(', ')})`
  }

  function stringSchema(shape: Shape & { kind: 'string' }): string {
    const { pattern } = shape
    const format = FORMATS.get(shape.format)
    const metadata = formatAsMetadata(shape)
    const schema = piped(format ? call(format) : 'v.string()', [
      ...lengths(shape, 'CodePoints'),
      ...(metadata ? [`v.metadata(${metadata})`] : []),
      ...(pattern
        ? [`v.regex(new RegExp(${literal(pattern.source)}${pattern.flags && `, '${pattern.flags}'`}))`]
        : []),
    ])
    const takesBlank = conversions.allowBlank && !shape.min && (pattern ?? format)
    return takesBlank ? either([schema, "v.literal('')"]) : schema
  }

  function numberSchema({ integer, bounds = [] }: Shape & { kind: 'number' }): string {
    // `integer()` refuses what lies past 2^53, which a 64-bit field may hold.
    const checks = integer === 'any' ? [['multipleOf', 1] as const, ...bounds] : bounds
    return piped(
      call(integer === 'safe' ? 'integer' : 'number'),
      checks.map(([check, limit]) =>
        BOUNDS[check] ? `v.${BOUNDS[check]}(${limit})` : call('multipleOf', `${limit}`),
      ),
    )
  }

  function tupleSchema({ items, required, rest }: Shape & { kind: 'tuple' }): string {
    const schemas = list('[', items.map(schemaOf))
    const whole =
      rest.kind === 'never' ? `v.strictTuple(${schemas})` : `v.tupleWithRest(${schemas}, ${schemaOf(rest)})`
    return required < items.length ? call('minItems', `${required}`, whole) : whole
  }

  function unionSchema(shape: Shape & { kind: 'union' }): string {
    const { parts, tag } = shape
    if (parts.includes(NULL)) return `v.nullable(${schemaOf(union(parts.filter((part) => part !== NULL)))})`
    const options = parts.map(schemaOf)
    if (tag) {
      const values = tag.values.map((some) =>
        list(
          '[',
          some.map((value) => (value === undefined ? 'undefined' : literal(value))),
        ),
      )
      return call(
        'oneOf',
        literal(tag.name),
        list('[', values),
        list('[', options),
        ...(tag.mayLack ? ['true'] : []),
      )
    }
    const at = taggedOptionIn(shape)
    return at === undefined ? either(options) : call('objectOr', `${at}`, list('[', options))
  }

  function objectSchema(object: Shape & { kind: 'object' }): string {
    const { fields, rest } = object
    if (fields.length === 0 && rest?.kind !== 'never')
      return call('record', rest ? schemaOf(rest) : 'v.unknown()')
    const members = membersOf(object, ({ name, shape, required, notes }) => {
      if (name === PROTO) return 'v.optional(v.pipe(v.unknown(), v.transform((): unknown => undefined)))'
      const schema = examples.described(schemaOf(shape), notes?.examples, name)
      return required ? schema : `v.optional(${schema})`
    })
    if (!rest) return call('object', members)
    return rest.kind === 'never'
      ? call('strictObject', members)
      : call('objectWithRest', members, schemaOf(rest))
  }

  function plainSchema(shape: Shape): string {
    switch (shape.kind) {
      case 'file':
        return 'v.blob()'
      case 'string':
        return stringSchema(shape)
      case 'number':
        return numberSchema(shape)
      case 'literal':
        return literalSchema(shape)
      case 'union':
        return unionSchema(shape)
      case 'intersection':
        return call('allOf', list('[', shape.parts.map(schemaOf)))
      case 'array':
        return piped(`v.array(${schemaOf(shape.item)})`, lengths(shape, 'Length'))
      case 'tuple':
        return tupleSchema(shape)
      case 'object':
        return objectSchema(shape)
      case 'reference':
        return shape.to.name
      default:
        return `v.${shape.kind}()`
    }
  }

  function schemaOf(shape: Shape): string {
    const conversion = conversions.of(shape)
    if (conversion === 'date') return call('dateTime')
    if (conversion === 'bigintText') return call('int64Text')
    if (conversion === 'bigint') return call('int64', bigintSchema(shape as Shape & { kind: 'number' }))
    const schema = plainSchema(shape)
    const renamed = renaming(shape, schema)
    return conversion ? call('wideNumber', schema) : renamed ? call('renamed', renamed) : schema
  }

  return {
    needsObjects: false,
    schemasHead: () => [IMPORT, ...helpersFor(examples.isEmpty() ? helpers : [...helpers, 'described'])],
    schemaOf,
    examples,
    typeOf: (name) => `v.InferOutput<typeof ${name}>`,
    recursive: (name, schema, converts) => ({
      type: `v.GenericSchema<${converts ? 'unknown, ' : ''}${name}>`,
      value: call('lazy', `(): v.GenericSchema => ${schema}`),
    }),
    requestsHead() {
      if (inRequests.encodes) return [IMPORT, ENCODING_HELPERS]
      return inRequests.callsValibot ? [IMPORT] : []
    },
    optional(name) {
      inRequests.callsValibot = true
      return `v.optional(${name})`
    },
    encoded(schema) {
      inRequests.encodes = true
      return `converted(${schema})`
    },
  }
}
