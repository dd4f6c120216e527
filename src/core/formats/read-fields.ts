// Reads a form's fields as an object. On the wire every field is text, and an array of one looks like a single
// value, so the schema's JSON Schema, where it has one, restores the types.
import type { Schema } from '../schema.ts'
import { isLongInteger } from '../values/text.ts'
import { alternatives, choicesOf, jsonSchemaOf } from './json-schema.ts'
import type { JsonSchema } from './json-schema.ts'

/** What a value is if it is a list or an object, in a style that joins them. */
interface Joined {
  items: string[] | undefined
  /** Keys and values in turn. */
  entries: string[] | undefined
  isSurelyList: boolean
}

/** `a[b][]` has the path `['a', 'b', '']`. */
export type Field = [path: string[], value: string | File, joined?: Joined | undefined]

export function bracketPath(name: string): string[] {
  const [, first, rest] = /^([^[]+)\[(.*)]$/s.exec(name) ?? []
  return first === undefined ? [name] : [first, ...rest!.split('][')]
}

function allows(shapes: JsonSchema[], type: string): boolean {
  return shapes.some((shape) => [shape.type].flat().includes(type))
}

/** Whether it takes this as text. A date or a UUID is neither a number nor a list. */
const takesText = (shape: JsonSchema, text: string): boolean =>
  choicesOf(shape)?.includes(text) ?? (allows([shape], 'string') && !/^(uuid|date)/.test(shape.format ?? ''))

/** Turns a field's text back into the number, boolean or object that its schema describes. */
function revive(value: string | File, shapes: JsonSchema[]): unknown {
  const isOnlyText = shapes.every((shape) =>
    shape.type ? /^(string|null)$/.test(`${shape.type}`) : !choicesOf(shape),
  )
  if (typeof value !== 'string' || isOnlyText || shapes.some((shape) => takesText(shape, value))) return value
  try {
    // Digits that a number cannot hold are left for a schema that takes a bigint.
    return isLongInteger(value) ? value : JSON.parse(value)
  } catch {
    return value
  }
}

/** Some clients encode the commas between items too. Where an item cannot hold one, it must be such a comma. */
function splitAgain(item: string, shapes: JsonSchema[]): string[] {
  const typed = shapes.filter(({ type }) => type)
  const mayHoldComma = (shape: JsonSchema): boolean => allows([shape], 'object') || takesText(shape, item)
  return typed.length === 0 || typed.some(mayHoldComma) ? [item] : item.split(',')
}

function groupByKey(fields: Field[]): Map<string, Field[]> {
  const groups = new Map<string, Field[]>()
  for (const [[key, ...rest], value, joined] of fields) {
    if (!groups.has(key!)) groups.set(key!, [])
    groups.get(key!)!.push([rest, value, joined])
  }
  return groups
}

export function readFields(
  all: Field[],
  schema: Schema,
  shapeOf = jsonSchemaOf,
  isFlat?: (name: string) => boolean,
): Record<string, unknown> {
  const root = shapeOf(schema, schema['~sending']?.kind === 'parsed' ? 'output' : 'input')
  const expand = (shapes: (JsonSchema | undefined)[]): JsonSchema[] =>
    shapes.flatMap((shape) => alternatives(shape, root!))
  const itemShapes = (shapes: JsonSchema[], index: number) =>
    expand(shapes.map((shape) => shape.prefixItems?.[index] ?? shape.items))
  const fieldShapes = (shapes: JsonSchema[], name: string) =>
    expand(
      shapes.map(({ properties = {}, additionalProperties }) =>
        Object.hasOwn(properties, name) ? properties[name] : Object(additionalProperties),
      ),
    )

  /** The wire has no form for `null`, an empty list or an empty object, so a required field that is absent was one. */
  function readAbsent(shapes: JsonSchema[], depth: number): unknown {
    if (allows(shapes, 'null')) return null
    if (allows(shapes, 'array')) return []
    return allows(shapes, 'object') && depth < 8 ? readObject([], shapes, depth + 1) : undefined
  }

  function readObject(fields: Field[], shapes: JsonSchema[], depth = 0): Record<string, unknown> {
    const groups = groupByKey(fields)
    const objects = shapes.filter(({ properties }) => properties)
    const required = (objects[0]?.required ?? []).filter((name) =>
      objects.every((one) => Object.hasOwn(one.properties!, name)),
    )
    const absent = required
      .filter((name) => !groups.has(name))
      .map((name) => [name, readAbsent(fieldShapes(shapes, name), depth)])
    const present = [...groups].map(([name, group]) => [name, read(group, fieldShapes(shapes, name))])
    return Object.fromEntries([...present, ...absent.filter(([, value]) => value !== undefined)])
  }

  function readNested(fields: Field[], shapes: JsonSchema[]): unknown {
    const groups = [...groupByKey(fields)]
    const isList =
      groups.every(([key]) => /^\d*$/.test(key)) &&
      (allows(shapes, 'array') || (!allows(shapes, 'object') && Number(groups[0]![0]) === 0))
    if (!isList) return readObject(fields, shapes)
    const items = groups
      .toSorted(([a], [b]) => Number(a) - Number(b))
      .flatMap(([key, group]) => (key ? [group] : group.map((field) => [field])))
    return items.map((group, index) => read(group, itemShapes(shapes, index)))
  }

  function read(fields: Field[], shapes: JsonSchema[]): unknown {
    if (fields.every(([path]) => path.length > 0)) return readNested(fields, shapes)
    const [, first, { entries, isSurelyList } = {}] = fields[0]!
    if (fields.length === 1 && shapes.some((shape) => choicesOf(shape)?.includes(first))) return first
    if (entries && allows(shapes, 'object')) {
      return readObject(
        entries.flatMap((key, at): Field[] => (at % 2 ? [] : [[[key], entries[at + 1] ?? '']])),
        shapes,
      )
    }
    if (allows(shapes, 'array') || (isSurelyList && !allows(shapes, 'string'))) {
      const items = fields.flatMap(
        ([, value, joined]): (string | File)[] =>
          joined?.items?.flatMap((item) => splitAgain(item, itemShapes(shapes, 0))) ?? [value],
      )
      return items.map((item, index) => revive(item, itemShapes(shapes, index)))
    }
    const values = fields.map(([, value]) => revive(value, shapes))
    return values.length > 1 ? values : values[0]
  }

  const shapes = expand([root])
  const declared = shapes.flatMap(({ properties = {} }) => Object.keys(properties))
  function placed([path, ...rest]: Field): Field {
    // A declared name with brackets is one name, and a flat object's fields stand beside its siblings.
    const literal =
      path[0] +
      path
        .slice(1)
        .map((key) => `[${key}]`)
        .join('')
    if (declared.includes(literal) || declared.includes(path[0]!))
      return [declared.includes(literal) ? [literal] : path, ...rest]
    const owner = declared.find(
      (name) => isFlat?.(name) && fieldShapes(shapes, name).some(({ properties }) => properties?.[path[0]!]),
    )
    return [owner ? [owner, ...path] : path, ...rest]
  }
  return readObject(all.map(placed), shapes)
}
