export type Values = Record<string, unknown>

/** `Uint8Array<ArrayBuffer>`, written so that TypeScript before 5.7 can read it too. */
export type Bytes = ReturnType<Uint8Array['slice']>

/** A value's built-in class. Unlike `instanceof`, this also holds across frames and in jsdom. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1)
}

/** By its members, because happy-dom's has no tag. */
export function isBlob(value: unknown): value is Blob {
  const { size, slice } = Object(value) as Blob
  return typeof size === 'number' && typeof slice === 'function' && 'type' in (value as Blob)
}

export function isBinary(value: unknown): value is BufferSource | Blob {
  return ArrayBuffer.isView(value) || tagOf(value) === 'ArrayBuffer' || isBlob(value)
}

/** Whether it is an object of no class, from any realm. */
export function isPlain(value: unknown): value is Values {
  if (typeof value !== 'object' || !value) return false
  const prototype = Object.getPrototypeOf(value)
  return !prototype || !Object.getPrototypeOf(prototype)
}

/** What `toJSON` gives, for a value that has one. An invalid date stays as it is, to be refused. */
export function jsonFormOf(value: any): unknown {
  if (typeof value?.toJSON !== 'function') return value
  return value.toJSON() ?? value
}

/** Names a value's kind for a message. It never shows the content, which may be a credential. */
export function describe(value: unknown): string {
  if (value == null || typeof value === 'number') return `${value}`
  if (typeof value === 'string') return 'text with half a surrogate pair'
  if (tagOf(value) === 'Date') return 'an invalid Date'
  const name = (typeof value === 'object' && value.constructor?.name) || typeof value
  return `${/^[aeio]/i.test(name) ? 'an' : 'a'} ${name}`
}
