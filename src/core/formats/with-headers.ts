import type { Schema } from '../schema.ts'
import { accept as accepted, decode } from './decode.ts'
import { asFormat, noBody } from './format.ts'
import type { Format, Payload, ReadType, WireType } from './format.ts'
import { codecOf } from './json.ts'

type BodyOf<P, Side extends 'wire' | 'read'> = P extends undefined
  ? undefined
  : Side extends 'wire'
    ? WireType<P>
    : ReadType<P>

/**
 * A reply as `{ body, headers }`. A schema gets the headers by lower-case name. `undefined` stands for no body.
 *
 * @example withHeaders(Users, z.object({ 'x-total-count': z.string().transform(Number) }))
 */
export function withHeaders<P extends Payload | undefined>(
  payload: P,
): Format<{ body: BodyOf<P, 'wire'>; headers?: HeadersInit }, { body: BodyOf<P, 'read'>; headers: Headers }>
export function withHeaders<P extends Payload | undefined, S extends Schema>(
  payload: P,
  schema: S,
): Format<
  { body: BodyOf<P, 'wire'>; headers: WireType<S> },
  { body: BodyOf<P, 'read'>; headers: ReadType<S> }
>
/* @__NO_SIDE_EFFECTS__ */
export function withHeaders(payload: Payload | undefined, schema?: Schema): Format<any> {
  const codec = codecOf(payload) ?? noBody
  const { accept, streams, variants } = codec
  return asFormat({
    accept,
    streams,
    variants,
    wraps: { codec, headers: schema },
    encode() {
      throw new TypeError('withHeaders() describes a response, not a body')
    },
    async decode(incoming) {
      const received = incoming.response.headers
      // Before the body, so that a stream is not left open when they fail.
      const headers = schema
        ? await accepted(schema, Object.fromEntries(received), incoming, 'headers')
        : received
      return { body: await decode(codec, incoming, 'reply'), headers }
    },
  })
}
