import { choicesOf } from '../../../core/formats/json-schema.ts'
import type { Warn } from '../../../testing/problem.ts'
import type { Json } from '../read/json.ts'
import { readPattern } from './pattern.ts'
import type { Literal, Shape } from './shape.ts'

function compile(pattern: unknown, warn: Warn): RegExp | undefined {
  if (typeof pattern !== 'string') return undefined
  const read = readPattern(pattern)
  if (!read) warn(`the pattern ${pattern} is not a JavaScript expression, and is not checked`)
  return read?.pattern
}

export function stringShape({ format, pattern, minLength, maxLength }: Json, warn: Warn): Shape {
  return { kind: 'string', format, pattern: compile(pattern, warn), min: minLength, max: maxLength }
}

export function numberShape(schema: Json, isInteger: boolean): Shape {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf, format } = schema
  // In OpenAPI 3.0 the exclusive keywords are flags, and in 3.1 they are limits.
  const bounds: [string, number][] = [
    [exclusiveMinimum === true ? 'gt' : 'min', minimum],
    [exclusiveMaximum === true ? 'lt' : 'max', maximum],
    ['gt', exclusiveMinimum],
    ['lt', exclusiveMaximum],
    ['multipleOf', multipleOf || undefined],
  ]
  const integer = isInteger ? (/int64/.test(format) ? 'any' : 'safe') : undefined
  return { kind: 'number', integer, bounds: bounds.filter(([, limit]) => Number.isFinite(limit)) }
}

/** The shape of `enum` or `const`, if there is one that a type can say. */
export function literalShape(schema: Json, types: unknown[], warn: Warn): Shape | undefined {
  const given: unknown = choicesOf(schema)
  if (!Array.isArray(given) || given.length === 0) return undefined
  if (
    !given.every(
      (value) => value === null || ['string', 'boolean'].includes(typeof value) || Number.isFinite(value),
    )
  ) {
    warn('an enum of objects or arrays is not supported, so its type is wider')
    return undefined
  }
  // YAML reads an unquoted 1 or true as a number or a boolean, even under `type: string`.
  const isText = types.length > 0 && types.every((type) => type === 'string' || type === 'null')
  const isNumeric = types.length > 0 && types.every((type) => /^(integer|number|null)$/.test(`${type}`))
  const isQuotedNumber = (value: Literal): boolean => isNumeric && `${Number(value)}` === value
  const values = given.map((value: Literal) =>
    isText && value !== null ? `${value}` : isQuotedNumber(value) ? Number(value) : value,
  )
  if (isNumeric && values.some((value) => typeof value === 'string'))
    warn(
      "an enum of numbers lists text, which is sent as text. If that is wrong, mend it in a config's patch()",
    )
  return { kind: 'literal', values: [...new Set(values)] }
}
