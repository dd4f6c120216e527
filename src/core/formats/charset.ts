// Shared, because making a decoder takes longer than reading a small reply.
import { headerOf } from '../header-of.ts'

let strictUtf8: TextDecoder | undefined

function markedEncoding([first, second]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  if (first === 0xfe && second === 0xff) return 'utf-16be'
  return first === 0xef && second === 0xbb ? 'utf-8' : undefined
}

function declaredEncoding(headers: Headers): string | undefined {
  const label = /charset="?([\w-]+)/i.exec(headerOf(headers, 'content-type') ?? '')?.[1]?.toLowerCase()
  try {
    return !label || label === 'utf-8' ? label : new TextDecoder(label).encoding
  } catch {
    // An unknown label is only a wrong content type, which is no error.
    return undefined
  }
}

/** A byte-order mark wins, then the declared charset, then UTF-8. */
export function encodingOf(bytes: Uint8Array, headers: Headers): string {
  return markedEncoding(bytes) ?? declaredEncoding(headers) ?? 'utf-8'
}

function decodeExactly(bytes: Uint8Array, encoding: string): string | undefined {
  strictUtf8 ??= new TextDecoder('utf-8', { fatal: true })
  try {
    return (encoding === 'utf-8' ? strictUtf8 : new TextDecoder(encoding, { fatal: true })).decode(bytes)
  } catch {
    return undefined
  }
}

export function decodeText(bytes: Uint8Array, headers: Headers): string {
  return new TextDecoder(encodingOf(bytes, headers)).decode(bytes)
}

/** As `decodeText`, but bytes that fit no reading throw, and never become replacement characters. */
export function decodeJsonText(bytes: Uint8Array, headers: Headers): string {
  const encoding = encodingOf(bytes, headers)
  // Many servers label UTF-8 JSON as Latin-1. Real Latin-1 is almost never valid UTF-8.
  const mislabelled = encoding === 'windows-1252' ? decodeExactly(bytes, 'utf-8') : undefined
  const text = mislabelled ?? decodeExactly(bytes, encoding)
  if (text === undefined) throw new TypeError(`the body is not valid ${encoding}`)
  return text
}
