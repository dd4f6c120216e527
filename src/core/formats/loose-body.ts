import { unreadable } from '../failures.ts'
import { Misfit } from '../schema.ts'
import { decodeText } from './charset.ts'
import type { Incoming } from './format.ts'
import { jsonCodec } from './json.ts'

/** The most of a body that an error holds. */
export const MAX_ERROR_BYTES = 2 ** 20

/** A body that nothing describes, for an error: parsed JSON, or else text. */
export function looseBody(incoming: Incoming): unknown {
  const bytes = incoming.bytes.subarray(0, MAX_ERROR_BYTES)
  const text = decodeText(bytes, incoming.response.headers)
  try {
    return /^\s*[[{"]/.test(text) ? jsonCodec().decode({ ...incoming, bytes }) : text
  } catch {
    // It only looked like JSON.
    return text
  }
}

/** The error for a body, or an item of a stream, that has arrived and cannot be decoded. */
export function undecodable(cause: unknown, incoming: Incoming, subject?: string, hint?: string): Error {
  const isEmpty = incoming.bytes.length === 0 && cause instanceof Misfit && cause.subject === 'reply'
  const found = {
    subject,
    body: looseBody(incoming),
    hint: isEmpty ? '; if this endpoint sends no body, leave response out' : hint,
  }
  return unreadable(cause, incoming.target, incoming.response, found)
}
