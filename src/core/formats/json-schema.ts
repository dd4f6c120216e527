import type { Schema } from '../schema.ts'

/** The keywords of JSON Schema that this package reads. */
export interface JsonSchema {
  $ref?: string
  $defs?: Record<string, JsonSchema>
  examples?: unknown[]
  type?: string | string[]
  format?: string
  enum?: unknown[]
  const?: unknown
  minItems?: number
  properties?: Record<string, JsonSchema>
  additionalProperties?: JsonSchema | boolean
  required?: string[]
  items?: JsonSchema
  prefixItems?: JsonSchema[]
  anyOf?: JsonSchema[]
  oneOf?: JsonSchema[]
  allOf?: JsonSchema[]
}

export type Side = 'input' | 'output'

const converted = new WeakMap<Schema, { [S in Side]?: JsonSchema | undefined }>()

/** What Zod shows of each schema that it converts. */
export interface ZodVisit {
  zodSchema: any
  jsonSchema: Record<string, unknown>
}

/** Says how Zod's other types go on the wire, and keeps the examples that it drops from a codec. */
function describeZod({ zodSchema, jsonSchema }: ZodVisit): void {
  const { def, bag } = zodSchema._zod
  const holdsBytes = /^(Blob|File|Uint8Array|ArrayBuffer)$/.test(bag?.Class?.name)
  if (def.type === 'bigint') Object.assign(jsonSchema, { type: 'integer', format: 'int64' })
  if (def.type === 'date') Object.assign(jsonSchema, { type: 'string', format: 'date-time' })
  if (holdsBytes) Object.assign(jsonSchema, { type: 'string', format: 'binary' })
  const examples = zodSchema.meta?.()?.examples
  if (examples) jsonSchema.examples = examples
}

/** A schema's shape, through Standard JSON Schema. `undefined` when the schema cannot give one. */
export function jsonSchemaOf(schema: Schema, side: Side = 'input'): JsonSchema | undefined {
  const known = converted.get(schema) ?? {}
  converted.set(schema, known)
  return (known[side] ??= convertSchema(schema, side))
}

interface ZodOptions {
  visit?(visited: ZodVisit): void
  metadata?: { get(schema: any): object | undefined }
}

function convert(schema: Schema, side: Side, { visit, metadata }: ZodOptions): JsonSchema | undefined {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: Record<Side, (options: object) => JsonSchema> }
  function override(visited: ZodVisit): void {
    describeZod(visited)
    visit?.(visited)
  }
  try {
    // Without these options, each library gives up on a whole object for one Blob, Date or custom check in it.
    return jsonSchema?.[side]({
      target: 'draft-2020-12',
      libraryOptions: {
        unrepresentable: 'any',
        override,
        metadata,
        errorMode: 'ignore',
        fallback: ({ base }: { base?: object }) => base ?? {},
      },
    })
  } catch {
    return undefined
  }
}

/**
 * For its input, Zod takes time in the square of a recursive schema's size: 10 s for one of Stripe's. Where nothing
 * transforms, the output is the same but for unknown keys, and takes no such time.
 */
function inputByOutput(schema: Schema, options: ZodOptions): JsonSchema | undefined {
  const kinds = new Set<string>()
  function visit(visited: ZodVisit): void {
    const { type, catchall } = visited.zodSchema._zod.def
    kinds.add(type)
    if (type === 'object' && !catchall) delete visited.jsonSchema.additionalProperties
    options.visit?.(visited)
  }
  const shape = convert(schema, 'output', { ...options, visit })
  const transforms = ['pipe', 'transform', 'default', 'prefault', 'catch', 'success'].some((kind) =>
    kinds.has(kind),
  )
  return kinds.has('lazy') && !transforms ? shape : undefined
}

/** As `jsonSchemaOf`, with nothing remembered. */
export function convertSchema(schema: Schema, side: Side, options: ZodOptions = {}): JsonSchema | undefined {
  const isZodInput = side === 'input' && schema['~standard'].vendor === 'zod'
  return (isZodInput ? inputByOutput(schema, options) : undefined) ?? convert(schema, side, options)
}

export function resolveReference(reference: string, root: JsonSchema): JsonSchema | undefined {
  const keys = reference.split('/').slice(1)
  return keys.reduce((node: any, key) => node?.[key.replaceAll('~1', '/').replaceAll('~0', '~')], root)
}

/** The values that `const` or `enum` holds a shape to. */
export const choicesOf = (shape: JsonSchema): unknown[] | undefined =>
  'const' in shape ? [shape.const] : shape.enum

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
