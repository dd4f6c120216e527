// JSON that also holds a bigint and a Date, since records may. Files are stored as base64.
import type { Bytes } from '../../../../../core/values/kinds.ts'

const TAG = '~request-group'

export function toText(value: unknown): string {
  return JSON.stringify(value, function tagged(this: any, key, written) {
    const own = this[key]
    if (typeof own === 'bigint') return { [TAG]: 'bigint', text: `${own}` }
    return own instanceof Date ? { [TAG]: 'date', text: written } : written
  })
}

export function fromText(text: string): any {
  return JSON.parse(text, (_, value) => {
    if (value?.[TAG] === 'bigint') return BigInt(value.text)
    return value?.[TAG] === 'date' ? new Date(value.text) : value
  })
}

export function toBase64(bytes: Uint8Array): string {
  let text = ''
  // In pieces, since a call can take only so many arguments.
  for (let at = 0; at < bytes.length; at += 2 ** 14)
    text += String.fromCharCode(...bytes.subarray(at, at + 2 ** 14))
  return btoa(text)
}

export const fromBase64 = (text: string): Bytes => Uint8Array.from(atob(text), (one) => one.charCodeAt(0))
