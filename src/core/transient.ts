import { NetworkError, TimeoutError } from './errors.ts'

/** Whether the same request may get a better status later. */
export function isTransientStatus(status: number): boolean {
  return status >= 500 || [408, 429].includes(status)
}

/** Whether an attempt failed on its way, with no verdict from the server. */
export function isTransientError(error: unknown): error is NetworkError | TimeoutError {
  return error instanceof NetworkError || error instanceof TimeoutError
}
