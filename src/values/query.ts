import type { Values } from './kinds.ts'
import { textOf } from './text.ts'

/** The default style: arrays repeat the key, dates are ISO, `undefined` and `null` are skipped. */
export function serializeQuery(query: Values): string {
  const pairs = []
  for (const [key, values] of Object.entries(query)) {
    for (const value of Array.isArray(values) ? values : [values]) {
      if (value == null) continue
      const text = textOf(value instanceof Date ? value.toJSON() : value)
      if (text == null) throw new TypeError(`"${key}" is invalid, or is nested and needs queryStyle()`)
      pairs.push(`${encodeURIComponent(key)}=${encodeURIComponent(text)}`)
    }
  }
  return pairs.join('&')
}
