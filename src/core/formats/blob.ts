import { headerOf } from '../header-of.ts'
import { asFormat } from './format.ts'
import type { Format } from './format.ts'
import { asBlob, binaryBody } from './raw-body.ts'
import { seal } from './seal.ts'

/** A `Blob` or a `File`. Its `type` is the content type, unless `contentType` is given. */
/* @__NO_SIDE_EFFECTS__ */
export function blob({ contentType }: { contentType?: string } = {}): Format<Blob> {
  return asFormat({
    contentType,
    accept: contentType,
    binary: true,
    sample: (content) => new Blob([content]),
    seal,
    encode: (value) => binaryBody(value, 'a Blob or a File'),
    decode: ({ bytes, response }) =>
      asBlob(() => new Blob([bytes], { type: headerOf(response.headers, 'content-type') ?? '' })),
  })
}
