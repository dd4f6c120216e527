import { aBoolean, aFunction, checkOptions } from '../check-options.ts'
import type { CallContext, Middleware } from '../client/middleware.ts'
import { readUnderTimeout } from '../client/read-body.ts'
import { RequestGroupError } from '../errors.ts'
import { decodeText } from '../formats/charset.ts'
import { defineMiddleware } from './define.ts'
import { maskBody, maskHeaders, maskPairs } from './mask.ts'

interface LogEntry {
  type: 'request' | 'response' | 'error'
  method: string
  url: string
  attempt: number
  headers?: Record<string, string>
  body?: string | undefined
  status?: number
  /** Milliseconds since the request. */
  duration?: number
  /** The error's name. */
  error?: string
}

const MAX_BODY_BYTES = 4096

function describeBody(start: Uint8Array, size: number, headers: Headers): string | undefined {
  if (size === 0) return undefined
  if (!/json|xml|^text\/|urlencoded/.test(headers.get('content-type') ?? '')) return `(${size} bytes)`
  return maskBody(decodeText(start.subarray(0, MAX_BODY_BYTES), headers)) + (size > MAX_BODY_BYTES ? '…' : '')
}

async function requestBody(request: Request, { replayable }: CallContext): Promise<string | undefined> {
  if (!replayable) return '(stream)'
  const blob = await request.clone().blob()
  return describeBody(
    new Uint8Array(await blob.slice(0, MAX_BODY_BYTES).arrayBuffer()),
    blob.size,
    request.headers,
  )
}

async function replyBody(
  response: Response,
  context: CallContext,
  signal: AbortSignal,
): Promise<string | undefined> {
  if (response.ok && !context.buffered) return undefined
  return readUnderTimeout(response.clone(), context, signal).then(
    (bytes) => describeBody(bytes, bytes.length, response.headers),
    () => '(unreadable)',
  )
}

function lineOf({ type, method, url, status, error, duration, body }: LogEntry): string {
  const head =
    type === 'request' ? `→ ${method} ${url}` : `← ${status ?? error} ${method} ${url} (${duration} ms)`
  // A server's line breaks must not forge lines of the log.
  return body ? `${head} ${body.replace(/\p{Cc}+/gu, ' ')}` : head
}

/**
 * Logs each request and its reply or error, with credentials masked. Under `use` it logs calls, and
 * under `perAttempt`, attempts.
 *
 * @example use: [logger(console.debug, { bodies: true })]
 */
/* @__NO_SIDE_EFFECTS__ */
export function logger(
  sink: (line: string, entry: LogEntry) => unknown = (line) => console.log('%s', line),
  options: { bodies?: boolean } = {},
): Middleware {
  checkOptions('logger', { sink, ...options }, { sink: aFunction, bodies: aBoolean })

  return defineMiddleware(async function logCall(request, next, context) {
    function log(details: Pick<LogEntry, 'type'> & Partial<LogEntry>): void {
      const entry = {
        method: request.method,
        url: maskPairs(request.url),
        attempt: context.attempt,
        ...details,
      }
      sink(lineOf(entry), entry)
    }

    const sent = options.bodies ? await requestBody(request, context) : undefined
    log({ type: 'request', headers: maskHeaders(request.headers), body: sent })
    const start = performance.now()
    const elapsed = (): number => Math.round(performance.now() - start)

    const response = await next(request).catch((error: unknown) => {
      log({
        type: 'error',
        error: error instanceof RequestGroupError ? error.name : 'Error',
        duration: elapsed(),
      })
      throw error
    })
    const duration = elapsed()
    const body = options.bodies ? await replyBody(response, context, request.signal) : undefined
    log({ type: 'response', status: response.status, duration, headers: maskHeaders(response.headers), body })
    return response
  })
}
