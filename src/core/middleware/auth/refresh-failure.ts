// What a failed refresh is to each call that waited for it.
import { reportAs } from '../../call/hooks.ts'
import { errorEntry, readWith } from '../../call/status-error.ts'
import type { Call } from '../../call/step.ts'
import { ApiError, HttpError } from '../../errors.ts'
import { classOf } from '../../request/api-request.ts'
import { asFinal } from '../../transient.ts'

/** Whether the group declares this body, and the waiting class promises no other for its status. */
function isGroupError(error: ApiError, { call, settings: { errors } }: Call): boolean {
  const payload = readWith.get(error)
  return [{}, classOf(call)].every((definition) => errorEntry(definition, errors, error.status) === payload)
}

/** The error to fail a call with. `denial` is the reply that made it wait. */
export function failureFor(call: Call, denial: Response, error: unknown): unknown {
  if (error instanceof ApiError && !isGroupError(error, call)) {
    const { method, url, status, headers, body } = error
    return asFinal(new HttpError(`status ${status}`, { method, url, status, headers, body, cause: error }))
  }
  const { status, headers } = denial
  const details = { ...call.target, status, headers, body: '', cause: error }
  reportAs(call.scope, error, new HttpError(`status ${status}, and the refresh failed`, details))
  return asFinal(error)
}
