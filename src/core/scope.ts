import { newController } from './abort-controller.ts'
import type { Awaitable } from './awaitable.ts'

/** A longer delay would fire at once. */
export const MAX_DELAY_MS = 2 ** 31 - 1

/**
 * The owner of what a call, or one attempt in it, has open: a signal, a timer and bodies. An abort goes down
 * from a scope to those made inside it, and `close` lets go of everything.
 */
export class Scope {
  /** Why it was aborted. */
  reason: Error | undefined
  isClosed = false
  /** For a call: it has resolved with a body that is still to be read. */
  staysOpen = false
  /** For a call: what `onError` gets in place of something that a user's function threw. */
  declare reportFor?: (thrown: unknown) => Error | undefined
  #controller: AbortController | undefined
  #timer: ReturnType<typeof setTimeout> | undefined
  // Made when first needed, since most scopes need few of them.
  #listeners: Set<(reason: Error) => void> | undefined
  #cleanups: (() => void)[] | undefined
  #adopted: Set<Scope> | undefined
  #kept: Request[] | undefined

  constructor(parent?: Scope) {
    if (parent) this.defer(parent.onAbort((reason) => this.abort(reason)))
  }

  /** For `fetch`, which must never get the caller's own signal: it would leave a listener on it. */
  get signal(): AbortSignal {
    this.#controller ??= newController()
    if (this.reason) this.#controller.abort(this.reason)
    return this.#controller.signal
  }

  /** Gives the function that stops listening. */
  onAbort(listener: (reason: Error) => void): () => void {
    if (this.reason) listener(this.reason)
    else (this.#listeners ??= new Set()).add(listener)
    return () => this.#listeners?.delete(listener)
  }

  abort(reason: Error): void {
    if (this.reason) return
    this.reason = reason
    for (const listener of this.#listeners ?? []) listener(reason)
    this.#controller?.abort(reason)
  }

  /** Aborts when a signal fires. */
  follow(signal: AbortSignal, reason: () => Error): void {
    const abort = (): void => this.abort(reason())
    if (signal.aborted) abort()
    signal.addEventListener('abort', abort)
    this.defer(() => signal.removeEventListener('abort', abort))
  }

  /** Aborts after a time. It does nothing while an earlier limit runs. */
  limit(ms: number | false | undefined, reason: () => Error): void {
    if (ms && ms <= MAX_DELAY_MS) this.#timer ??= setTimeout(() => this.abort(reason()), ms)
  }

  /** Runs `work`, and rejects as soon as the scope is aborted, even if `work` ignores that. */
  race<T>(work: () => Awaitable<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const stopListening = this.onAbort(reject)
      if (this.reason) return
      Promise.resolve(work()).then(
        (value) => (stopListening(), resolve(value)),
        (error) => (stopListening(), reject(error)),
      )
    })
  }

  /** Node links a request to its signal weakly, so an abort would be lost once the request is collected. */
  keep(request: Request): void {
    ;(this.#kept ??= []).push(request)
  }

  defer(cleanup: () => void): void {
    ;(this.#cleanups ??= []).push(cleanup)
  }

  /** Takes over the closing of a scope whose own work has ended with a body still open. */
  adopt(scope: Scope): void {
    ;(this.#adopted ??= new Set()).add(scope)
    scope.defer(() => this.#adopted!.delete(scope))
  }

  /** For a body that goes on after its call has resolved. */
  stopTimers(): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
    this.#adopted?.forEach((scope) => scope.stopTimers())
  }

  close(): void {
    this.isClosed = true
    if (this.#timer !== undefined) clearTimeout(this.#timer)
    this.#adopted?.forEach((scope) => scope.close())
    this.#cleanups?.splice(0).forEach((cleanup) => cleanup())
  }
}

/** Runs `work` for at most `ms`. Past that it rejects with `reason`, and leaves the scope as it is. */
export function within<T>(
  scope: Scope,
  ms: number | false | undefined,
  reason: () => Error,
  work: () => Awaitable<T>,
): Promise<T> {
  const wait = new Scope(scope)
  wait.limit(ms, reason)
  return wait.race(work).finally(() => wait.close())
}

/** Waits, or rejects as soon as `scope` is aborted. The wait ends early when `owner` closes, so no timer outlives it. */
export function sleep(ms: number, scope: Scope, owner?: Scope): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined
  const wait = (wake: () => void): void => {
    timer = setTimeout(wake, Math.min(ms, MAX_DELAY_MS))
    owner?.defer(wake)
  }
  return scope.race(() => new Promise<void>(wait)).finally(() => clearTimeout(timer))
}
