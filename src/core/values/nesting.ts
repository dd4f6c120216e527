import { fieldsOf } from './fields.ts'
import { isBinary, jsonFormOf, tagOf } from './kinds.ts'
import type { Values } from './kinds.ts'

/** What joins the items of a list in each style of a query, as it is on the wire. */
export const SEPARATORS: Record<string, string | undefined> = { comma: ',', space: '%20', pipe: '%7C' }

/** The items or the fields of a value that has some. One with `toJSON` counts as what that gives. */
export function partsOf(given: unknown): unknown[] | Values | undefined {
  // Bytes have no parts, though Node's `Buffer` has a `toJSON`.
  if (isBinary(given)) return undefined
  const value = jsonFormOf(given)
  if (Array.isArray(value)) return value
  if (tagOf(value) === 'FileList') return [...(value as FileList)]
  return typeof (value as Date | undefined)?.toJSON === 'function' ? undefined : fieldsOf(value)
}
