import { AbortError, TimeoutError } from '../errors.ts'
import type { Target } from '../errors.ts'

/** A signal of our own that follows another one and a timer. Its reason is a typed error. */
export interface Watch {
  signal: AbortSignal
  abort(reason?: Error): void
  /** Stops the timer. Unless the body goes on without us, it also stops following the signal. */
  release(keepFollowing?: boolean): void
  /** Fails the latest `race`. A listener on the signal would do the same, but is slower. */
  reject?: (reason?: Error) => void
  /** That race's work. It keeps the call's requests alive for as long as the watch can fire. */
  work?: () => unknown
}

export function aborted(target: Target, signal: AbortSignal): AbortError {
  return new AbortError('aborted', { ...target, cause: signal.reason })
}

/** The caller's signal must never reach `fetch` itself, which would leave a listener on it. */
export function startWatch(target: Target, parent: AbortSignal | undefined, timeout?: number | false): Watch {
  const controller = new AbortController()
  const onAbort = (): void => watch.abort(aborted(target, parent!))
  // A delay past 32 bits would fire at once.
  const timer =
    timeout &&
    timeout < 2 ** 31 &&
    setTimeout(() => watch.abort(new TimeoutError(`timed out after ${timeout} ms`, target)), timeout)
  const watch: Watch = {
    signal: controller.signal,
    abort(reason) {
      watch.reject?.(reason)
      controller.abort(reason)
    },
    release(keepFollowing) {
      clearTimeout(timer as number)
      if (!keepFollowing) parent?.removeEventListener('abort', onAbort)
    },
  }
  if (parent?.aborted) onAbort()
  parent?.addEventListener('abort', onAbort)
  return watch
}

/** Runs `work`, and rejects as soon as the watch fires, even if `work` ignores it. A watch has one race at a time. */
export function race<T>(watch: Watch | undefined, work: () => Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    if (watch) {
      if (watch.signal.aborted) throw watch.signal.reason
      watch.reject = reject
      watch.work = work
    }
    work().then(resolve, reject)
  })
}
