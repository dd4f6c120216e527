import { toOutgoing, toRequest } from '../call/requests.ts'
import { hasSettled } from '../call/step.ts'
import type { Reply } from '../call/step.ts'
import { aCount, aDuration, aFunction, checkOptions } from '../check-options.ts'
import type { Rule } from '../check-options.ts'
import type { NetworkError, TimeoutError } from '../errors.ts'
import { settled } from '../failures.ts'
import { headerOf } from '../header-of.ts'
import type { Middleware } from '../request/contract.ts'
import type { Method } from '../request/definition.ts'
import { sleep } from '../scope.ts'
import { isTransientError, isTransientStatus } from '../transient.ts'
import { defineMiddleware } from './define.ts'
import { preview } from './preview.ts'

interface FailedAttempt {
  request: Request
  /** The number of the attempt that failed, from 1. */
  attempt: number
  /** A reply outside 2xx. Either this or `error` is set. */
  response?: Response | undefined
  error?: NetworkError | TimeoutError | undefined
}

interface RetryOptions {
  /** Includes the first. Default: 3. */
  attempts?: number
  /** The methods that may be repeated. Default: all but POST and PATCH. */
  methods?: readonly Method[]
  /** Decides for a failure on one of `methods`. `undefined` leaves it to the default. */
  shouldRetry?: (failure: FailedAttempt) => boolean | undefined | Promise<boolean | undefined>
  /** Called before each wait. */
  onRetry?: (failure: FailedAttempt & { delay: number }) => unknown
  /** A longer `Retry-After` fails at once with its reply. Default: 60,000 ms. */
  maxRetryAfter?: number
}

const isMethod = (method: string): boolean => /^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|QUERY)$/.test(method)

const RULES: Record<string, Rule> = {
  attempts: aCount,
  methods: [(methods) => methods?.every?.(isMethod), 'a list of upper-case methods'],
  shouldRetry: aFunction,
  onRetry: aFunction,
  maxRetryAfter: aDuration,
}

/** The wait that a reply asks for, in milliseconds. `NaN` if it asks for none. */
function retryAfter(response: Response | undefined): number {
  const value = (response && headerOf(response.headers, 'retry-after')) ?? ''
  if (/^[\d.]+$/.test(value)) return Number(value) * 1000
  // `Date.parse` finds a date in almost any text. The oldest HTTP form ends in the year, and is GMT too.
  return value.includes(':') ? Math.max(0, Date.parse(value.replace(/ \d{4}$/, '$& GMT')) - Date.now()) : NaN
}

function retrying(options: RetryOptions, backoff: (attempt: number) => number): Middleware {
  const { attempts = 3, methods, shouldRetry, onRetry, maxRetryAfter = 60_000 } = options
  const mayRepeat = (method: string): boolean =>
    methods?.includes(method as Method) ?? (method !== 'POST' && method !== 'PATCH')

  return defineMiddleware(async function retry(first, next, call) {
    let outgoing = first
    for (let attempt = 1; call.replayable && mayRepeat(first.method) && attempt < attempts; attempt++) {
      let reply: Reply | undefined
      let error: FailedAttempt['error']
      try {
        reply = await next(outgoing)
        if (call.resolves(reply.response)) return reply
      } catch (thrown) {
        if (!isTransientError(thrown)) throw thrown
        error = thrown
      }

      if (hasSettled(call)) return reply ?? Promise.reject(error)
      const asked = retryAfter(reply?.response)
      const request = (shouldRetry || onRetry) && toRequest(outgoing, call.target)
      const failure = async () => ({
        request: request!,
        attempt,
        error,
        response: reply && (await preview(reply, call)),
      })
      const isWorthIt = async (): Promise<boolean> =>
        (await shouldRetry?.(await failure())) ?? (!reply || isTransientStatus(reply.response.status))
      if (asked > maxRetryAfter || !(await isWorthIt())) return reply ?? Promise.reject(error)

      const delay = asked >= 0 ? asked : backoff(attempt)
      await onRetry?.({ ...(await failure()), delay })
      // A callback may have set headers for the next attempt.
      if (request) outgoing = toOutgoing(request, outgoing, call.target)
      reply?.scope.close()
      await sleep(delay, outgoing.scope, call.scope)
      if (hasSettled(call)) throw settled(call.target)
    }
    return next(outgoing)
  })
}

interface ExponentialOptions extends RetryOptions {
  /** The first wait, which then doubles. Default: 100 ms. */
  baseDelay?: number
  /** Default: 5,000 ms. */
  maxDelay?: number
  /** Each wait varies by this fraction, either way. Default: 0.1. */
  jitter?: number
}

/**
 * For `retry`: repeats network errors, timeouts, 408, 429 and 5xx, with waits that double.
 *
 * @example retry: exponential({ attempts: 5 })
 */
/* @__NO_SIDE_EFFECTS__ */
export function exponential(options: ExponentialOptions = {}): Middleware {
  checkOptions('exponential', options, {
    ...RULES,
    baseDelay: aDuration,
    maxDelay: aDuration,
    jitter: [(value) => typeof value === 'number' && value >= 0 && value <= 1, 'a number, 0 to 1'],
  })
  const { baseDelay = 100, maxDelay = 5000, jitter = 0.1 } = options
  return retrying(options, (attempt) => {
    const delay = Math.min(maxDelay, baseDelay * 2 ** (attempt - 1))
    return Math.min(maxDelay, delay * (1 + jitter * (Math.random() * 2 - 1)))
  })
}

/** For `retry`: as `exponential`, with the same `delay` each time (default: 100 ms). */
/* @__NO_SIDE_EFFECTS__ */
export function fixed(options: RetryOptions & { delay?: number } = {}): Middleware {
  checkOptions('fixed', options, { ...RULES, delay: aDuration })
  return retrying(options, () => options.delay ?? 100)
}
