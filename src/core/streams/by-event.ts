import { asFormat, noBody } from '../formats/format.ts'
import type { Format, Payload, ReadType, WireType } from '../formats/format.ts'
import { codecOf } from '../formats/json.ts'

type Payloads = Record<string, Payload | undefined>

/**
 * For `sse`: a schema or a format for each name of event, which gives a union that `event` narrows. Other events
 * are skipped. An event with no name is a `message`, and `undefined` stands for data that is not read.
 *
 * @example static readonly response = sse(byEvent({ delta: Delta, log: text() }))
 */
/* @__NO_SIDE_EFFECTS__ */
export function byEvent<P extends Payloads>(
  payloads: P,
): Format<never> & {
  readonly '~events': {
    readonly input: {
      [E in keyof P]: {
        event: E
        id?: string | undefined
        data: P[E] extends undefined ? undefined : WireType<P[E]>
      }
    }[keyof P]
    readonly output: {
      [E in keyof P]: {
        event: E
        id: string | undefined
        data: P[E] extends undefined ? undefined : ReadType<P[E]>
      }
    }[keyof P]
  }
} {
  function misplaced(): never {
    throw new TypeError('byEvent() goes inside sse()')
  }
  const events = new Map(
    Object.entries(payloads).map(([name, payload]) => [name, codecOf(payload) ?? noBody]),
  )
  return asFormat({ events, encode: misplaced, decode: misplaced }) as never
}
