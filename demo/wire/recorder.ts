// Two middleware that record what the wire panel shows: one around each call, one around each attempt.
import { signal } from '@preact/signals'
import { RequestGroupError } from 'request-group'
import type { Middleware } from 'request-group'
import * as requests from '../api/requests.ts'

export interface Span {
  start: number
  end?: number
  /** A status, or the kind of an error. */
  outcome?: number | string
}

export interface WireCall extends Span {
  id: number
  className: string
  method: string
  url: string
  attempts: Span[]
  sent?: string | undefined
  received?: string | undefined
  error?: string
}

const KEPT = 40

/** Newest first. */
export const calls = signal<WireCall[]>([])
const byRequest = new WeakMap<object, WireCall>()
let lastId = 0

const redraw = (): void => void (calls.value = [...calls.value])

function pretty(body: unknown): string | undefined {
  const shown = (key: string, value: unknown): unknown =>
    /password|token/i.test(key)
      ? '••••'
      : value instanceof File
        ? `${value.name} (${value.size} bytes)`
        : value
  return JSON.stringify(body, shown, 2)
}

async function timed(span: Span, work: Promise<Response>): Promise<Response> {
  redraw()
  try {
    const response = await work
    span.outcome = response.status
    return response
  } catch (error) {
    span.outcome = error instanceof RequestGroupError ? error.kind : 'bug'
    throw error
  } finally {
    span.end = performance.now()
    redraw()
  }
}

export const recordCall: Middleware = async (request, next, { call }) => {
  const { pathname, search } = new URL(request.url)
  const entry: WireCall = {
    id: ++lastId,
    // By its export, because a minifier changes a class's `name`.
    className: Object.entries(requests).find(([, Class]) => call instanceof Class)![0],
    method: request.method,
    url: pathname + search,
    start: performance.now(),
    attempts: [],
    sent: pretty(call.input.body),
  }
  byRequest.set(call, entry)
  calls.value = [entry, ...calls.value].slice(0, KEPT)

  const response = await timed(entry, next(request))
  const type = response.headers.get('content-type')
  entry.received = type?.includes('json')
    ? pretty(
        await response
          .clone()
          .json()
          .catch(() => undefined),
      )
    : type
      ? `(${type})`
      : undefined
  redraw()
  return response
}

export const recordAttempt: Middleware = (request, next, { call }) => {
  const attempt: Span = { start: performance.now() }
  byRequest.get(call)?.attempts.push(attempt)
  return timed(attempt, next(request))
}

/** A reply is decoded after all middleware, so its error comes from the caller. */
export function recordError(call: object, error: RequestGroupError): void {
  const entry = byRequest.get(call)
  if (entry) entry.error = `${error.name}: ${error.message.replace(location.origin, '')}`
  if (entry && error.kind === 'decode') entry.outcome = error.kind
  redraw()
}
