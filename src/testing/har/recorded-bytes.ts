// A body's bytes, where a recording does not hold it as plain text.
import { decompressSync } from 'fflate'
import { kindOfType } from '../../core/formats/auto.ts'
import { joined } from '../../core/formats/chunks.ts'
import type { Bytes } from '../../core/values/kinds.ts'
import { InputProblem } from '../problem.ts'

/** The `Content-Encoding` and `Content-Type` that were recorded with a body. */
interface Labels {
  coding: string | undefined
  type: string | undefined
}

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

const isGzip = (bytes: Bytes): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b
const hasZlibHeader = ([first = 0, second = 0]: Bytes): boolean =>
  first % 16 === 8 && (first * 256 + second) % 31 === 0
const nodeZlib = () => globalThis.process?.getBuiltinModule?.('node:zlib')

function decompressed(bytes: Bytes, coding: string): Bytes {
  const zlib = nodeZlib()
  const limit = { maxOutputLength: MAX_BYTES }
  if (coding === 'identity') return bytes
  if (coding === 'br') return new Uint8Array(zlib.brotliDecompressSync(bytes, limit))
  if (coding === 'zstd') return new Uint8Array(zlib.zstdDecompressSync(bytes, limit))
  const hasHeader = isGzip(bytes) || hasZlibHeader(bytes)
  if (!hasHeader && coding !== 'deflate') throw new TypeError(`not ${coding}`)
  if (!zlib) return new Uint8Array(decompressSync(bytes))
  return new Uint8Array(hasHeader ? zlib.unzipSync(bytes, limit) : zlib.inflateRawSync(bytes, limit))
}

/** Brotli and raw deflate have no signature, and would make nonsense of some short texts. */
const isText = (bytes: Bytes): boolean => !/[^\t\n\r -\uFFFC]/.test(new TextDecoder().decode(bytes))

/** HAR says that a body is recorded decoded, under the header that it came with. Some proxies leave it compressed. */
function decoded(bytes: Bytes, labels: Labels, isAsSent: boolean, place: string): Bytes {
  const type = labels.type ?? ''
  const isJson = kindOfType(type) === 'json'
  const coding = labels.coding?.toLowerCase() ?? (isJson && isGzip(bytes) && 'gzip')
  if (!coding || (!isAsSent && (/gzip/i.test(type) || isText(bytes)))) return bytes
  try {
    const result = coding.trim().split(/ *, */).reduceRight(decompressed, bytes)
    return result.length > 0 || isAsSent ? result : bytes
  } catch {
    const needsNode = /br|zstd/.test(coding) && !nodeZlib()
    if (!isAsSent && !isGzip(bytes) && !(needsNode && isJson)) return bytes
    const advice = needsNode ? '. Only Node can read that, so run trim on the recording first' : ''
    throw new InputProblem(`${place} cannot be decompressed as ${coding}${advice}`)
  }
}

/** `text` is base64, or hex where `mayBeHex`. */
export function recordedBytes(text: string, mayBeHex: boolean, labels: Labels, place: string): Bytes {
  const chunks = chunksIn(text)
  const pieces = (chunks ?? [text]).map((chunk) =>
    mayBeHex && isHex(chunk) ? fromHex(chunk) : fromBase64(chunk, place),
  )
  const bytes = joined(
    pieces,
    pieces.reduce((sum, { length }) => sum + length, 0),
  )
  return decoded(bytes, labels, !!chunks, place)
}
