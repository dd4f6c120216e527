export type Timers = ReturnType<typeof pageTimers>

/** Knows when the page's next timer is due, so that the clock can skip straight to it. */
export function pageTimers() {
  const scope = globalThis as unknown as Record<string, Function>
  const { setTimeout: unwatchedTimeout } = globalThis
  const due = new Map<unknown, number>()

  // Playwright's clock keeps what a timer throws from the page.
  function runLoudly(callback: () => void): void {
    try {
      callback()
    } catch (error) {
      reportError(error)
    }
  }

  for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame']) {
    const schedule = scope[name]!
    scope[name] = (callback: unknown, ...rest: unknown[]) => {
      if (typeof callback !== 'function') return schedule(callback, ...rest)
      const delay = name === 'requestAnimationFrame' ? 16 : Number(rest[0]) || 0
      function run(...args: unknown[]): void {
        if (name === 'setInterval') due.set(id, performance.now() + delay)
        else due.delete(id)
        runLoudly(() => (callback as Function)(...args))
      }
      const id = schedule(run, ...rest)
      due.set(id, performance.now() + delay)
      return id
    }
  }
  for (const name of ['clearTimeout', 'clearInterval', 'cancelAnimationFrame']) {
    const clear = scope[name]!
    scope[name] = (id: unknown) => (due.delete(id), clear(id))
  }

  const running = (): Animation[] =>
    document.getAnimations().filter(({ playState }) => playState === 'running')
  const endOf = ({ effect }: Animation): number => Number(effect?.getComputedTiming().endTime ?? 0)
  const ending = (): Animation[] => running().filter((animation) => endOf(animation) < Infinity)

  return {
    after: (ms: number, work: () => void): unknown => unwatchedTimeout(work, ms),
    isAnimating: (): boolean => ending().length > 0,
    spinning: (): Set<Element> =>
      new Set(
        running().flatMap((one) => (endOf(one) === Infinity && (one.effect as KeyframeEffect).target) || []),
      ),

    dueIn(): number {
      let next = Infinity
      for (const time of due.values()) next = Math.min(next, time)
      return next - performance.now()
    },

    /** CSS does not follow Playwright's clock. With `longest`, only animations that short are moved on. */
    animate(ms: number, longest = Infinity): void {
      for (const animation of ending().filter((one) => endOf(one) <= longest)) {
        const time = Number(animation.currentTime) + ms * animation.playbackRate
        animation.currentTime = Math.min(Math.max(time, 0), endOf(animation))
      }
    },
  }
}
