import { asFormat } from './format.ts'
import type { Format } from './format.ts'
import { BINARY_TYPE, binaryBody } from './raw-body.ts'

/** Raw bytes, held in memory. */
/* @__NO_SIDE_EFFECTS__ */
export function bytes({ contentType }: { contentType?: string } = {}): Format<
  Uint8Array | ArrayBuffer,
  Uint8Array<ArrayBuffer>
> {
  return asFormat({
    contentType: contentType ?? BINARY_TYPE,
    accept: contentType,
    binary: true,
    sample: (content) => new TextEncoder().encode(content),
    encode: (value) => binaryBody(value, 'a Uint8Array or an ArrayBuffer'),
    decode: (incoming) => incoming.bytes,
  })
}
