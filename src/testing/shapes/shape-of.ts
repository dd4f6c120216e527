// The JSON Schema of any schema, for mocks and tools. It is kept out of the core, so that no app bundles a converter.
import { jsonSchemaOf as standardJsonSchemaOf } from '../../core/formats/json-schema.ts'
import type { JsonSchema, Side } from '../../core/formats/json-schema.ts'
import type { Schema } from '../../core/schema.ts'
import { convertValibot } from './valibot.ts'
import type { ValibotSchema } from './valibot.ts'

const converted = new WeakMap<ValibotSchema, { [S in Side]?: JsonSchema | undefined }>()

const isStandard = (schema: Schema): boolean => 'jsonSchema' in schema['~standard']

/** The Valibot schema that this is, or that `parsed()` or `encoded()` has wrapped, unless it gives its own JSON Schema. */
export function bareValibot(schema: Schema): ValibotSchema | undefined {
  const inner = schema['~sending']?.schema
  if (inner) return bareValibot(inner)
  const isBare = schema['~standard'].vendor === 'valibot' && 'kind' in schema && !isStandard(schema)
  return isBare ? (schema as unknown as ValibotSchema) : undefined
}

export const offersJsonSchema = (schema: Schema): boolean => isStandard(schema) || !!bareValibot(schema)

/** `undefined` when the schema cannot give one. */
export function jsonSchemaOf(schema: Schema, side: Side = 'input'): JsonSchema | undefined {
  const bare = bareValibot(schema)
  if (!bare) return standardJsonSchemaOf(schema, side)
  const known = converted.get(bare) ?? {}
  converted.set(bare, known)
  return (known[side] ??= convertValibot(bare, side))
}
