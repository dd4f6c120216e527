// A tag is a field that may hold only a few constants. It can tell the options of a union apart.
import type { Literal, Shape } from './shape.ts'

export interface Tag {
  values: Literal[]
  required: boolean
}

const BOUNDS: Record<string, (value: number, limit: number) => boolean> = {
  min: (value, limit) => value >= limit,
  max: (value, limit) => value <= limit,
  gt: (value, limit) => value > limit,
  lt: (value, limit) => value < limit,
}

/** A constant that the spec lists is taken to be in its format, and a multiple of its step. */
function admits(shape: Shape, value: Literal): boolean {
  switch (shape.kind) {
    case 'reference':
      return admits(shape.to.shape, value)
    case 'union':
      return shape.parts.some((part) => admits(part, value))
    case 'intersection':
      return shape.parts.every((part) => admits(part, value))
    case 'literal':
      return shape.values.includes(value)
    case 'string': {
      const { pattern, min, max } = shape
      const { length } = [...`${value}`]
      const isCut =
        (Number.isInteger(min) && length < Number(min)) || (Number.isInteger(max) && length > Number(max))
      return typeof value === 'string' && !isCut && pattern?.test(value) !== false
    }
    case 'number':
      return (
        typeof value === 'number' &&
        (!shape.integer || Number.isInteger(value)) &&
        (shape.bounds ?? []).every(([check, limit]) => BOUNDS[check]?.(value, limit) !== false)
      )
    default:
      return shape.kind === 'unknown' || (shape.kind === 'boolean' && typeof value === 'boolean')
  }
}

/** All the values of a shape, if they are constants. */
export function constantsOf(shape: Shape): Literal[] | undefined {
  if (shape.kind === 'literal') return shape.values
  if (shape.kind === 'reference') return constantsOf(shape.to.shape)
  if (!('parts' in shape)) return undefined
  const lists = shape.parts.map(constantsOf)
  if (shape.kind === 'intersection') return lists.find(Boolean)?.filter((value) => admits(shape, value))
  return lists.includes(undefined) ? undefined : [...new Set(lists.flatMap((list) => list!))]
}

/** The tags that every one of these objects has. */
export function tagsOf(objects: (Shape & { kind: 'object' })[]): Map<string, Tag> {
  const tags = new Map<string, Tag>()
  // A value inherits `constructor` and its like.
  for (const { name } of objects[0]?.fields.filter((field) => !(field.name in {})) ?? []) {
    const fields = objects.map((object) => object.fields.find((field) => field.name === name))
    const lists = fields.map((field) => field && constantsOf(field.shape))
    if (lists.some((list) => !list?.length)) continue
    tags.set(name, {
      values: [...new Set(lists.flatMap((list) => list!))],
      required: fields.every((field) => field!.required),
    })
  }
  return tags
}

/** Whether no value can have both sets of tags. */
export const areApart = (a: Map<string, Tag>, b: Map<string, Tag>): boolean =>
  [...a].some(([name, { values, required }]) => {
    const other = b.get(name)
    return other && (required || other.required) && !values.some((value) => other.values.includes(value))
  })
