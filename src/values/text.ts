const HALF_A_SURROGATE_PAIR = /\p{Cs}/u

/** A value as text, or `undefined` if it has no faithful one: `NaN`, an object, half a surrogate pair. */
export function textOf(value: unknown): string | undefined {
  if (typeof value === 'string') return HALF_A_SURROGATE_PAIR.test(value) ? undefined : value
  const isScalar = typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value)
  return isScalar ? `${value}` : undefined
}

/** The UTF-8 bytes of a text, one character each, as headers and `btoa` take them. */
export function utf8AsLatin1(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('')
}
