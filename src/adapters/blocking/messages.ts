// What crosses between the threads. Everything here survives a structured clone.
import type { MessagePort } from 'node:worker_threads'
import {
  AbortError,
  ApiError,
  DecodeError,
  HttpError,
  InvalidRequestError,
  NetworkError,
  TimeoutError,
} from '../../core/errors.ts'
import type { RequestGroupError, Target } from '../../core/errors.ts'
import type { Settings } from '../../core/request/contract.ts'

export interface Setup {
  moduleUrl: string
  exportName: string
  /** Carries jobs and answers. */
  port: MessagePort
  /** Counts the messages sent to the blocked thread, which waits on it. */
  bell: Int32Array
}

export interface Job {
  identity: string
  input: object
  settings: Settings
  target: Target
}

/** Asks how many classes the member with this identity is below the one that declares its path. */
export interface Question {
  depthOf: string
}

type Pairs = [string, string][]

interface PackedError {
  kind: RequestGroupError['kind']
  message: string
  details: Target & { headers?: Pairs | undefined; cause?: unknown }
}

export type Answer =
  | { data: unknown; status: number; headers: Pairs }
  | { error: PackedError }
  /** A bug in the user's module or middleware. */
  | { thrown: unknown }

const ERRORS = {
  request: InvalidRequestError,
  network: NetworkError,
  timeout: TimeoutError,
  abort: AbortError,
  api: ApiError,
  http: HttpError,
  decode: DecodeError,
}

export function ring(bell: Int32Array): void {
  Atomics.add(bell, 0, 1)
  Atomics.notify(bell, 0)
}

/** The value if it can be cloned, and otherwise its text. */
export function cloneable(value: unknown): unknown {
  try {
    return structuredClone(value)
  } catch {
    return String(value)
  }
}

export function packError(error: RequestGroupError & { headers?: Headers }): PackedError {
  const { kind, message, headers, cause, ...fields } = error
  const details = { ...fields, cause: cloneable(cause), ...(headers && { headers: [...headers] }) }
  return { kind, message, details }
}

export function unpackError({ kind, message, details }: PackedError): RequestGroupError {
  const error = new ERRORS[kind]('', {
    ...details,
    ...(details.headers && { headers: new Headers(details.headers) }),
  })
  error.stack = error.stack?.replace(error.message, () => message)
  error.message = message
  return error
}
