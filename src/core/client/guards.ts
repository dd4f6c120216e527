import { ApiError, StatusError } from '../errors.ts'
import type { HttpError } from '../errors.ts'
import type { GroupClass } from '../request/admitted.ts'
import { identityOf } from '../request/identity.ts'
import type { ApiErrorOf } from '../request/reply-types.ts'

/** Whether an error is a reply with this status, declared or not. */
export function isStatus<Status extends number>(
  error: unknown,
  status: Status,
): error is (ApiError | HttpError) & { status: Status } {
  return error instanceof StatusError && error.status === status
}

type WithStatus<Errors, Status extends number> = Status extends unknown
  ? Errors extends ApiError<infer Statuses, infer Body>
    ? Status extends Statuses
      ? ApiError<Status, Body>
      : never
    : never
  : never

/**
 * Whether an error is one that this class declares. It narrows the body.
 *
 * @example if (isApiError(error, GetUser, 404)) console.log(error.body.title)
 */
export function isApiError<C extends GroupClass>(error: unknown, requestClass: C): error is ApiErrorOf<C>
export function isApiError<C extends GroupClass, Status extends (ApiErrorOf<C> & ApiError)['status']>(
  error: unknown,
  requestClass: C,
  status: Status,
): error is WithStatus<ApiErrorOf<C>, Status>
export function isApiError(error: unknown, requestClass: GroupClass, status?: number): boolean {
  return (
    error instanceof ApiError &&
    error.endpoint === identityOf(requestClass) &&
    error.status === (status ?? error.status)
  )
}
