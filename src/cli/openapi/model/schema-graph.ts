// Questions about schemas that follow their references.
import { entriesOf, isObject, listOf } from '../read/json.ts'
import type { Json } from '../read/json.ts'
import type { NamedSchema } from '../read/link.ts'

export type SchemaGraph = ReturnType<typeof schemaGraph>

export const optionsOf = (schema: Json): unknown[] => [...listOf(schema.oneOf), ...listOf(schema.anyOf)]

export function subschemas(schema: Json): unknown[] {
  const named = [...entriesOf(schema.properties), ...entriesOf(schema.patternProperties)].map(
    ([, part]) => part,
  )
  return [
    ...named,
    schema.items,
    schema.additionalProperties,
    schema.prefixItems,
    schema.allOf,
    optionsOf(schema),
  ].flat()
}

export const isBinary = (schema: Json): boolean =>
  schema.type === 'file' ||
  schema.format === 'binary' ||
  (!!schema.contentMediaType && !schema.contentEncoding && !/json|^text\//.test(schema.contentMediaType))

export function schemaGraph(schemas: Map<string, NamedSchema>) {
  const target = (key: string): Json | boolean | undefined => schemas.get(key)?.schema

  /** A schema and all that its references and `edges` lead to. */
  function closure(start: unknown, edges: (schema: Json) => unknown[]): Json[] {
    const found = new Set([start].filter(isObject))
    for (const schema of found)
      for (const next of [target(schema.$ref), ...edges(schema)]) if (isObject(next)) found.add(next)
    return [...found]
  }

  /** All the schemas that a value must fit at once. */
  const merged = (schema: unknown): Json[] => closure(schema, ({ allOf }) => listOf(allOf))

  const traits = new Map<string, { hasAccessRules: boolean; hasFiles: boolean }>()

  return {
    target,
    merged,
    holdsFiles: (schema: unknown): boolean => closure(schema, subschemas).some(isBinary),
    /** Whether `from` is defined in terms of `to` with no object or array in between. */
    leadsTo: (from: string, to: string, throughAllOf: boolean): boolean =>
      closure({ $ref: from }, (schema) => [
        ...optionsOf(schema),
        ...(throughAllOf ? listOf(schema.allOf) : []),
      ]).some(({ $ref }) => $ref === to),
    property: (owners: Json[], name: string): unknown[] =>
      owners
        .filter(({ properties }) => isObject(properties) && Object.hasOwn(properties, name))
        .map(({ properties }) => properties[name]),
    /** What makes a schema's type depend on where it is used. */
    traitsOf(key: string) {
      if (!traits.has(key)) {
        const all = closure(target(key), subschemas)
        traits.set(key, {
          hasAccessRules: all.some(({ readOnly, writeOnly }) => readOnly === true || writeOnly === true),
          hasFiles: all.some(isBinary),
        })
      }
      return traits.get(key)!
    },
  }
}
