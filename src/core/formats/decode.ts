import { andThen } from '../awaitable.ts'
import type { Awaitable } from '../awaitable.ts'
import { validate } from '../schema.ts'
import type { Codec, Incoming } from './format.ts'

/** Reads a body and gives its schema's output. `subject` names it in a message. */
export function decode(codec: Codec, incoming: Incoming, subject: string): Awaitable<unknown> {
  return andThen(codec.decode(incoming), (value) => validate(codec.schema, value, subject))
}
