export type Values = Record<string, unknown>

/** A value's built-in class. Unlike `instanceof`, this also holds across frames and in jsdom. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1)
}

export function isBlob(value: unknown): value is Blob {
  return tagOf(value) === 'Blob' || tagOf(value) === 'File'
}

export function isBinary(value: unknown): value is BufferSource | Blob {
  return ArrayBuffer.isView(value) || tagOf(value) === 'ArrayBuffer' || isBlob(value)
}
