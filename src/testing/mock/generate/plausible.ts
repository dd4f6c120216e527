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

export const simulatedError = (status: number): string => `Simulated error ${status}`

const snakeCase = (name: string): string => name.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase()

const PICTURE =
  /(^|_)(image|img|avatar|photo|picture|thumbnail|logo|icon(?=_))s?(_(ur[il]s?|src|href|link))?$/
const ERROR_TEXT = /^$|(^|_)(title|message|msg|detail|description|reason|error)s?$/

/** A square of one colour, which loads with no network. */
function picture(seed: string): string {
  const square = `<rect width="96" height="96" fill="hsl(${hash(seed) % 360},45%,60%)"/>`
  return `data:image/svg+xml;base64,${btoa(`<svg xmlns="http://www.w3.org/2000/svg" width="96" height="96">${square}</svg>`)}`
}

function unsignedToken(seed: string): string {
  const parts = ['{"alg":"HS256","typ":"JWT"}', `{"sub":"${hash(seed)}"}`, 'unsigned']
  return parts.map((part) => btoa(part).replaceAll('=', '')).join('.')
}

function textFor(name: string, format: string | undefined, seed: string): string | undefined {
  const [first, last] = [pick(FIRST_NAMES, seed), pick(LAST_NAMES, `last${seed}`)]
  const moment = new Date(Date.UTC(2024, 0) + (hash(seed) % 63_000_000) * 1000).toISOString()
  const kind = format ?? name
  if (kind.endsWith('email')) return `${first}.${last}@example.com`.toLowerCase()
  if (/(ur[il]s?|href|link|website)$/.test(kind)) return `https://example.com/${pick(WORDS, seed)}`
  if (/(date-time|_at)$/.test(kind)) return moment
  if (/(^|_)date$/.test(kind)) return moment.slice(0, 10)
  if (format === 'jwt') return unsignedToken(seed)
  if (format === 'emoji') return pick(['🌲', '🌊', '🌉'], seed)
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

type Node = Record<string, any>

/** A value that suits a field's name, if one fits its schema's bounds. `path` is a JSON pointer. */
export function plausible(
  schema: Node,
  path: string,
  seed: number,
  errorStatus?: number,
): string | number | undefined {
  const key = `${seed}${path}`
  const names = path
    .split('/')
    .filter((step) => !/^\d+$/.test(step))
    .map(snakeCase)
  const name = names.at(-1) ?? ''
  if (schema.type === 'string') {
    // Zod gives a time that may lack its offset no format, but only a pattern.
    const format = schema.format ?? (/T\(\?:/.test(schema.pattern) ? 'date-time' : undefined)
    const isPicture = PICTURE.test(/^(url|src)$/.test(name) ? names.slice(-2).join('_') : name)
    return [
      errorStatus && !format && ERROR_TEXT.test(name) ? simulatedError(errorStatus) : undefined,
      isPicture && /^ur[il]/.test(format ?? 'uri') ? picture(key) : undefined,
      textFor(name, format, key),
    ].find((text) => text && fitsText(schema, text))
  }
  return [
    /^(http_)?status(_?code)?$/.test(name) ? errorStatus : undefined,
    1 + (hash(key) % (/id$/i.test(path) ? 9999 : 99)),
  ].find((number) => number && fitsWholeNumber(schema, number))
}

export function fitsText({ pattern, minLength = 0, maxLength = Infinity }: Node, text: string): boolean {
  return text.length >= minLength && text.length <= maxLength && (!pattern || matches(pattern, text))
}

export function fitsWholeNumber(schema: Node, number: number): boolean {
  if (!/^(number|integer)$/.test(schema.type) || (schema.multipleOf ?? 1) !== 1) return false
  const {
    minimum = -Infinity,
    maximum = Infinity,
    exclusiveMinimum = -Infinity,
    exclusiveMaximum = Infinity,
  } = schema
  return number >= minimum && number <= maximum && number > exclusiveMinimum && number < exclusiveMaximum
}

export function matches(pattern: string, text: string): boolean {
  try {
    return new RegExp(pattern, /\\p{/.test(pattern) ? 'u' : '').test(text)
  } catch {
    return false
  }
}
