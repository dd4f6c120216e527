import { isBlob, tagOf } from '../values/kinds.ts'
import { BINARY_TYPE } from './raw-body.ts'

export type Part = [name: string, value: string | Blob]

/**
 * A multipart body. Written by hand because `FormData` rewrites line ends in text, and loses files under jsdom.
 * A `Blob` of parts also leaves a file on disk until it is sent.
 */
export function joinParts(parts: Part[]): Blob {
  const boundary = `form-${crypto.getRandomValues(new Uint32Array(4)).join('')}`
  const quote = (name: string): string => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`
  const chunks = parts.flatMap(([name, value]) => [
    `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}`,
    isBlob(value)
      ? `; filename=${quote((value as File).name ?? 'blob')}\r\nContent-Type: ${value.type || BINARY_TYPE}`
      : '',
    '\r\n\r\n',
    value,
    '\r\n',
  ])
  return new Blob([...chunks, `--${boundary}--\r\n`], { type: `multipart/form-data; boundary=${boundary}` })
}

/** A body that is the same each time it is sent. `fetch` would give a `FormData` a new boundary each time. */
export function repeatable(body: BodyInit): BodyInit {
  if (tagOf(body) !== 'FormData') return body
  const asFetchWrites = (value: string | Blob) => (isBlob(value) ? value : value.replace(/\r\n?|\n/g, '\r\n'))
  return joinParts([...(body as FormData)].map(([name, value]) => [name, asFetchWrites(value)]))
}
