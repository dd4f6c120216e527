// Writes an intersection out as one shape, one level deep. What two parts say of one field is again an intersection.
import type { Conversions } from './conversions.ts'
import { alternatives, intersection, NEVER, NULL, union, UNKNOWN } from './shape.ts'
import type { Field, Literal, Shape } from './shape.ts'
import { constantsOf, tagsOf } from './tags.ts'

export type ObjectShape = Shape & { kind: 'object' }

/** Equal for two shapes that allow the same values in the same words. */
export const textOf = (shape: Shape | undefined): string =>
  JSON.stringify(shape ?? UNKNOWN, (key, value) =>
    key === 'to' ? value.name : key === 'notes' ? undefined : value instanceof RegExp ? `${value}` : value,
  )

export const isClosed = ({ rest }: ObjectShape): boolean => rest?.kind === 'never'

export function constantsAsShape(values: Literal[]): Shape {
  if (values.length === 0) return NEVER
  return values.length === 1 && values[0] === null ? NULL : { kind: 'literal', values }
}

function both(a: Shape, b: Shape): Shape {
  if (a.kind === 'never' || b.kind === 'never') return NEVER
  const parts = [a, b].flatMap((one) => (one.kind === 'intersection' ? one.parts : [one]))
  const shape = intersection([...new Map(parts.map((part) => [textOf(part), part])).values()])
  const constants = shape.kind === 'intersection' && constantsOf(shape)
  if (!constants) return shape
  // A named enum keeps its name.
  return parts.find((part) => constantsOf(part)?.length === constants.length) ?? constantsAsShape(constants)
}

function mergeObjects(a: ObjectShape, b: ObjectShape, converts: (shape: Shape) => boolean): Shape {
  // What one part asks of the fields that it does not list also holds for those of the other.
  const under = (other: ObjectShape) => (field: Field) => {
    const { rest, fields } = other
    const applies = rest && !isClosed(other) && fields.every(({ name }) => name !== field.name)
    return applies && !converts(field.shape) ? { ...field, shape: both(field.shape, rest) } : field
  }
  const fields = new Map<string, Field>(a.fields.map(under(b)).map((field) => [field.name, field]))
  for (const field of b.fields.map(under(a))) {
    const earlier = fields.get(field.name)
    fields.set(field.name, {
      ...field,
      notes: field.notes?.text || !earlier?.notes ? (field.notes ?? {}) : earlier.notes,
      shape: earlier ? both(earlier.shape, field.shape) : field.shape,
      required: field.required || !!earlier?.required,
    })
  }
  // A field is unlisted only if every part says so.
  const [first, second] = [a, b].filter((one) => !isClosed(one)).flatMap(({ rest }) => rest ?? [])
  const rest = isClosed(a) && isClosed(b) ? NEVER : first && second ? both(first, second) : first
  return { kind: 'object', fields: [...fields.values()], rest }
}

function limit(pick: typeof Math.min, ...limits: unknown[]): number | undefined {
  const whole = limits.filter(Number.isInteger) as number[]
  return whole.length > 0 ? pick(...whole) : undefined
}

type List = Shape & { kind: 'array' | 'tuple' }

const isList = (shape: Shape): shape is List => shape.kind === 'array' || shape.kind === 'tuple'

function mergeLists(a: List, b: List): Shape {
  if (a.kind === 'array' && b.kind === 'array')
    return {
      kind: 'array',
      item: both(a.item, b.item),
      min: limit(Math.max, a.min, b.min),
      max: limit(Math.min, a.max, b.max),
    }
  const itemOf = (list: List, at: number): Shape =>
    list.kind === 'array' ? list.item : (list.items[at] ?? list.rest)
  const tuples = [a, b].filter((list) => list.kind === 'tuple')
  const length = Math.max(...tuples.map(({ items }) => items.length))
  const [rest, ...items] = [length, ...Array(length).keys()].map((at) => both(itemOf(a, at), itemOf(b, at)))
  return { kind: 'tuple', items, rest: rest!, required: Math.max(...tuples.map(({ required }) => required)) }
}

/** Of two formats or two patterns, the later is kept. */
function mergeScalars(a: Shape, b: Shape): Shape {
  if (a.kind === 'number' && b.kind === 'number')
    return { ...b, integer: b.integer ?? a.integer, bounds: [...(a.bounds ?? []), ...(b.bounds ?? [])] }
  if (a.kind !== 'string' || b.kind !== 'string') return b
  const [min, max] = [limit(Math.max, a.min, b.min), limit(Math.min, a.max, b.max)]
  return { ...b, format: b.format ?? a.format, pattern: b.pattern ?? a.pattern, min, max }
}

export function merger({ reaches }: Pick<Conversions, 'reaches'>) {
  const merges = new WeakMap<Shape, Shape>()

  function mergeTwo(a: Shape, b: Shape): Shape {
    for (const [one, other, isFirst] of [
      [a, b, true],
      [b, a, false],
    ] as const) {
      const withOther = (part: Shape): Shape => (isFirst ? mergeTwo(part, other) : mergeTwo(other, part))
      if (one.kind === 'unknown') return other
      if (one.kind === 'reference') return withOther(one.to.shape)
      if (one.kind === 'intersection') return withOther(merged(one))
      if (one.kind === 'union') return union(one.parts.map(withOther))
    }
    if (a.kind === 'object' && b.kind === 'object') return mergeObjects(a, b, reaches)
    if (isList(a) && isList(b)) return mergeLists(a, b)
    const constants = constantsOf({ kind: 'intersection', parts: [a, b] })
    if (constants) return constantsAsShape(constants)
    if (a.kind !== b.kind) return NEVER
    // A converted value cannot also be checked as the text that it was.
    return reaches(b) ? b : reaches(a) ? a : mergeScalars(a, b)
  }

  function merged(shape: Shape): Shape {
    if (shape.kind !== 'intersection') return shape
    if (!merges.has(shape)) merges.set(shape, shape.parts.reduce(mergeTwo))
    return merges.get(shape)!
  }

  /** What a value may be at its top, with no reference, union or intersection left. */
  function formsOf(shape: Shape): Shape[] {
    if (shape.kind === 'reference') return formsOf(shape.to.shape)
    if (shape.kind === 'intersection') return formsOf(merged(shape))
    return shape.kind === 'union' ? shape.parts.flatMap(formsOf) : [shape]
  }

  const objectsOf = (shape: Shape): ObjectShape[] => formsOf(shape).filter((form) => form.kind === 'object')

  /** Without the tag that a discriminator adds to an option, where the option already says as much. */
  function withoutIdleTag(shape: Shape & { kind: 'intersection' }): Shape {
    const [option, last, ...more] = shape.parts as [Shape, Shape]
    const [field, second] = last.kind === 'object' && !last.rest && more.length === 0 ? last.fields : []
    if (!field || second || field.shape.kind !== 'literal') return shape
    const { values } = field.shape
    const isOpenObject = (form: Shape): boolean => form.kind === 'object' && !isClosed(form)
    const own = alternatives(option).every(isOpenObject) && tagsOf(objectsOf(option)).get(field.name)
    return own && own.required && own.values.every((value) => values.includes(value)) ? option : shape
  }

  return { merged, formsOf, objectsOf, withoutIdleTag }
}

export type Merger = ReturnType<typeof merger>
