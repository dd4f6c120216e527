// Reads a form's fields as an object. On the wire every field is text, and an array of one looks like a single
// value, so the schema's JSON Schema, where it has one, restores the types.
import type { Schema } from '../schema.ts'
import { isLongInteger } from '../values/text.ts'
import { BasicShape } from './basic-shape.ts'
import { choicesOf, jsonSchemaOf } from './json-schema.ts'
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

const allows = (fact: JsonSchema, type: string): boolean => [fact.type].flat().includes(type)

/** Whether it takes this as text. A date or a UUID is neither a number nor a list. */
const takesText = (fact: JsonSchema, text: string): boolean =>
  choicesOf(fact)?.includes(text) ?? (allows(fact, 'string') && !/^(uuid|date)/.test(fact.format ?? ''))

/** Turns a field's text back into the number, boolean or object that its schema describes. */
function revive(value: string | File, { facts }: BasicShape): unknown {
  const isOnlyText = facts.every((fact) =>
    fact.type ? /^(string|null)$/.test(`${fact.type}`) : !choicesOf(fact),
  )
  if (typeof value !== 'string' || isOnlyText || facts.some((fact) => takesText(fact, value))) return value
  try {
    // Digits that a number cannot hold are left for a schema that takes a bigint.
    return isLongInteger(value) ? value : JSON.parse(value)
  } catch {
    return value
  }
}

/** Some clients encode the commas between items too. Where an item cannot hold one, it must be such a comma. */
function splitAgain(item: string, { facts }: BasicShape): string[] {
  const typed = facts.filter(({ type }) => type)
  const mayHoldComma = (fact: JsonSchema): boolean => allows(fact, 'object') || takesText(fact, item)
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

/** The wire has no form for `null`, an empty list or an empty object, so a required field that is absent was one. */
function readAbsent(shape: BasicShape, depth: number): unknown {
  if (shape.mayBe('null')) return null
  if (shape.mayBe('array')) return []
  return shape.mayBe('object') && depth < 8 ? readObject([], shape, depth + 1) : undefined
}

function readObject(fields: Field[], shape: BasicShape, depth = 0): Record<string, unknown> {
  const groups = groupByKey(fields)
  const { objects } = shape
  const required: string[] = (objects[0]?.required ?? []).filter((name: string) =>
    objects.every((one) => Object.hasOwn(one.properties, name)),
  )
  const absent = required
    .filter((name) => !groups.has(name))
    .map((name) => [name, readAbsent(shape.member(name), depth)])
  const present = [...groups].map(([name, group]) => [name, read(group, shape.member(name))])
  return Object.fromEntries([...present, ...absent.filter(([, value]) => value !== undefined)])
}

function readNested(fields: Field[], shape: BasicShape): unknown {
  const groups = [...groupByKey(fields)]
  const isList =
    groups.every(([key]) => /^\d*$/.test(key)) &&
    (shape.mayBe('array') || (!shape.mayBe('object') && Number(groups[0]![0]) === 0))
  if (!isList) return readObject(fields, shape)
  const items = groups
    .toSorted(([a], [b]) => Number(a) - Number(b))
    .flatMap(([key, group]) => (key ? [group] : group.map((field) => [field])))
  return items.map((group, index) => read(group, shape.itemAt(index)))
}

function read(fields: Field[], shape: BasicShape): unknown {
  if (fields.every(([path]) => path.length > 0)) return readNested(fields, shape)
  const [, first, { entries, isSurelyList } = {}] = fields[0]!
  if (fields.length === 1 && shape.facts.some((fact) => choicesOf(fact)?.includes(first))) return first
  if (entries && shape.mayBe('object')) {
    return readObject(
      entries.flatMap((key, at): Field[] => (at % 2 ? [] : [[[key], entries[at + 1] ?? '']])),
      shape,
    )
  }
  if (shape.mayBe('array') || (isSurelyList && !shape.mayBe('string'))) {
    const items = fields.flatMap(
      ([, value, joined]): (string | File)[] =>
        joined?.items?.flatMap((item) => splitAgain(item, shape.itemAt(0))) ?? [value],
    )
    return items.map((item, index) => revive(item, shape.itemAt(index)))
  }
  const values = fields.map(([, value]) => revive(value, shape))
  return values.length > 1 ? values : values[0]
}

export function readFields(
  all: Field[],
  schema: Schema,
  shapeOf = jsonSchemaOf,
  isFlat?: (name: string) => boolean,
): Record<string, unknown> {
  const root = shapeOf(schema, schema['~sending']?.kind === 'parsed' ? 'output' : 'input')
  const shape = new BasicShape([root], root!)
  const declared = shape.names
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
    const owner = declared.find((name) => isFlat?.(name) && shape.member(name).names.includes(path[0]!))
    return [owner ? [owner, ...path] : path, ...rest]
  }
  return readObject(all.map(placed), shape)
}
