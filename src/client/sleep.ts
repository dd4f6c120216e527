import type { Target } from '../errors.ts'
import { race, startWatch } from './watch.ts'

/** Waits, or rejects with an `AbortError` as soon as the signal fires. */
export async function sleep(delay: number, target: Target, signal: AbortSignal | undefined): Promise<void> {
  const watch = startWatch(target, signal)
  let timer: ReturnType<typeof setTimeout> | undefined
  try {
    // A delay past 32 bits would end at once.
    await race(
      watch,
      () => new Promise((resolve) => (timer = setTimeout(resolve, Math.min(delay, 2 ** 31 - 1)))),
    )
  } finally {
    clearTimeout(timer)
    watch.release()
  }
}
