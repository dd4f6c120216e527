import { AbortError, TimeoutError } from '../errors.ts'
import type { Target } from '../errors.ts'

/** A signal of our own that follows another one and a timer. Its reason is a typed error. */
export interface Watch extends AbortController {
  /** Stops the timer. Unless the body goes on without us, it also stops following the signal. */
  release(keepFollowing?: boolean): void
}

export function aborted(target: Target, signal: AbortSignal): AbortError {
  return new AbortError('aborted', { ...target, cause: signal.reason })
}

/** The caller's signal must never reach `fetch` itself, which would leave a listener on it. */
export function startWatch(target: Target, parent: AbortSignal | undefined, timeout?: number | false): Watch {
  const controller = new AbortController() as Watch
  const onAbort = (): void => controller.abort(aborted(target, parent!))
  const onTimeout = (): void => controller.abort(new TimeoutError(`timed out after ${timeout} ms`, target))
  // A delay past 32 bits would fire at once.
  const timer = timeout && timeout < 2 ** 31 && setTimeout(onTimeout, timeout)
  if (parent?.aborted) onAbort()
  parent?.addEventListener('abort', onAbort)

  controller.release = (keepFollowing) => {
    clearTimeout(timer as number)
    if (!keepFollowing) parent?.removeEventListener('abort', onAbort)
  }
  return controller
}

/** Runs `work`, and rejects as soon as a watch's signal fires, even if `work` ignores it. */
export function race<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    signal?.addEventListener('abort', () => reject(signal.reason))
    work().then(resolve, reject)
  })
}
