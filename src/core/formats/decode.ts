import { andThen } from '../awaitable.ts'
import type { Awaitable } from '../awaitable.ts'
import { Misfit, validate } from '../schema.ts'
import type { Schema } from '../schema.ts'
import type { Codec, Incoming } from './format.ts'

/** A schema's output for a value that has arrived, or the value itself if `onInvalidReply` lets it through. */
export function accept(
  schema: Schema | undefined,
  value: unknown,
  incoming: Incoming,
  subject: string,
): Awaitable<unknown> {
  const { tolerate } = incoming
  // An empty body has parsed to nothing, so there is nothing to deliver.
  if (!tolerate || value === undefined) return validate(schema, value, subject)
  return (async () => validate(schema, value, subject))().catch(async (cause: unknown) => {
    if (!(cause instanceof Misfit)) throw cause
    await tolerate(cause, incoming)
    return value
  })
}

/** Reads a body and gives its schema's output. `subject` names it in a message. */
export function decode(codec: Codec, incoming: Incoming, subject: string): Awaitable<unknown> {
  return andThen(codec.decode(incoming), (value) => accept(codec.schema, value, incoming, subject))
}
