import { andThen, isPromise } from '../awaitable.ts'
import type { Awaitable } from '../awaitable.ts'
import { isBlob, tagOf } from '../values/kinds.ts'
import { BINARY_TYPE } from './raw-body.ts'

/** A part with no `type` is plain text, or a file of its own type. */
export type Part = [name: string, value: string | Blob, type?: string | undefined]

/** jsdom and happy-dom would write a `Blob` that is not their own as text. */
function joinable(blob: Blob): Awaitable<BlobPart> {
  return new Blob([blob.slice(0, 0)]).size === 0
    ? blob
    : blob.arrayBuffer().then((buffer) => new Uint8Array(buffer))
}

/**
 * A multipart body. Written by hand because `FormData` rewrites line ends in text, and loses files under jsdom.
 * A `Blob` of parts also leaves a file on disk until it is sent.
 */
export function joinParts(parts: Part[]): Awaitable<Blob> {
  const boundary = `form-${crypto.getRandomValues(new Uint32Array(4)).join('')}`
  const quote = (name: string): string => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`
  const chunks = parts.flatMap(([name, value, given]) => {
    const isFile = isBlob(value)
    const type = given ?? (isFile && (value.type || BINARY_TYPE))
    return [
      `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}`,
      isFile ? `; filename=${quote((value as File).name ?? 'blob')}` : '',
      type ? `\r\nContent-Type: ${type}\r\n\r\n` : '\r\n\r\n',
      isFile ? joinable(value) : value,
      '\r\n',
    ]
  })
  return andThen(
    chunks.some(isPromise) ? Promise.all(chunks) : (chunks as BlobPart[]),
    (ready) =>
      new Blob([...ready, `--${boundary}--\r\n`], { type: `multipart/form-data; boundary=${boundary}` }),
  )
}

/** A body that is the same each time it is sent. `fetch` would give a `FormData` a new boundary each time. */
export function repeatable(body: BodyInit): Awaitable<BodyInit> {
  if (tagOf(body) !== 'FormData') return body
  const asFetchWrites = (value: string | Blob) => (isBlob(value) ? value : value.replace(/\r\n?|\n/g, '\r\n'))
  return joinParts([...(body as FormData)].map(([name, value]) => [name, asFetchWrites(value)]))
}
