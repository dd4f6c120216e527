import type { Issue } from './schema.ts'
import { splitQuery } from './split-query.ts'

/** The call that an error is about. */
export type Target = {
  method: string
  url: string
}

/** Becomes the error's fields. */
export type Details = Target & { cause?: unknown; [field: string]: unknown }

/** A URL as `fetch` writes it. Before a call has its URL, this is the path's template, which stays as it is. */
function asSent(url: string): string {
  try {
    return new URL(url).href
  } catch {
    return url
  }
}

/** The base of every error that a call rejects with. `kind` tells them apart. */
export abstract class RequestGroupError extends Error {
  abstract readonly kind: 'request' | 'network' | 'timeout' | 'abort' | 'api' | 'http' | 'decode'
  declare readonly method: string
  /** The whole URL. The message leaves out the query, where credentials often sit. */
  declare readonly url: string

  constructor(problem: string, details: Details) {
    const url = asSent(details.url)
    const [withoutQuery] = splitQuery(`${url}`)
    super(`${details.method} ${withoutQuery}: ${problem}`, details)
    Object.assign(this, details, { url })
  }

  /** What `JSON.stringify` writes: the error's fields, its message, and the name and message of its cause. */
  // Optional, so that a test's stand-in for an error needs none.
  toJSON?(): object {
    const { name, message = typeof this.cause === 'string' ? this.cause : undefined } = Object(this.cause)
    return { ...this, message: this.message, cause: (name || message) && { name, message } }
  }
}

/** The request was refused before anything was sent. */
export class InvalidRequestError extends RequestGroupError {
  readonly kind = 'request'
  override readonly name = 'InvalidRequestError'
  /** Set when the input failed a schema. */
  declare readonly issues?: readonly Issue[]
}

/** The transport failed, before the reply or in the middle of its body. */
export class NetworkError extends RequestGroupError {
  readonly kind = 'network'
  override readonly name = 'NetworkError'
}

/** An attempt took longer than `timeout`, or a body was silent for longer than `idleTimeout`. */
export class TimeoutError extends RequestGroupError {
  readonly kind = 'timeout'
  override readonly name = 'TimeoutError'
}

/** The caller's signal fired. `cause` is its reason. */
export class AbortError extends RequestGroupError {
  readonly kind = 'abort'
  override readonly name = 'AbortError'
}

/** A 2xx reply is unreadable, is too large or fails its schema. */
export class DecodeError extends RequestGroupError {
  readonly kind = 'decode'
  override readonly name = 'DecodeError'
  /** Where the reply fails its schema. Empty when it could not be read at all. */
  declare readonly issues: readonly Issue[]
  /** The reply as parsed JSON or text, 1 MiB at most. For a stream, the bad item. */
  declare readonly body: unknown
}

/** A reply outside 2xx: an `ApiError` or an `HttpError`. */
export abstract class StatusError<Status extends number = number, Body = unknown> extends RequestGroupError {
  abstract override readonly kind: 'api' | 'http'
  declare readonly status: Status
  /** The reply's own, which is `''` over HTTP/2. */
  declare readonly statusText: string
  declare readonly headers: Headers
  declare readonly body: Body
}

/** A status listed in `errors`, with a body that fits. `status` narrows `body`. */
export class ApiError<Status extends number = number, Body = unknown> extends StatusError<Status, Body> {
  readonly kind = 'api'
  override readonly name = 'ApiError'
  /** The identity of the class that was sent, such as `GET /users/{id}`. */
  declare readonly endpoint: string
}

/** Any other status outside 2xx. `body` is the parsed JSON or the text, 1 MiB at most. */
export class HttpError extends StatusError {
  readonly kind = 'http'
  override readonly name = 'HttpError'
}
