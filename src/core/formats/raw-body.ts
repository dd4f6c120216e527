import type { Awaitable } from '../awaitable.ts'
import { isBinary, isBlob, tagOf } from '../values/kinds.ts'
import type { Bytes } from '../values/kinds.ts'

export const BINARY_TYPE = 'application/octet-stream'

/** Bytes with a content type. Unlike a `Blob`, they show in a browser's network panel and in recordings. */
export const labelled = (bytes: Bytes, type: string): Bytes => Object.assign(bytes, { type })

export const labelOf = (body: BodyInit): string | undefined =>
  (ArrayBuffer.isView(body) && (body as { type?: string }).type) || undefined

/** Under jsdom, `fetch` is Node's. It takes a `Blob` of jsdom's for the text `[object Blob]`, or on Node 20 throws. */
export function takesBlobs(): boolean {
  try {
    return !new Response(new Blob()).headers.get('content-type')
  } catch {
    return false
  }
}

export async function bytesOf(blob: Blob): Promise<Bytes> {
  if (blob.arrayBuffer) return new Uint8Array(await blob.arrayBuffer())
  // Older versions of jsdom have only this way.
  const reader = new FileReader()
  await new Promise((resolve) => {
    reader.addEventListener('loadend', resolve)
    reader.readAsArrayBuffer(blob)
  })
  if (reader.error) throw reader.error
  return new Uint8Array(reader.result as ArrayBuffer)
}

/** Guards against `fetch`, which would send anything else as `[object Object]`. */
export function binaryBody(value: unknown, expected: string): Awaitable<BodyInit> {
  if (!isBinary(value)) throw new TypeError(`the body must be ${expected}`)
  const isForeign = isBlob(value) && !value.stream && !takesBlobs()
  return isForeign ? bytesOf(value).then((bytes) => labelled(bytes, value.type)) : value
}

/** Bytes as the `Blob` or `File` that `make` gives. */
export function asBlob<Made extends Blob>(make: () => Made): Made {
  try {
    return make()
  } catch (cause) {
    throw new TypeError('this platform cannot make a Blob from bytes, as on React Native; use bytes()', {
      cause,
    })
  }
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
