// Turns schemas into those of a spec, and gathers the named and the recursive ones under `components`.
import { convertSchema, resolveReference } from '../../../core/formats/json-schema.ts'
import type { ZodVisit } from '../../../core/formats/json-schema.ts'
import type { Warn } from '../../../testing/problem.ts'
import { bareValibot } from '../../../testing/shapes/shape-of.ts'
import { convertValibot } from '../../../testing/shapes/valibot.ts'
import { isUnchecked } from '../../../core/schema.ts'
import type { Schema } from '../../../core/schema.ts'
import { isObject, mapValues } from '../read/json.ts'
import type { Json } from '../read/json.ts'

const PREFIX = '#/components/schemas/'
const ROOT = '#'
const OF_DATA = /^(const|enum|default|examples?)$/
const BY_NAME = /^(properties|patternProperties|dependentSchemas)$/

export interface Use {
  /** What a warning calls it, such as `its body`. */
  subject: string
  /** For a recursive schema that has no name. */
  name: string
  isSent: boolean
  warn: Warn
}

function withReferences(node: unknown, rename: (reference: string) => string, isMap = false): any {
  if (Array.isArray(node)) return node.map((item) => withReferences(item, rename))
  if (!isObject(node)) return node
  return mapValues(node, (value, key) => {
    if (!isMap && OF_DATA.test(key)) return value
    return !isMap && key === '$ref'
      ? rename(value)
      : withReferences(value, rename, !isMap && BY_NAME.test(key))
  })
}

const FORMATS: Record<string, string | undefined> = {
  datetime: 'date-time',
  date: 'date',
  guid: 'uuid',
  uuid: 'uuid',
  email: 'email',
  ipv4: 'ipv4',
  ipv6: 'ipv6',
}

/** Zod spells a format out as a long pattern, and the keys of a record as `propertyNames`. Few tools read either. */
function inCommonTerms({ zodSchema, jsonSchema }: ZodVisit): void {
  const { def } = zodSchema._zod
  for (const { format: name, pattern } of [def, ...(def.checks ?? []).map((check: any) => check._zod.def)]) {
    const format = FORMATS[name]
    if (!format) continue
    jsonSchema.format = format
    const others = [
      ...((jsonSchema.allOf as Json[] | undefined) ?? []),
      { pattern: jsonSchema.pattern },
    ].filter((part) => part.pattern !== undefined && part.pattern !== pattern?.source)
    Object.assign(jsonSchema, {
      pattern: others[0]?.pattern,
      allOf: others.length > 1 ? others.slice(1) : undefined,
    })
  }
  const keys = (jsonSchema.propertyNames as Json | undefined)?.enum
  if (!Array.isArray(keys)) return
  const properties = Object.fromEntries(keys.map((key) => [key, jsonSchema.additionalProperties]))
  Object.assign(jsonSchema, { properties, additionalProperties: false, propertyNames: undefined })
}

/** A bigint has no place in JSON. */
export const toJson = (value: unknown, space?: number): string =>
  JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? Number(item) : item), space)

export type Components = ReturnType<typeof components>

/** `exported` has the names that a module gave its schemas. Zod's `.meta({ id })` beats them. */
export function components(exported: Map<unknown, string>) {
  const schemas: Json = Object.create(null)
  const texts = new Map<string, string>()
  const byStandard = new Map(
    Array.from(exported, ([schema, name]) => [(schema as Schema)['~standard'], name]),
  )
  const ids = new Map<string, unknown>()
  const metadata = {
    get(schema: any): object | undefined {
      const own = schema.meta?.()
      const wanted = own?.id ?? exported.get(schema)
      if (!wanted) return own
      // Zod refuses two schemas with one id.
      let id = wanted
      for (let number = 2; (ids.get(id) ?? schema) !== schema; number++) id = `${wanted}${number}`
      ids.set(id, schema)
      return { ...own, id }
    },
  }

  /** Gives each definition a name that is free, or that holds the very same schema. */
  function declare(
    definitions: Map<string, { wanted: string; schema: Json }>,
  ): (reference: string) => string {
    const numbers = new Map<string, number>()
    const nameOf = (key: string): string =>
      definitions.get(key)!.wanted.replace(/[^\w.-]/g, '_') + (numbers.get(key) ?? '')
    const rename = (reference: string): string =>
      definitions.has(reference) ? PREFIX + nameOf(reference) : reference
    for (;;) {
      const written = new Map<string, string>()
      const clashes = [...definitions].filter(([key, { schema }]) => {
        const text = toJson(withReferences(schema, rename))
        if ((texts.get(nameOf(key)) ?? written.get(nameOf(key)) ?? text) !== text) return true
        written.set(nameOf(key), text)
        return false
      })
      for (const [key] of clashes) numbers.set(key, (numbers.get(key) ?? 1) + 1)
      if (clashes.length > 0) continue
      for (const [name, text] of written)
        if (!texts.has(name)) schemas[name] = JSON.parse(texts.set(name, text).get(name)!)
      return rename
    }
  }

  function shapeOf(schema: Schema, { subject, isSent, warn }: Use): Json | undefined {
    if (isUnchecked(schema))
      return void warn(`typed() has no run-time shape, so ${subject} has an open schema`)
    let hasOpenPart = false
    const visit = ({ zodSchema, jsonSchema }: ZodVisit): void => {
      if (/^(custom|map|set|symbol|function)$/.test(zodSchema._zod.def.type) && !jsonSchema.type)
        hasOpenPart = true
      inCommonTerms({ zodSchema, jsonSchema })
    }
    // What `parsed()` sends is its output.
    const side = isSent && schema['~sending']?.kind === 'parsed' ? 'output' : 'input'
    const valibot = bareValibot(schema)
    const shape = valibot
      ? convertValibot(valibot, side, {
          nameOf: (part) => exported.get(part),
          onOpen: () => (hasOpenPart = true),
        })
      : convertSchema(schema, side, { metadata, visit })
    if (!shape)
      warn(
        `its ${schema['~standard'].vendor} schema gives no Standard JSON Schema, so ${subject} has an open one`,
      )
    else if (hasOpenPart || (side === 'output' && /:\{\}/.test(toJson(shape))))
      warn(`a part of ${subject} has no JSON Schema, and is left open`)
    return shape
  }

  /** `undefined`, with a warning, for one that has no run-time shape. */
  function of(schema: Schema, use: Use): Json | undefined {
    const shape = shapeOf(schema, use)
    if (!shape) return undefined
    const { $schema: _, $defs = {}, ...root } = shape
    const definitions = new Map<string, { wanted: string; schema: Json }>(
      Object.entries<Json>($defs).flatMap(([key, part]) => {
        const definition = { wanted: /^(__schema)?\d+$/.test(key) ? `${use.name}Part` : key, schema: part }
        return [[`#/$defs/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`, definition] as const]
      }),
    )
    const name = root.$ref ? undefined : byStandard.get(schema['~standard'])
    const isNamed = !!name || toJson(shape).includes(`"$ref":"${ROOT}"`)
    if (isNamed) definitions.set(ROOT, { wanted: name ?? use.name, schema: root })
    return withReferences(isNamed ? { $ref: ROOT } : root, declare(definitions))
  }

  function resolve(schema: Json | undefined): Json | undefined {
    return schema?.$ref ? resolve(resolveReference(schema.$ref, { components: { schemas } } as Json)) : schema
  }

  /** The fields of an object, or of the objects that a schema joins. `undefined` if it lists none. */
  function fieldsOf(
    given: Json | undefined,
  ): { name: string; schema: Json; required: boolean }[] | undefined {
    const schema = resolve(given)
    if (schema?.properties)
      return Object.entries<Json>(schema.properties).map(([name, part]) => ({
        name,
        schema: part,
        required: !!schema.required?.includes(name),
      }))
    const parts = (schema?.allOf ?? schema?.anyOf ?? schema?.oneOf ?? []).map(fieldsOf) as ReturnType<
      typeof fieldsOf
    >[]
    if (!parts.some(Boolean)) return undefined
    const all = parts.flatMap((part) => part ?? [])
    return [...new Set(all.map(({ name }) => name))].map((name) => {
      const own = all.filter((field) => field.name === name)
      const options = [...new Map(own.map((field) => [toJson(field.schema), field.schema])).values()]
      const required = own.filter((field) => field.required).length >= (schema!.allOf ? 1 : parts.length)
      return {
        name,
        required,
        schema: options.length > 1 ? { [schema!.allOf ? 'allOf' : 'anyOf']: options } : options[0]!,
      }
    })
  }

  /** Whether a value may be of this JSON type. */
  function mayBe(given: Json, type: string, depth = 0): boolean {
    const schema = resolve(given) ?? {}
    const options: Json[] = schema.anyOf ?? schema.oneOf ?? schema.allOf ?? []
    return (
      [schema.type].flat().includes(type) ||
      (depth < 8 && options.some((option) => mayBe(option, type, depth + 1)))
    )
  }

  return { schemas, of, fieldsOf, mayBe }
}
