// The faker's free text and numbers are noise. These look like what a field's name suggests.
import type { JsonSchema } from 'json-schema-faker'

const FIRST_NAMES = ['Amara', 'Ben', 'Chloe', 'Diego', 'Elif', 'Farah', 'Goran', 'Hana']
const LAST_NAMES = ['Alvarez', 'Berg', 'Chen', 'Dubois', 'Eze', 'Fischer', 'Gupta', 'Haddad']
const CITIES = ['Lisbon', 'Nairobi', 'Osaka', 'Quito', 'Tallinn', 'Toronto']
const WORDS = [
  'amber',
  'bridge',
  'cedar',
  'delta',
  'field',
  'garden',
  'harbor',
  'island',
  'meadow',
  'north',
  'river',
  'signal',
]

/** A 32-bit FNV-1a hash. */
export function hash(text: string): number {
  let value = 0x811c9dc5
  for (let index = 0; index < text.length; index++)
    value = Math.imul(value ^ text.charCodeAt(index), 0x01000193)
  return (value ^ (value >>> 15)) >>> 0
}

const pick = (list: string[], seed: string): string => list[hash(seed) % list.length]!

export function sentence(seed: string, length = 6): string {
  const text = Array.from({ length }, (_, index) => pick(WORDS, `${index}${seed}`)).join(' ')
  return text[0]!.toUpperCase() + text.slice(1)
}

function textFor(name: string, format: string | undefined, seed: string): string | undefined {
  const [first, last] = [pick(FIRST_NAMES, seed), pick(LAST_NAMES, `last${seed}`)]
  const moment = new Date(Date.UTC(2024, 0) + (hash(seed) % 63_000_000) * 1000).toISOString()
  const kind = format ?? name.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase()
  if (kind.endsWith('email')) return `${first}.${last}@example.com`.toLowerCase()
  if (/(ur[il]s?|href|link|website)$/.test(kind)) return `https://example.com/${pick(WORDS, seed)}`
  if (/(date-time|_at)$/.test(kind)) return moment
  if (/(^|_)date$/.test(kind)) return moment.slice(0, 10)
  if (format) return undefined
  // Headers are text, and a schema may well turn these into numbers.
  if (/-(count|total|limit|remaining|length|pages?|after)$/.test(kind)) return `${1 + (hash(seed) % 99)}`
  if (/first_?name|user_?name|login/.test(kind)) return first
  if (/last_?name|surname/.test(kind)) return last
  if (/(name|author|owner)s?$/.test(kind)) return `${first} ${last}`
  if (kind.endsWith('city')) return pick(CITIES, seed)
  if (/(^|_)id$/.test(kind)) return hash(seed).toString(36)
  if (/description|summary|message|body|text|comment|detail/.test(kind)) return `${sentence(seed)}.`
  return /title|subject/.test(kind) ? sentence(seed, 3) : pick(WORDS, seed)
}

/** A better value for a generated one, within the schema's own bounds. `path` is a JSON pointer. */
export function plausible(value: unknown, schema: JsonSchema, path: string, seed: number): unknown {
  if (typeof schema !== 'object' || schema.enum || 'const' in schema || !schema.type) return value
  const key = `${seed}${path}`
  if (typeof value === 'string' && (schema.format || !schema.pattern)) {
    const name = path.split('/').findLast((step) => !/^\d+$/.test(step)) ?? ''
    const text = textFor(name, schema.format, key)
    return text && text.length >= (schema.minLength ?? 0) && text.length <= (schema.maxLength ?? Infinity)
      ? text
      : value
  }
  if (typeof value === 'number' && (schema.multipleOf ?? 1) === 1) {
    const small = 1 + (hash(key) % (/id$/i.test(path) ? 9999 : 99))
    const {
      minimum = -Infinity,
      maximum = Infinity,
      exclusiveMinimum = -Infinity,
      exclusiveMaximum = Infinity,
    } = schema
    return small >= minimum && small <= maximum && small > exclusiveMinimum && small < exclusiveMaximum
      ? small
      : value
  }
  return value
}
