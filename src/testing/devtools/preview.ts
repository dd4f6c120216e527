import { isBinary, isBlob, tagOf } from '../../core/values/kinds.ts'

function shown(_: string, value: any): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`
  if (isBinary(value))
    return `(${(value as File).name ?? tagOf(value)}, ${isBlob(value) ? value.size : value.byteLength} bytes)`
  const tag = tagOf(value)
  if (tag === 'FormData' || tag === 'URLSearchParams') return Object.fromEntries(value)
  return /Stream|Generator|Map|Set/.test(tag) ? `(${tag})` : value
}

/** Any value as JSON. It reads no stream, and never throws. */
export function preview(value: unknown): string {
  try {
    return JSON.stringify(value, shown) ?? ''
  } catch {
    return '"(It has no JSON form.)"'
  }
}
