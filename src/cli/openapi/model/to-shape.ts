// Reads a JSON Schema, in the dialects of Swagger 2.0 and of OpenAPI 3.0 and 3.1.
import { choicesOf } from '../../../core/formats/json-schema.ts'
import type { Warn } from '../../../testing/problem.ts'
import { entriesOf, isObject, listOf } from '../read/json.ts'
import type { Json } from '../read/json.ts'
import { checkKeywords } from './keywords.ts'
import { literalShape, numberShape, stringShape } from './scalars.ts'
import { isBinary } from './schema-graph.ts'
import type { SchemaGraph } from './schema-graph.ts'
import { intersection, NEVER, notesOf, NULL, union, UNKNOWN } from './shape.ts'
import type { Shape } from './shape.ts'

/** A request has no `readOnly` fields, and a reply no `writeOnly` ones. In an upload, binary is a file. */
export type Use = 'reply' | 'request' | 'upload'

export interface Context {
  graph: SchemaGraph
  use: Use
  warn: Warn
  refer(key: string, use: Use): Shape
  nameOf(key: string): string
  /** The named schemas that this one is a direct part of, with no object or array in between. */
  owners: string[]
  /** The other schemas that the same value must fit. One may require a field that another describes. */
  siblings: Json[]
  borrowed: unknown[]
  /** The property that this schema describes, for warnings. */
  field?: { name: string; isRequired: boolean } | undefined
}

// prettier-ignore
const UNSUPPORTED = [
  'not', 'if', 'contains', 'dependencies', 'dependentRequired', 'dependentSchemas', 'propertyNames', 'unevaluatedItems',
  'unevaluatedProperties', '$dynamicRef', '$recursiveRef',
]

/** Every name is a string. */
const isIdle = (keyword: string, schema: Json): boolean =>
  keyword === 'propertyNames' && JSON.stringify(schema[keyword]) === '{"type":"string"}'

const nested = (schema: unknown, context: Context, field = context.field): Shape =>
  toShape(schema, { ...context, owners: [], siblings: [], field })

function objectShape(schema: Json, context: Context): Shape {
  const { graph, use, siblings } = context
  const own = new Map(entriesOf(schema.properties))
  const required = listOf(schema.required).map(String)
  const names = [...new Set([...own.keys(), ...required])]
  const hidden = use === 'reply' ? 'writeOnly' : 'readOnly'

  const fields = names.flatMap((name) => {
    const definitions = graph.property([schema, ...siblings], name)
    if (definitions.flatMap(graph.merged).some((definition) => definition[hidden] === true)) return []
    const definition = own.has(name) ? own.get(name) : definitions[0]
    // A field that is only required here borrows its definition, unless that would go round in a circle.
    const borrowed = own.has(name) ? context.borrowed : [...context.borrowed, definition]
    const isRequired = [schema, ...siblings].some((one) => listOf(one.required).includes(name))
    const shape =
      !own.has(name) && context.borrowed.includes(definition)
        ? UNKNOWN
        : nested(definition, { ...context, borrowed }, { name, isRequired })
    return [{ name, shape, required: required.includes(name), notes: notesOf(own.get(name)) }]
  })

  const { additionalProperties: others } = schema
  const patterns = entriesOf(schema.patternProperties).map(([, part]) => nested(part, context))
  if (patterns.length > 0)
    context.warn('"patternProperties" is read as "additionalProperties", so any key is allowed')
  // A caller may send back a reply, with its read-only fields.
  const isOpen = others === undefined || (others === false && fields.length < names.length)
  const rest = isOpen
    ? patterns.length > 0
      ? UNKNOWN
      : undefined
    : union([...patterns, nested(others, context)])
  return { kind: 'object', fields, rest }
}

function arrayShape(schema: Json, context: Context): Shape {
  const { items, prefixItems, additionalItems, minItems, maxItems } = schema
  const leading = [prefixItems, items].find(Array.isArray)
  if (!leading) return { kind: 'array', item: nested(items, context), min: minItems, max: maxItems }
  const rest =
    maxItems <= leading.length ? NEVER : nested(leading === items ? additionalItems : items, context)
  return {
    kind: 'tuple',
    items: leading.map((item) => nested(item, context)),
    required: Math.max(Math.ceil(Number(minItems)) || 0, 0),
    rest,
  }
}

function typedShape(type: unknown, schema: Json, context: Context): Shape {
  if (type === 'object') return objectShape(schema, context)
  if (type === 'array') return arrayShape(schema, context)
  if (type === 'boolean') return { kind: 'boolean' }
  if (type === 'number' || type === 'integer') return numberShape(schema, type === 'integer')
  if (type === 'string' || type === 'file') {
    return context.use === 'upload' && isBinary(schema) ? { kind: 'file' } : stringShape(schema, context.warn)
  }
  context.warn(`the type "${type}" is not one of JSON Schema's, so it is unknown`)
  return UNKNOWN
}

function impliedType(schema: Json): string[] {
  if (
    schema.properties ||
    schema.additionalProperties ||
    schema.patternProperties ||
    Array.isArray(schema.required)
  )
    return ['object']
  if (schema.items || schema.prefixItems) return ['array']
  return isBinary(schema) ? ['string'] : []
}

function referenceShape(key: string, context: Context, isBase: boolean): Shape {
  const { graph, owners } = context
  if (!owners.some((owner) => graph.leadsTo(key, owner, isBase))) return context.refer(key, context.use)
  const parent = graph.target(key)
  // A parent that lists its children, who each extend it: a child takes only the parent's own fields.
  if (isBase && !owners.includes(key) && isObject(parent)) {
    return toShape(
      { ...parent, oneOf: undefined, anyOf: undefined },
      { ...context, owners: [...owners, key] },
    )
  }
  context.warn(`${context.nameOf(key)} is defined by itself, so that part is unknown`)
  return UNKNOWN
}

/** The field that tells an option of a discriminated union from the others. */
function tagShape(
  option: Json,
  { propertyName, mapping, isIncomplete, defaultMapping }: Json,
  { graph, nameOf }: Context,
): Shape {
  if (typeof propertyName !== 'string' || !option?.$ref) return UNKNOWN
  const allowed = graph
    .property(graph.merged(option), propertyName)
    .flatMap(graph.merged)
    .map(choicesOf)
    .filter(Array.isArray)
  const mapped = entriesOf(mapping).flatMap(([value, key]) => (key === option.$ref ? [value] : []))
  // An option that no mapping names may then have any tag.
  if (mapped.length === 0 && (isIncomplete || defaultMapping)) return UNKNOWN
  const wanted = mapped.length > 0 ? mapped : [nameOf(option.$ref)]
  // Where the option's own enum disagrees with its name, the enum is what a server sends.
  const values = wanted.filter((value) => allowed.every((list) => list.includes(value)))
  const isText = graph
    .property(graph.merged(option), propertyName)
    .flatMap(graph.merged)
    .every(({ type }) => !type || [type].flat().includes('string'))
  if (values.length === 0 || !isText) return UNKNOWN
  return {
    kind: 'object',
    fields: [{ name: propertyName, shape: { kind: 'literal', values }, required: true }],
  }
}

export function toShape(schema: unknown, outer: Context, isBase = false): Shape {
  if (!isObject(schema)) return schema === false ? NEVER : UNKNOWN
  checkKeywords(schema, outer.warn, outer.field)
  if (JSON.stringify(schema.not) === '{}') return NEVER
  for (const keyword of UNSUPPORTED)
    if (keyword in schema && !isIdle(keyword, schema))
      outer.warn(`"${keyword}" is not supported, so the type is wider`)
  const isComposed = schema.allOf || schema.oneOf || schema.anyOf || (schema.$ref && schema.required)
  const context = isComposed
    ? { ...outer, siblings: [...outer.siblings, ...outer.graph.merged(schema)] }
    : outer
  const types: unknown[] =
    schema.type === undefined ? impliedType(schema) : [schema.type].flat().map((type) => type ?? 'null')
  const solid = types.filter((type) => type !== 'null')

  const literal = literalShape(schema, types, context.warn)
  const own =
    literal ?? (types.length > 0 ? union(solid.map((type) => typedShape(type, schema, context))) : UNKNOWN)
  const choices = [schema.oneOf, schema.anyOf]
    .filter((options) => listOf(options).length > 0)
    .map((options: Json[]) =>
      union(
        options.map((option) =>
          intersection([toShape(option, context), tagShape(option, Object(schema.discriminator), context)]),
        ),
      ),
    )
  const shape = intersection([
    schema.$ref ? referenceShape(schema.$ref, context, isBase) : UNKNOWN,
    ...listOf(schema.allOf).map((base) => toShape(base, context, true)),
    own,
    ...choices,
  ])

  const isNullable = schema.nullable === true || schema['x-nullable'] === true || types.includes('null')
  const hasNull = shape.kind === 'literal' && shape.values.includes(null)
  return isNullable && !hasNull ? union([shape, NULL]) : shape
}
