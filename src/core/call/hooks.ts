// Runs `onError` and `onInvalidReply`.
import { RequestGroupError } from '../errors.ts'
import type { DecodeError } from '../errors.ts'
import { HookFailure } from '../failures.ts'
import type { Incoming } from '../formats/format.ts'
import { undecodable } from '../formats/loose-body.ts'
import type { CallSettings } from '../request/contract.ts'
import type { AnyRequest } from '../request/definition.ts'
import type { ReportedError } from '../request/reply-types.ts'
import type { Scope } from '../scope.ts'
import { report } from './report-loops.ts'
import type { Call, Reply } from './step.ts'

/**
 * An error that a timer or a transport began knows nothing of the caller. Here the engine can name the functions that
 * await the call, and only a call that fails pays for that. Calls that share an error each add their own.
 */
function addCallers(error: Error): void {
  let value = `${error.stack}`
  for (const frame of `${new Error().stack}`.split('\n')) if (!value.includes(frame)) value += `\n${frame}`
  // In Firefox an assignment would make it enumerable.
  Object.defineProperty(error, 'stack', { value, writable: true, configurable: true })
}

/** Ends a call with an error, once `onError` has seen it. What that throws takes the error's place. */
export async function failWith(
  failure: unknown,
  request: AnyRequest,
  { onError }: CallSettings<any>,
  round: number,
  call?: Scope,
): Promise<never> {
  const error = failure instanceof HookFailure ? failure.cause : failure
  const reported = call?.reportFor?.(error) ?? error
  if (reported instanceof RequestGroupError) {
    addCallers(reported)
    if (onError && reported.kind !== 'abort')
      await report(onError, reported as ReportedError<{}>, request, round)
  }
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
