import { NetworkError, StatusError, TimeoutError } from './errors.ts'
import { UnusableTransport } from './failures.ts'

/** Whether the same request may get a better status later. */
export function isTransientStatus(status: number): boolean {
  return status >= 500 || [408, 429].includes(status)
}

const finalErrors = /* @__PURE__ */ new WeakSet<object>()

/** Marks an error that another attempt would only meet again, such as that of a refresh. */
export function asFinal(error: unknown): unknown {
  if (error instanceof Error) finalErrors.add(error)
  return error
}

/** Whether an attempt failed on its way, with no verdict from the server. */
export function isTransientError(error: unknown): error is NetworkError | TimeoutError {
  if (error instanceof UnusableTransport) return false
  return (error instanceof NetworkError || error instanceof TimeoutError) && !finalErrors.has(error)
}

/** Whether a connection that ended with this error may succeed later. It may then refresh a session again. */
export function isTransientFailure(error: unknown): boolean {
  if (error instanceof StatusError) return isTransientStatus(error.status)
  return error instanceof NetworkError || error instanceof TimeoutError
}
