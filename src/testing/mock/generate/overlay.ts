import { isPlain } from '../../../core/values/kinds.ts'
import type { Path } from '../../shapes/shape.ts'

export type { Path }

export const valueAt = (value: unknown, path: Path): any =>
  path.reduce((parent: any, key) => (Object.hasOwn(Object(parent), key) ? parent[key] : undefined), value)

/** A copy with another value at a path. `undefined` removes a field. */
export function withValue(whole: unknown, [key, ...rest]: Path, value: unknown): any {
  if (key === undefined) return value
  const inner = withValue(valueAt(whole, [key]), rest, value)
  if (Array.isArray(whole)) return Object.assign([...whole], { [key]: inner })
  if (whole === undefined && key === '0') return [inner]
  const copy = { ...(isPlain(whole) && whole), [key]: inner }
  if (inner === undefined) delete copy[key]
  return copy
}

/** Objects merge. A list has the items of `top`, each completed from `base`. */
export function overlay(base: unknown, top: unknown): unknown {
  if (Array.isArray(top))
    return top.map((item, index) => overlay(Array.isArray(base) ? base[index] : undefined, item))
  if (!isPlain(top)) return top
  return Object.entries(top).reduce(
    (merged, [key, value]) => withValue(merged, [key], overlay(valueAt(base, [key]), value)),
    isPlain(base) ? base : {},
  )
}

/** The paths of the values in it that hold no others. */
export function leavesOf(value: unknown, path: Path = []): Path[] {
  const entries = isPlain(value) || Array.isArray(value) ? Object.entries(value) : []
  return entries.length > 0 ? entries.flatMap(([key, item]) => leavesOf(item, [...path, key])) : [path]
}
