// What a failed refresh is to each call that waited for it.
import { errorEntry, readWith } from '../../call/status-error.ts'
import type { Call } from '../../call/step.ts'
import { ApiError, HttpError } from '../../errors.ts'
import { classOf } from '../../request/api-request.ts'
import { asFinal } from '../../transient.ts'
import { reportAs } from './report-as.ts'

/** Whether the group declares this body, and the waiting class promises no other for its status. */
function isGroupError(error: ApiError, { call, settings: { errors } }: Call): boolean {
  const payload = readWith.get(error)
  return [{}, classOf(call)].every((definition) => errorEntry(definition, errors, error.status) === payload)
}

/** The error for a call that ends with the reply that denied it, whose body nobody reads. */
export function deniedError({ target }: Call, denial: Response, why: string, more?: ErrorOptions): HttpError {
  const { status, statusText, headers } = denial
  return new HttpError(`status ${status}${why}`, {
    ...target,
    status,
    statusText,
    headers,
    body: '',
    ...more,
  })
}

/** The error to fail a call with. `denial` is the reply that made it wait. */
export function failureFor(call: Call, denial: Response, error: unknown): unknown {
  if (error instanceof ApiError && !isGroupError(error, call)) {
    const { method, url, status, statusText, headers, body } = error
    const details = { method, url, status, statusText, headers, body, cause: error }
    return asFinal(new HttpError(`status ${status}`, details))
  }
  reportAs(call.scope, error, deniedError(call, denial, ', and the refresh failed', { cause: error }))
  return asFinal(error)
}
