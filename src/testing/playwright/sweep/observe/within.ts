export const TIMED_OUT = Symbol()

export async function within<T>(ms: number, work: Promise<T>): Promise<T | typeof TIMED_OUT> {
  let timer
  // It may fail later, when its context is closed.
  work.catch(() => {})
  try {
    return await Promise.race([
      work,
      new Promise<typeof TIMED_OUT>((resolve) => (timer = setTimeout(resolve, ms, TIMED_OUT))),
    ])
  } finally {
    clearTimeout(timer)
  }
}

export function signal(): { promise: Promise<void>; fire(): void } {
  let fire!: () => void
  return { promise: new Promise<void>((resolve) => (fire = resolve)), fire }
}
