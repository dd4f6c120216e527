// A multipart body. `FormData` writes it wherever that sends the parts unchanged.
import type { Awaitable } from '../awaitable.ts'
import { isBlob, tagOf } from '../values/kinds.ts'
import { joined } from './chunks.ts'
import { BINARY_TYPE, bytesOf, labelled, takesBlobs } from './raw-body.ts'

/** A file on a device, as React Native names it. */
export interface DeviceFile {
  uri: string
  name?: string
  type?: string
}

/** A part with no `type` is plain text, or a file of its own type. */
export type Part = [name: string, value: string | Blob | DeviceFile, type?: string | undefined]

/** React Native's `FormData` hands its parts to native code, which sends them as they are. */
const isReactNative = (): boolean =>
  'getParts' in Object(globalThis.FormData?.prototype) || globalThis.navigator?.product === 'ReactNative'

export const isDeviceFile = (value: unknown): value is DeviceFile =>
  typeof (value as DeviceFile | undefined)?.uri === 'string' && isReactNative()

const nameOf = (file: Blob | DeviceFile): string => (file as File).name ?? 'blob'

/** `FormData` rewrites line ends, gives text no content type, and writes a file's in lower case. */
function fitsFormData([name, value, type]: Part): boolean {
  if (/[\r\n]/.test(name)) return false
  if (typeof value === 'string') return !type && !/[\r\n]/.test(value.replaceAll('\r\n', ''))
  return value instanceof Blob && type === type?.toLowerCase()
}

/**
 * After a 307, Node writes a `FormData` with another boundary than its header has. WebKit cannot read the files of one
 * back from a `Request`, as mocks and middleware do.
 */
const mishandlesFormData = (): boolean =>
  !!globalThis.process?.versions?.node || /AppleWebKit\/6/.test(globalThis.navigator?.userAgent)

function asFormData(parts: Part[]): FormData {
  const form = new FormData()
  for (const [name, value, type] of parts) {
    if (typeof value === 'string') form.append(name, value)
    else if (isBlob(value)) form.append(name, type ? value.slice(0, value.size, type) : value, nameOf(value))
    else form.append(name, { ...value, type: type ?? value.type ?? BINARY_TYPE } as unknown as Blob)
  }
  return form
}

/** The text of a body, with its files in between. */
function piecesOf(parts: Part[], boundary: string): (string | Blob)[] {
  const quote = (name: string): string => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`
  const pieces = parts.flatMap(([name, value, given]) => {
    const isFile = typeof value !== 'string'
    const type = given ?? (isFile && (value.type || BINARY_TYPE))
    const fileName = isFile ? `; filename=${quote(nameOf(value))}` : ''
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}${fileName}\r\n`
    return [`${head}${type ? `Content-Type: ${type}\r\n` : ''}\r\n`, value as string | Blob, '\r\n']
  })
  return [...pieces, `--${boundary}--\r\n`]
}

const totalOf = (pieces: (Uint8Array | Blob)[]): number =>
  pieces.reduce((sum, piece) => sum + (isBlob(piece) ? piece.size : piece.length), 0)

function newBoundary(): string {
  const numbers = Uint32Array.from({ length: 4 }, () => Math.random() * 2 ** 32)
  // React Native has no `crypto`.
  return `form-${(globalThis.crypto?.getRandomValues(numbers) ?? numbers).join('')}`
}

function byHand(parts: Part[]): Awaitable<BodyInit> {
  const boundary = newBoundary()
  const type = `multipart/form-data; boundary=${boundary}`
  const pieces = piecesOf(parts, boundary)
  const encoded = pieces.map((piece) => (isBlob(piece) ? piece : new TextEncoder().encode(piece)))
  const size = totalOf(encoded)
  function inMemory(read: Uint8Array[]): BodyInit {
    if (totalOf(read) !== size) throw new TypeError('a file does not have the size that it states')
    return labelled(joined(read, size), type)
  }
  if (!encoded.some(isBlob)) return inMemory(encoded as Uint8Array[])

  // A `Blob` of parts leaves a file on disk. Bun leaves such a file out of it, and jsdom writes one as its name.
  const blob = new Blob(pieces, { type })
  if (blob.size === size && takesBlobs()) return blob
  return Promise.all(encoded.map((piece) => (isBlob(piece) ? bytesOf(piece) : piece))).then(inMemory)
}

export function joinParts(parts: Part[]): Awaitable<BodyInit> {
  if (parts.some(([, value]) => isDeviceFile(value))) {
    const [misfit] = parts.find(([, value, type]) => isBlob(value) || (type && !isDeviceFile(value))) ?? []
    if (misfit === undefined) return asFormData(parts)
    throw new TypeError(
      `beside a file's uri, React Native can send only plain text, which "${misfit}" is not`,
    )
  }
  // With no file, bytes do all that `FormData` does, and are the same in each attempt.
  const hasFile = parts.some(([, value]) => isBlob(value))
  const fits = hasFile && !mishandlesFormData() && parts.every(fitsFormData)
  return fits ? asFormData(parts) : byHand(parts)
}

/** A user's own body. A `FormData` is copied, so that later changes to it do not reach a retry. */
export function repeatable(body: BodyInit): Awaitable<BodyInit> {
  if (tagOf(body) !== 'FormData' || isReactNative()) return body
  const asFetchWrites = (value: string | Blob) => (isBlob(value) ? value : value.replace(/\r\n?|\n/g, '\r\n'))
  return joinParts([...(body as FormData)].map(([name, value]) => [name, asFetchWrites(value)]))
}
