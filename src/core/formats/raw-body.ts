import { isBinary, tagOf } from '../values/kinds.ts'

export const BINARY_TYPE = 'application/octet-stream'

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
