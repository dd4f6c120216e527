import { decode } from './decode.ts'
import { asFormat, noBody } from './format.ts'
import type { Codec, Format, Payload, ReadType, WireType } from './format.ts'
import { codecOf } from './json.ts'

type Variants = Record<number, Payload | undefined>

type Written<V> = {
  [S in keyof V]: { status: S; body: V[S] extends undefined ? undefined : WireType<V[S]> }
}[keyof V]
type Read<V> = {
  [S in keyof V]: { status: S; body: V[S] extends undefined ? undefined : ReadType<V[S]> }
}[keyof V]

/**
 * A reply whose shape depends on its status, 2xx or 3xx, as a `{ status, body }` union. `undefined` stands
 * for no body.
 *
 * @example static readonly response = byStatus({ 200: Done, 202: Queued, 204: undefined })
 */
/* @__NO_SIDE_EFFECTS__ */
export function byStatus<V extends Variants>(
  payloads: V,
): Format<Written<V>, Read<V>> & {
  readonly '~statuses': { [S in keyof V]: V[S] extends undefined ? undefined : WireType<V[S]> }
} {
  const variants: Record<number, Codec> = Object.fromEntries(
    Object.entries(payloads).map(([status, payload]) => [status, payload ? codecOf(payload) : noBody]),
  )
  const accepted = Object.values(variants)
    .filter((codec) => codec !== noBody)
    .map((codec) => codec.accept ?? '*/*')
  const streams = Object.values(variants).find((codec) => codec.streams)?.streams

  return asFormat({
    variants,
    accept: [...new Set(accepted)].join(', ') || undefined,
    streams,
    encode() {
      throw new TypeError('byStatus() describes a response, not a body')
    },
    async decode(incoming) {
      const { status } = incoming.response
      const codec = variants[status]
      if (streams && !codec?.streams) incoming = { ...incoming, bytes: await incoming.source.whole() }
      if (!codec)
        throw Object.assign(
          new TypeError(`status ${status} is not one of ${Object.keys(variants).join(', ')}`),
          { unlistedStatus: status },
        )
      return { status, body: await decode(codec, incoming, 'reply') }
    },
  }) as never
}
