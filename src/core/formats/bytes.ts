import type { Bytes } from '../values/kinds.ts'
import { asFormat } from './format.ts'
import type { Format } from './format.ts'
import { BINARY_TYPE, binaryBody } from './raw-body.ts'
import { seal } from './seal.ts'

/** Raw bytes, held in memory. */
/* @__NO_SIDE_EFFECTS__ */
export function bytes({ contentType }: { contentType?: string } = {}): Format<
  Uint8Array | ArrayBuffer,
  Bytes
> {
  return asFormat({
    contentType: contentType ?? BINARY_TYPE,
    accept: contentType,
    binary: true,
    sample: (content) => new TextEncoder().encode(content),
    seal,
    encode: (value) => binaryBody(value, 'a Uint8Array or an ArrayBuffer'),
    // A piece of a stream may be a view of a larger buffer, which must not show through `.buffer`.
    decode: ({ bytes: read }) =>
      read.length === read.buffer.byteLength ? new Uint8Array(read.buffer) : new Uint8Array(read),
  })
}
