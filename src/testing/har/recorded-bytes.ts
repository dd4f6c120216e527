// A body's bytes, where a recording does not hold it as plain text.
import { decompressSync } from 'fflate'
import { joined } from '../../core/formats/chunks.ts'
import type { Bytes } from '../../core/values/kinds.ts'
import { InputProblem } from '../problem.ts'

const MAX_BYTES = 2 ** 28

export function fromLatin1(text: string): Bytes {
  const bytes = new Uint8Array(text.length)
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at)
  return bytes
}

function fromBase64(text: string, place: string): Bytes {
  try {
    return fromLatin1(atob(text))
  } catch {
    throw new InputProblem(`${place} is not base64, as its encoding says`)
  }
}

const isHex = (text: string): boolean => text.length % 2 === 0 && !/[^\da-f]/i.test(text)
const fromHex = (text: string): Bytes =>
  Uint8Array.from({ length: text.length / 2 }, (_, at) => parseInt(text.slice(2 * at, 2 * at + 2), 16))

/** Polly.js keeps a compressed reply as it came, in a JSON list of its chunks. */
function chunksIn(text: string): string[] | undefined {
  try {
    const list: unknown = text.startsWith('["') && JSON.parse(text)
    return Array.isArray(list) && list.every((chunk) => /^[\w+/=]*$/.test(chunk) && typeof chunk === 'string')
      ? list
      : undefined
  } catch {
    return undefined
  }
}

function decompressed(bytes: Bytes, coding: string): Bytes {
  const zlib = globalThis.process?.getBuiltinModule?.('node:zlib')
  const limit = { maxOutputLength: MAX_BYTES }
  if (coding === 'br') return new Uint8Array(zlib.brotliDecompressSync(bytes, limit))
  if (coding === 'zstd') return new Uint8Array(zlib.zstdDecompressSync(bytes, limit))
  const isGzipInNode = zlib && bytes[0] === 0x1f
  return new Uint8Array(isGzipInNode ? zlib.gunzipSync(bytes, limit) : decompressSync(bytes))
}

/** `text` is base64, or hex where `mayBeHex`. `coding` is the reply's `Content-Encoding`. */
export function recordedBytes(
  text: string,
  mayBeHex: boolean,
  coding: string | undefined,
  place: string,
): Bytes {
  const chunks = chunksIn(text)
  const pieces = (chunks ?? [text]).map((chunk) =>
    mayBeHex && isHex(chunk) ? fromHex(chunk) : fromBase64(chunk, place),
  )
  const bytes = joined(
    pieces,
    pieces.reduce((sum, { length }) => sum + length, 0),
  )
  if (!chunks || !coding || coding === 'identity') return bytes
  try {
    return coding.toLowerCase().split(/ *, */).reduceRight(decompressed, bytes)
  } catch {
    const advice = /br|zstd/.test(coding)
      ? '. Only Node can read that, so run trim on the recording first'
      : ''
    throw new InputProblem(`${place} cannot be decompressed as ${coding}${advice}`)
  }
}
