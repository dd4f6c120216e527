// Runs `onError` and `onInvalidReply`.
import { RequestGroupError } from '../errors.ts'
import type { DecodeError } from '../errors.ts'
import { HookFailure, isFrameworkSignal } from '../failures.ts'
import type { Incoming } from '../formats/format.ts'
import { undecodable } from '../formats/loose-body.ts'
import type { CallSettings } from '../request/contract.ts'
import type { AnyRequest } from '../request/definition.ts'
import type { ReportedError } from '../request/reply-types.ts'
import type { Scope } from '../scope.ts'
import { runReport } from './report-loops.ts'
import type { Call, Reply } from './step.ts'

const standIns = /* @__PURE__ */ new WeakMap<Scope, [thrown: unknown, reported: Error]>()

/** If the call ends with `thrown`, which a user's function threw, `onError` gets `reported` for it. */
export function reportAs(call: Scope, thrown: unknown, reported: Error): void {
  // Routers redirect by throwing a `Response`.
  const isSteering = isFrameworkSignal(thrown) || thrown instanceof Response
  if (!isSteering && !(thrown instanceof RequestGroupError)) standIns.set(call, [thrown, reported])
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
  const standIn = call && standIns.get(call)
  const reported = standIn && standIn[0] === error ? standIn[1] : error
  if (onError && reported instanceof RequestGroupError && reported.kind !== 'abort')
    await runReport(onError, round, () => onError(reported as ReportedError<{}>, request))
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
