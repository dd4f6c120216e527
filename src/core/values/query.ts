import { describe } from './kinds.ts'
import type { Values } from './kinds.ts'
import { textOf } from './text.ts'

/** One value of a query or a form, encoded. */
export function encodeValue(key: string, value: unknown): string {
  const text = textOf(value)
  if (text !== undefined) return encodeURIComponent(text)
  throw new TypeError(
    `"${key}" holds ${describe(value)}; pass text, a number, a date or a list of those, or set a queryStyle() for objects`,
  )
}

/** The default style: arrays repeat the key, dates are ISO, `undefined` and `null` are skipped. */
export function serializeQuery(query: Values): string {
  let text = ''
  for (const key of Object.keys(query)) {
    const values = query[key]
    for (const value of Array.isArray(values) ? values : [values]) {
      if (value != null) text += `${text && '&'}${encodeValue(key, key)}=${encodeValue(key, value)}`
    }
  }
  return text
}
