import type { Schema } from '../schema.ts'

/** The keywords of JSON Schema that this package reads. */
export interface JsonSchema {
  $ref?: string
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

/** A schema's shape, through Standard JSON Schema. `undefined` when the schema cannot give one. */
export function jsonSchemaOf(schema: Schema, side: Side = 'input'): JsonSchema | undefined {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: Record<Side, (options: object) => JsonSchema> }
  try {
    // Without these options, Zod and ArkType give up on a whole object for one Blob or Date in it.
    return jsonSchema?.[side]({
      target: 'draft-2020-12',
      libraryOptions: { unrepresentable: 'any', fallback: () => ({}) },
    })
  } catch {
    return undefined
  }
}

function resolve(reference: string, root: JsonSchema): JsonSchema | undefined {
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
  const inner = [$ref === undefined ? undefined : resolve($ref, root), ...anyOf, ...oneOf, ...allOf]
  return [shape, ...inner.flatMap((one) => alternatives(one, root, seen))]
}
