import { asFormat } from './format.ts'
import type { Format } from './format.ts'
import { liveBody } from './live-body.ts'
import { BINARY_TYPE, binaryBody } from './raw-body.ts'

/** Raw bytes as they come. A stream given as a request's body is sent once and never replayed. */
/* @__NO_SIDE_EFFECTS__ */
export function stream({ contentType }: { contentType?: string } = {}): Format<ReadableStream<Uint8Array>> {
  return asFormat({
    contentType: contentType ?? BINARY_TYPE,
    accept: contentType,
    streams: true,
    sample: (content) => new Blob([content]),
    encode: (value) => (value instanceof ReadableStream ? value : binaryBody(value, 'a ReadableStream')),
    decode: ({ response, target, settings }) => liveBody(response, target, settings.signal),
  })
}
