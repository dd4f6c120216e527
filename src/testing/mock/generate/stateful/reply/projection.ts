// A stored value as one schema shows it: only the fields that it lists, and each scalar in its type.
import { isPlain, jsonFormOf } from '../../../../../core/values/kinds.ts'
import type { Values } from '../../../../../core/values/kinds.ts'
import { isLongInteger } from '../../../../../core/values/text.ts'
import type { Shape } from '../../../../shapes/shape.ts'

/** A path and a form have only text, and two classes may give one id two types. Nothing is converted that would change. */
export function inTypeOf(shape: Shape, given: unknown): unknown {
  const value = given instanceof Date ? jsonFormOf(given) : given
  const takesNumber = shape.mayBe('integer', 'number')
  if (typeof value === 'number' || typeof value === 'bigint')
    return !takesNumber && shape.mayBe('string') ? `${value}` : value
  if (typeof value !== 'string' || shape.mayBe('string')) return value
  if (takesNumber && isLongInteger(value)) return BigInt(value)
  if (takesNumber && `${Number(value)}` === value) return Number(value)
  return shape.mayBe('boolean') && /^(true|false)$/.test(value) ? value === 'true' : value
}

/** `null` clears a field, which an optional one that cannot be `null` shows by being absent. */
const isCleared = (shape: Shape, name: string, value: unknown): boolean =>
  value === undefined ||
  (value === null &&
    !shape.requires(name) &&
    !shape.at([name]).mayBe('null') &&
    shape.at([name]).facts.some(({ type }) => type))

export function projected(shape: Shape, value: unknown): any {
  if (shape.facts.length === 0) return value
  if (Array.isArray(value)) {
    const { item } = shape
    return value.map((one) => projected(item, one))
  }
  if (!isPlain(value)) return inTypeOf(shape, value)
  const own = shape.narrowedTo(value)
  const { names, isLoose } = own
  return Object.fromEntries(
    Object.entries(value)
      .filter(([name, field]) => (isLoose || names.includes(name)) && !isCleared(own, name, field))
      .map(([name, field]) => [name, projected(own.at([name]), field)]),
  )
}

/**
 * Without the fields that only other replies list. An imported schema takes any field, so it would show a user's email
 * as part of a public profile.
 */
export function withoutOthers({ names }: Shape, item: Values, listed: string[]): Values {
  const isOwn = ([name]: [string, unknown]): boolean => names.includes(name) || !listed.includes(name)
  return names.length === 0 ? item : Object.fromEntries(Object.entries(item).filter(isOwn))
}

/** The value, with the fields that it lacks and the schema requires taken from `generated`. */
export function withRequired(shape: Shape, value: unknown, generated: any): any {
  if (Array.isArray(value))
    return value.map((one, index) => withRequired(shape.item, one, generated?.[index] ?? generated?.[0]))
  if (!isPlain(value) || !isPlain(generated)) return value
  const own = shape.narrowedTo(value)
  const lacking = Object.entries(generated).filter(
    ([name]) => value[name] === undefined && own.requires(name),
  )
  const kept = Object.entries(value).map(([name, field]) => [
    name,
    withRequired(own.at([name]), field, generated[name]),
  ])
  return Object.fromEntries([...kept, ...lacking]) as Values
}
