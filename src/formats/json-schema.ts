import type { Schema } from '../schema.ts'

/** The keywords of JSON Schema that this package reads. */
export interface JsonSchema {
  $ref?: string
  examples?: unknown[]
  type?: string | string[]
  properties?: Record<string, JsonSchema>
  additionalProperties?: JsonSchema | boolean
  required?: string[]
  items?: JsonSchema
  prefixItems?: JsonSchema[]
  anyOf?: JsonSchema[]
  oneOf?: JsonSchema[]
  allOf?: JsonSchema[]
}

type Side = 'input' | 'output'

const converted = new WeakMap<Schema, { [S in Side]?: JsonSchema | undefined }>()

/** Says how Zod's other types go on the wire, and keeps the examples that it drops from a codec. */
function describeZod({
  zodSchema,
  jsonSchema,
}: {
  zodSchema: any
  jsonSchema: Record<string, unknown>
}): void {
  const { def, bag } = zodSchema._zod
  const holdsBytes = /^(Blob|File|Uint8Array|ArrayBuffer)$/.test(bag?.Class?.name)
  if (def.type === 'bigint') jsonSchema.type = 'integer'
  if (def.type === 'date') Object.assign(jsonSchema, { type: 'string', format: 'date-time' })
  if (holdsBytes) Object.assign(jsonSchema, { type: 'string', format: 'binary' })
  const examples = zodSchema.meta?.()?.examples
  if (examples) jsonSchema.examples = examples
}

export function offersJsonSchema(schema: Schema): boolean {
  return 'jsonSchema' in schema['~standard']
}

/** A schema's shape, through Standard JSON Schema. `undefined` when the schema cannot give one. */
export function jsonSchemaOf(schema: Schema, side: Side = 'input'): JsonSchema | undefined {
  const known = converted.get(schema) ?? {}
  converted.set(schema, known)
  return (known[side] ??= convert(schema, side))
}

function convert(schema: Schema, side: Side): JsonSchema | undefined {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: Record<Side, (options: object) => JsonSchema> }
  try {
    // Without these options, Zod and ArkType give up on a whole object for one Blob or Date in it.
    return jsonSchema?.[side]({
      target: 'draft-2020-12',
      libraryOptions: { unrepresentable: 'any', override: describeZod, fallback: () => ({}) },
    })
  } catch {
    return undefined
  }
}

export function resolveReference(reference: string, root: JsonSchema): JsonSchema | undefined {
  const keys = reference.split('/').slice(1)
  return keys.reduce((node: any, key) => node?.[key.replaceAll('~1', '/').replaceAll('~0', '~')], root)
}

/** A shape, and all that it refers to or is a union of. */
export function alternatives(
  shape: JsonSchema | undefined,
  root: JsonSchema,
  seen = new Set<JsonSchema>(),
): JsonSchema[] {
  if (!shape || seen.has(shape)) return []
  seen.add(shape)
  const { $ref, anyOf = [], oneOf = [], allOf = [] } = shape
  const inner = [$ref === undefined ? undefined : resolveReference($ref, root), ...anyOf, ...oneOf, ...allOf]
  return [shape, ...inner.flatMap((one) => alternatives(one, root, seen))]
}
