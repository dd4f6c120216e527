import { tagOf } from '../values/kinds.ts'

const numbers = new WeakMap<object, number>()
let count = 0

/** Stands for an object or a function in a key, so that only that very one is equal. */
export function byIdentity(value: unknown): unknown {
  if (value !== Object(value)) return `${typeof value} ${String(value)}`
  if (!numbers.has(value as object)) numbers.set(value as object, ++count)
  return numbers.get(value as object)
}

function comparable(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(comparable)
  const isPlain = tagOf(value) === 'Object' && Object.getPrototypeOf(value) === Object.prototype
  if (!isPlain) return byIdentity(value)
  const entries = Object.entries(value as object).toSorted(([a], [b]) => (a < b ? -1 : 1))
  return { entries: comparable(entries) }
}

/** Text that is equal for equal settings. Plain objects and arrays count by their content. */
export function keyOf(...settings: unknown[]): string {
  return JSON.stringify(comparable(settings))
}
