// With --dates and --int64 bigint, some values differ from their form on the wire.
import { childrenOf, NEVER, NULL, union } from './shape.ts'
import type { Field, Shape } from './shape.ts'

export interface ConversionFlags {
  dates?: boolean | undefined
  bigints?: boolean | undefined
  allowBlank?: boolean | undefined
  camelKeys?: boolean | undefined
}

export type Conversion = 'date' | 'bigint' | 'bigintText' | 'wideNumber'

export type Conversions = ReturnType<typeof conversions>

export function conversions({ dates, bigints, allowBlank }: ConversionFlags) {
  function of(shape: Shape): Conversion | undefined {
    if (shape.kind === 'string' && shape.format === 'date-time') return dates ? 'date' : undefined
    if (!bigints) return undefined
    if (shape.kind === 'string') return /^u?int64$/.test(`${shape.format}`) ? 'bigintText' : undefined
    // The parser gives a bigint for any long run of digits, even where a float was meant.
    return shape.kind === 'number' && shape.integer !== 'safe'
      ? shape.integer
        ? 'bigint'
        : 'wideNumber'
      : undefined
  }

  /** Whether a value of this shape may hold a converted one, at any depth. */
  function reaches(shape: Shape, wanted: (conversion: Conversion) => boolean = () => true): boolean {
    const found = new Set(dates || bigints ? [shape] : [])
    for (const one of found) {
      const conversion = of(one)
      if (conversion && wanted(conversion)) return true
      for (const child of one.kind === 'reference' ? [one.to.shape] : childrenOf(one)) found.add(child)
    }
    return false
  }

  const preferred = (a: Shape, b: Shape): Shape =>
    b.kind === 'unknown' || (reaches(a) && !reaches(b)) ? a : b

  function mergeFields(a: Field[], b: Field[]): Field[] {
    const fields = new Map(a.map((field) => [field.name, field]))
    for (const field of b) {
      const earlier = fields.get(field.name) ?? field
      fields.set(field.name, {
        ...field,
        shape: preferred(earlier.shape, field.shape),
        required: earlier.required || field.required,
      })
    }
    return [...fields.values()]
  }

  function merge(a: Shape, b: Shape): Shape {
    for (const [one, other, isFirst] of [
      [a, b, true],
      [b, a, false],
    ] as const) {
      const withOther = (part: Shape): Shape => (isFirst ? merge(part, other) : merge(other, part))
      if (one.kind === 'reference') return withOther(one.to.shape)
      if (one.kind === 'intersection') return withOther(one.parts.reduce(merge))
      if (one.kind === 'union') return union(one.parts.map(withOther))
    }
    if (a.kind === 'object' && b.kind === 'object')
      return { kind: 'object', fields: mergeFields(a.fields, b.fields), rest: a.rest && b.rest }
    if (a.kind === 'unknown' || b.kind === 'unknown' || a.kind === b.kind) return preferred(a, b)
    return a.kind === 'literal' && a !== NULL ? a : b.kind === 'literal' && b !== NULL ? b : NEVER
  }

  return {
    of,
    reaches,
    allowBlank,
    /** Zod cannot intersect one part's `Date` with the text that another part passes through, so they become one. */
    flatten: (shape: Shape): Shape =>
      shape.kind === 'intersection' && reaches(shape) ? shape.parts.reduce(merge) : shape,
  }
}
