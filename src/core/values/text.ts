import { jsonFormOf } from './kinds.ts'

const HALF_A_SURROGATE_PAIR = /\p{Cs}/u

/** A value as text, by its `toJSON` if it has one. `undefined` if it has no faithful text, as with `NaN`. */
export function textOf(given: unknown): string | undefined {
  const value = typeof given === 'object' ? jsonFormOf(given) : given
  if (typeof value === 'string') return HALF_A_SURROGATE_PAIR.test(value) ? undefined : value
  const isScalar = typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value)
  return isScalar ? `${value}` : undefined
}

/** The UTF-8 bytes of a text, one character each, as headers and `btoa` take them. */
export function utf8AsLatin1(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('')
}

/** Whether text is an integer with more digits than a number can hold. */
export const isLongInteger = (text: string): boolean =>
  /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text))
