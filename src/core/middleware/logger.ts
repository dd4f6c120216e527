import { readReply } from '../call/reply.ts'
import type { Call, Outgoing, Reply } from '../call/step.ts'
import { aBoolean, aFunction, checkOptions } from '../check-options.ts'
import { copyOf } from '../formats/copy-of.ts'
import { RequestGroupError } from '../errors.ts'
import { decodeText } from '../formats/charset.ts'
import { headerOf } from '../header-of.ts'
import { hideInReply, hideInRequest, loggedHeaders, loggedUrl } from '../masking/for-logs.ts'
import { maskBody } from '../masking/mask.ts'
import type { Hide } from '../masking/mask.ts'
import type { Middleware } from '../request/contract.ts'
import { Scope } from '../scope.ts'
import { isBlob } from '../values/kinds.ts'
import { defineMiddleware } from './define.ts'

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

function describeBody(start: Uint8Array, size: number, headers: Headers, hide: Hide): string | undefined {
  if (size === 0) return undefined
  if (!/json|xml|^text\/|urlencoded/.test(headerOf(headers, 'content-type') ?? '')) return `(${size} bytes)`
  return (
    maskBody(decodeText(start.subarray(0, MAX_BODY_BYTES), headers), hide) +
    (size > MAX_BODY_BYTES ? '…' : '')
  )
}

/** With the content type that `fetch` takes from a `Blob`. */
function headersOf({ headers, body }: Outgoing): Record<string, string> {
  return isBlob(body) && body.type ? { 'content-type': body.type, ...headers } : headers
}

async function requestBody(outgoing: Outgoing): Promise<string | undefined> {
  const { body, carrier, replayable } = outgoing
  if (!replayable) return '(stream)'
  const blob = isBlob(body) ? body : await (carrier ? copyOf(carrier) : new Response(body)).blob()
  const start = new Uint8Array(await blob.slice(0, MAX_BODY_BYTES).arrayBuffer())
  return describeBody(
    start,
    blob.size,
    new Headers({ 'content-type': headersOf(outgoing)['content-type'] ?? blob.type }),
    hideInRequest,
  )
}

async function replyBody(reply: Reply, call: Call): Promise<string | undefined> {
  if (call.resolves(reply.response) && call.reads !== 'whole') return undefined
  // The caller of `sendRaw` gets a body with no cap, so the log reads a copy.
  const isRaw = call.reads === 'raw' && !reply.bytes
  const logged = isRaw ? { ...reply, response: copyOf(reply.response), scope: new Scope(reply.scope) } : reply
  return readReply(logged, call).then(
    (bytes) => describeBody(bytes, bytes.length, reply.response.headers, hideInReply(!reply.response.ok)),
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

  return defineMiddleware(async function logCall(outgoing, next, call) {
    const url = loggedUrl(outgoing.url, call.call.input.params)

    function log(details: Pick<LogEntry, 'type'> & Partial<LogEntry>): void {
      const entry = {
        method: outgoing.method,
        url,
        attempt: call.attempt,
        ...details,
      }
      // A sink that fails, at once or later, must not fail the call that it reports on.
      new Promise((resolve) => resolve(sink(lineOf(entry), entry))).catch((error: unknown) =>
        console.error("request-group: the logger's sink failed.", error),
      )
    }

    const sent = options.bodies ? await requestBody(outgoing) : undefined
    log({ type: 'request', headers: loggedHeaders(Object.entries(headersOf(outgoing))), body: sent })
    const start = performance.now()
    const elapsed = (): number => Math.round(performance.now() - start)

    const reply = await next(outgoing).catch((error: unknown) => {
      log({
        type: 'error',
        error: error instanceof RequestGroupError ? error.name : 'Error',
        duration: elapsed(),
      })
      throw error
    })
    const duration = elapsed()
    const body = options.bodies ? await replyBody(reply, call) : undefined
    const { response } = reply
    log({
      type: 'response',
      status: response.status,
      duration,
      headers: loggedHeaders(response.headers),
      body,
    })
    return reply
  })
}
