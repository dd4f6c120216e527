import { asFormat } from './format.ts'
import type { Format } from './format.ts'
import { liveBody } from './live-body.ts'
import { BINARY_TYPE, binaryBody, uploadable } from './raw-body.ts'
import { streaming } from './streaming.ts'
import { seal } from './seal.ts'

/** Raw bytes as they come. A stream given as a request's body is sent once and never replayed. */
/* @__NO_SIDE_EFFECTS__ */
export function stream({ contentType }: { contentType?: string } = {}): Format<ReadableStream<Uint8Array>> {
  return asFormat({
    contentType: contentType ?? BINARY_TYPE,
    accept: contentType,
    streams: streaming,
    sample: (content) => new Blob([content]),
    seal,
    encode(value, _, isReply) {
      if (!(value instanceof ReadableStream)) return binaryBody(value, 'a ReadableStream')
      return isReply ? value : uploadable(value)
    },
    decode: (incoming) => liveBody(incoming, true),
  })
}
