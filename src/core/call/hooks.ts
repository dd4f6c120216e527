// Runs `onError` and `onInvalidReply`.
import { RequestGroupError } from '../errors.ts'
import type { DecodeError } from '../errors.ts'
import { HookFailure } from '../failures.ts'
import type { Incoming } from '../formats/format.ts'
import { undecodable } from '../formats/loose-body.ts'
import type { CallSettings } from '../request/contract.ts'
import type { AnyRequest } from '../request/definition.ts'
import type { ReportedError } from '../request/reply-types.ts'
import type { Call, Reply } from './step.ts'

/** Ends a call with an error, once `onError` has seen it. What that throws takes the error's place. */
export async function failWith(
  failure: unknown,
  request: AnyRequest,
  { onError }: CallSettings<any>,
): Promise<never> {
  const error = failure instanceof HookFailure ? failure.cause : failure
  if (onError && error instanceof RequestGroupError && error.kind !== 'abort')
    await onError(error as ReportedError<{}>, request)
  throw error
}

export function tolerator(
  reply: Reply,
  { settings: { onInvalidReply }, call, tap }: Call,
): Incoming['tolerate'] {
  return async (misfit, incoming) => {
    // A large body has been released by now, and the reply keeps its start.
    const bytes = incoming.bytes.length > 0 ? incoming.bytes : (reply.bytes ?? incoming.bytes)
    const error = undecodable(misfit, { ...incoming, bytes }) as DecodeError
    try {
      if (onInvalidReply) await onInvalidReply(error, call)
    } catch (cause) {
      throw new HookFailure('', { cause })
    }
    tap?.tolerated(error)
  }
}
