// The faker's free text and numbers are noise. These look like what a field's name suggests.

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
  if (/currency(_code)?$/.test(kind)) return pick(['EUR', 'JPY', 'USD'], seed)
  if (/country(_code)?$/.test(kind)) return pick(['JP', 'KE', 'PT'], seed)
  if (/(language|locale)$/.test(kind)) return pick(['en', 'ja', 'pt'], seed)
  if (/phone(_number)?$/.test(kind)) return `+1202555${`01${hash(seed) % 100}`.padEnd(4, '0')}`
  if (kind.endsWith('city')) return pick(CITIES, seed)
  if (/(^|_)id$/.test(kind)) return hash(seed).toString(36)
  if (/description|summary|message|body|text|comment|detail/.test(kind)) return `${sentence(seed)}.`
  return /title|subject/.test(kind) ? sentence(seed, 3) : pick(WORDS, seed)
}

/** A value that suits a field's name, if one fits its schema's bounds. `path` is a JSON pointer. */
export function plausible(
  schema: Record<string, any>,
  path: string,
  seed: number,
): string | number | undefined {
  const key = `${seed}${path}`
  if (schema.type === 'string') {
    const name = path.split('/').findLast((step) => !/^\d+$/.test(step)) ?? ''
    const { format, pattern, minLength = 0, maxLength = Infinity } = schema
    // Zod gives a time that may lack its offset no format, but only a pattern.
    const text = textFor(name, format ?? (/T\(\?:/.test(pattern) ? 'date-time' : undefined), key)
    const fits =
      text && text.length >= minLength && text.length <= maxLength && (!pattern || matches(pattern, text))
    return fits ? text : undefined
  }
  if (!/^(number|integer)$/.test(schema.type) || (schema.multipleOf ?? 1) !== 1) return undefined
  const small = 1 + (hash(key) % (/id$/i.test(path) ? 9999 : 99))
  const {
    minimum = -Infinity,
    maximum = Infinity,
    exclusiveMinimum = -Infinity,
    exclusiveMaximum = Infinity,
  } = schema
  return small >= minimum && small <= maximum && small > exclusiveMinimum && small < exclusiveMaximum
    ? small
    : undefined
}

function matches(pattern: string, text: string): boolean {
  try {
    return new RegExp(pattern, /\\p{/.test(pattern) ? 'u' : '').test(text)
  } catch {
    return false
  }
}
