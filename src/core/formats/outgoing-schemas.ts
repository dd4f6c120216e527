// Wrappers that change what a schema sends. A bare schema sends a value as it was given.
import { andThen } from '../awaitable.ts'
import type { Awaitable } from '../awaitable.ts'
import { prepare, schemaError, validate } from '../schema.ts'
import type { Issue, Schema, Sending } from '../schema.ts'
import type { ReadType, WireType } from './format.ts'

function wrap(owner: string, schema: Schema, sending: Sending): any {
  if (!schema?.['~standard']) throw new TypeError(`${owner}: pass a Standard Schema`)
  return { '~standard': schema['~standard'], '~sending': { ...sending, schema } }
}

/**
 * Sends the schema's output: trimmed, with its defaults, and without unknown keys.
 *
 * @example static readonly body = parsed(NewUser)
 */
/* @__NO_SIDE_EFFECTS__ */
export function parsed<S extends Schema>(schema: S): Schema<WireType<S>, ReadType<S>> {
  return wrap('parsed', schema, {
    kind: 'parsed',
    // The client parses a mock's reply itself, and a transform must not run twice.
    prepare: (value, subject, isReply) =>
      andThen(validate(schema, value, subject), (output) => (isReply ? value : output)),
  })
}

type Encoding = { success: true; data: unknown } | { success: false; error: { issues: readonly Issue[] } }

/** A schema that can run backwards, as Zod 4's can. */
interface Reversible {
  safeEncode(value: any): Encoding
  safeEncodeAsync(value: any): Promise<Encoding>
}

type Encoder<S> = (value: ReadType<S>) => WireType<S> | Promise<WireType<S>>

function runBackwards(schema: Reversible, value: unknown, subject: string): Awaitable<unknown> {
  let encoding: Awaitable<Encoding>
  try {
    encoding = schema.safeEncode(value)
  } catch {
    // A step of it is async. Any other error is thrown again.
    encoding = schema.safeEncodeAsync(value)
  }
  return andThen(encoding, (result) => {
    if (result.success) return result.data
    throw schemaError(result.error.issues, subject)
  })
}

/**
 * Takes the schema's output, such as a `Date`, and sends `encode(value)`. So a reply can be edited and sent
 * back. By default the schema's own encoder is used, as Zod 4 has one.
 *
 * @example static readonly body = encoded(Meeting)
 */
/* @__NO_SIDE_EFFECTS__ */
export function encoded<S extends Schema>(
  given: S,
  ...[encode]: S extends Reversible ? [encode?: Encoder<S>] : [encode: Encoder<S>]
): Schema<ReadType<S>> {
  const schema: Schema & Partial<Reversible> = given
  if (!encode && schema?.['~standard'] && !schema.safeEncode) {
    throw new TypeError(
      'encoded: this schema has no encoder of its own, so pass one: encoded(schema, encode)',
    )
  }
  return wrap('encoded', schema, {
    kind: 'encoded',
    prepare(value, subject) {
      if (!encode) return runBackwards(schema as Reversible, value, subject)
      return andThen(value === undefined ? value : encode(value as ReadType<S>), (wire) =>
        prepare(schema, wire, subject),
      )
    },
  })
}
