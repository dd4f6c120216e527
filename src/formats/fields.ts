import type { Schema } from '../schema.ts'
import { jsonSchemaOf } from './json-schema.ts'
import type { JsonSchema } from './json-schema.ts'

function alternatives(shape: JsonSchema | undefined): JsonSchema[] {
  if (!shape) return []
  return [
    shape,
    ...[shape.anyOf, shape.oneOf, shape.allOf].flatMap((list) => list ?? []).flatMap(alternatives),
  ]
}

function allows(shapes: JsonSchema[], type: string): boolean {
  return shapes.some((shape) => [shape.type].flat().includes(type))
}

/** Turns a field's text back into the number, boolean or object that its schema describes. */
function revive(value: FormDataEntryValue, shapes: JsonSchema[]): unknown {
  const isText = allows(shapes, 'string') || shapes.every((shape) => !shape.type)
  if (typeof value !== 'string' || isText) return value
  try {
    return JSON.parse(value)
  } catch {
    return value
  }
}

/**
 * Reads a form's fields as an object. On the wire every field is text, and an array of one looks
 * like a single value, so the schema's JSON Schema, where it has one, restores the types.
 */
export function readFields(fields: FormData | URLSearchParams, schema: Schema): Record<string, unknown> {
  const objects = alternatives(jsonSchemaOf(schema))
  const required = objects[0]?.required ?? []

  return Object.fromEntries(
    [...new Set([...fields.keys(), ...required])].flatMap((name) => {
      const shapes = objects.flatMap((object) => alternatives(object.properties?.[name]))
      const values: FormDataEntryValue[] = fields.getAll(name)
      if (allows(shapes, 'array')) {
        const items = shapes.flatMap((shape) => alternatives(shape.items))
        return [[name, values.map((value) => revive(value, items))]]
      }
      const revived = values.map((value) => revive(value, shapes))
      return revived.length === 0 ? [] : [[name, revived.length > 1 ? revived : revived[0]]]
    }),
  )
}
