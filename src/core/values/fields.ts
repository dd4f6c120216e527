import { describe, isBlob, isPlain, jsonFormOf, tagOf } from './kinds.ts'
import type { Values } from './kinds.ts'

/** What an object's classes declare, `constructor` aside. */
export function membersOf(value: object): [name: string, descriptor: PropertyDescriptor][] {
  if (isPlain(value)) return []
  const prototype = Object.getPrototypeOf(value)
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype))
  return [...own.filter(([name]) => name !== 'constructor'), ...membersOf(prototype)]
}

/** An object's fields, a class's getters among them. `undefined` if its content is not in fields, as in a `Map`. */
export function fieldsOf(value: unknown): Values | undefined {
  if (isPlain(value)) return value
  if (tagOf(value) !== 'Object' || isBlob(value) || Symbol.iterator in (value as object)) return undefined
  const members = membersOf(value as object)
  const inherited = members.filter(([, { get, enumerable }]) => get ?? enumerable).map(([name]) => name)
  const names = [...Object.keys(value as object), ...inherited]
  if (names.length > 0 || members.length === 0) {
    return Object.fromEntries(names.map((name) => [name, (value as Values)[name]]))
  }
  const shown = jsonFormOf(value)
  return isPlain(shown) ? shown : undefined
}

export function requireFields(value: unknown, subject: string): Values {
  const fields = fieldsOf(value)
  if (fields) return fields
  const kind = typeof value === 'object' ? describe(value) : `a ${typeof value}`
  throw new TypeError(`${subject} is ${kind}, and must be an object of fields`)
}

/** A copy that later changes do not reach. Instances of classes other than `Date` are kept as they are. */
export function snapshot(value: unknown, parents: unknown[] = []): unknown {
  if (typeof value !== 'object' || parents.includes(value)) return value
  if (value?.constructor === Date) return new Date(value as Date)
  if (!Array.isArray(value) && !isPlain(value)) return value
  const copy = (Array.isArray(value) ? [...value] : { ...value }) as Values
  for (const key in copy)
    if (typeof copy[key] === 'object') copy[key] = snapshot(copy[key], [...parents, value])
  return copy
}
