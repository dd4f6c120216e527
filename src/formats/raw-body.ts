export const BINARY_TYPE = 'application/octet-stream'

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

/** Guards against `fetch`, which would send anything else as `[object Object]`. */
export function binaryBody(value: unknown, expected: string): BodyInit {
  if (!isBinary(value)) throw new TypeError(`the body must be ${expected}`)
  return value
}

/** Guards against Firefox, which would send a stream as the text `[object ReadableStream]`. */
export function uploadable<Body>(body: Body): Body {
  if (tagOf(body) === 'ReadableStream' && !('body' in Request.prototype)) {
    throw new TypeError(
      'this browser cannot send a stream as a body; pass bytes, a Blob or an array of items',
    )
  }
  return body
}
