// What a recording holds in place of its credentials. Equal values get equal stand-ins, so a token that one reply
// gives still matches the request that sends it back. A stand-in is a serial number, and no digest.
import { JWT } from '../../core/masking/credentials.ts'
import { secrecyOf } from '../../core/masking/names.ts'

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i
const MASKED_UUID = '0defaced-0000-4000-8000-'
const YEAR_2100 = 4_102_444_800
const START = 6

/** From the one that says least to those that a strict schema may need. */
const STYLES = ['plain', 'shaped', 'prefixed'] as const

const base64Url = (value: object): string => btoa(JSON.stringify(value)).replaceAll('=', '')

/** As long as the value, with letters for letters and digits for digits. The last four count in base 6. */
function shaped(value: string, serial: number): string {
  if (UUID.test(value)) return MASKED_UUID + `${serial}`.padStart(12, '0')
  const digits = Array.from(serial.toString(6).padStart(4, '0'), Number)
  const swap = (character: string): string => {
    const alphabet = /\d/.test(character) ? '012345' : /[A-Z]/.test(character) ? 'ABCDEF' : 'abcdef'
    return /[^ -~]|[a-z\d]/i.test(character) ? alphabet[digits.pop() ?? 0]! : character
  }
  return value.split('').toReversed().map(swap).toReversed().join('')
}

function standInFor(value: string, serial: number, style: (typeof STYLES)[number]): string {
  // An app may decode its token, to see whether it has expired.
  if (value.match(JWT)?.[0] === value)
    return `${base64Url({ alg: 'HS256', typ: 'JWT' })}.${base64Url({ sub: 'masked', exp: YEAR_2100 })}.masked-${serial}`
  if (style === 'plain') return `masked-${serial}`
  const prefix = (style === 'prefixed' && /^([a-z]{1,8}[_-]){1,2}(?=.{8})/.exec(value)?.[0]) || ''
  return prefix + shaped(value.slice(prefix.length), serial)
}

/** Whether text is a stand-in, or holds one. A shaped one looks like a padded id, so its field's name must agree. */
export function hasStandIn(text: string, names: string[] = []): boolean {
  const isShaped = /^[a-z]{0,16}?[aA0]{4,}[a-fA-F0-5]{4}$/.test(text.replace(/[\W_]/g, ''))
  return (
    /masked-\d/.test(text) ||
    text.includes(MASKED_UUID) ||
    (isShaped && names.some((name) => secrecyOf(name) === 'surely'))
  )
}

export type StandIns = ReturnType<typeof standIns>

/** Names for which a user overrules the guess, in lower case. */
export interface Overrules {
  keep?: Set<string>
  mask?: Set<string>
}

export function standIns(overrules: Overrules = {}) {
  const known = new Map<string, { serial: number; style: number }>()
  /** The spellings of the values that are also looked for under no name. */
  const sought = new Map<string, { value: string; spell(text: string): string }>()
  /** Their lengths, longest first, by their first characters. */
  const lengths = new Map<string, number[]>()
  /** The values under names that are to be kept. */
  const spared = new Set<string>()
  /** How often each name has been masked. */
  const counts = new Map<string, number>()

  function of(value: string): string {
    if (/masked-\d+$/.test(value)) return value
    if (!known.has(value)) known.set(value, { serial: known.size + 1, style: 0 })
    const { serial, style } = known.get(value)!
    return standInFor(value, serial, STYLES[style]!)
  }

  /** Has `scrub` replace a value wherever it appears. A short word or a number could be anything, and is not sought. */
  function seek(value: string): void {
    if (sought.has(value) || value.length < START || /^([a-z]{0,10}|[\d.]+|masked-\d+)$|\p{Cs}/u.test(value))
      return
    const inJson = (text: string): string => JSON.stringify(text).slice(1, -1)
    const inForm = (text: string): string => `${new URLSearchParams({ v: text })}`.slice(2)
    for (const spell of [
      (text: string) => inJson(text).replaceAll('/', '\\/'),
      inForm,
      encodeURIComponent,
      inJson,
      String,
    ]) {
      const start = spell(value).slice(0, START)
      const all = new Set(lengths.get(start)).add(spell(value).length)
      lengths.set(
        start,
        [...all].toSorted((a, b) => b - a),
      )
      sought.set(spell(value), { value, spell })
    }
  }

  /** Replaces what is sought, and any JWT. `hide` gives the stand-in. */
  function scrub(text: string, hide = of): string {
    let done = 0
    let result = ''
    for (let at = 0; sought.size > 0 && at + START <= text.length; at++) {
      const found = lengths
        .get(text.slice(at, at + START))
        ?.map((length) => text.slice(at, at + length))
        .find((one) => sought.has(one))
      // A field's name stays, even if somebody chose it as a password.
      if (!found || (text.startsWith('":', at + found.length) && /^[a-z_]+$/i.test(found))) continue
      const { value, spell } = sought.get(found)!
      if (spared.has(value)) continue
      result += text.slice(done, at) + spell(hide(value))
      done = at + found.length
      at = done - 1
    }
    return (result + text.slice(done)).replace(JWT, (token) => (spared.has(token) ? token : hide(token)))
  }

  /** Makes these values' stand-ins more like them. False if none can be. */
  function liken(values: Iterable<string>): boolean {
    const open = [...values]
      .flatMap((value) => known.get(value) ?? [])
      .filter(({ style }) => style < STYLES.length - 1)
    for (const entry of open) entry.style++
    return open.length > 0
  }

  /** The value that a plain stand-in took the place of. */
  const behind = (standIn: string): string | undefined =>
    [...known.keys()][Number(standIn.split('-').at(-1)) - 1]

  return {
    of,
    seek,
    scrub,
    liken,
    behind,
    overrules,
    spared,
    counts,
    knows: (value: string) => known.has(value),
  }
}
