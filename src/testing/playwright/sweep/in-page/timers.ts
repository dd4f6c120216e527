import type { Pristine } from './builtins.ts'

export type Timers = ReturnType<typeof pageTimers>

/** Knows when the page's next timer is due, so that the clock can skip straight to it. */
export function pageTimers(pristine: Pristine) {
  const scope = globalThis as unknown as Record<string, Function>
  const { setTimeout: unwatchedTimeout } = globalThis
  const { apply } = Reflect
  // A page sets timers too often for `pristine`, so what follows them calls no method that it could replace.
  const due: Record<number, number> = Object.create(null)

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
    scope[name] = (...given: unknown[]) => {
      const callback = given[0]
      if (typeof callback !== 'function') return apply(schedule, window, given)
      const delay = name === 'requestAnimationFrame' ? 16 : Number(given[1]) || 0
      given[0] = (...args: unknown[]): void => {
        if (name === 'setInterval') due[id] = performance.now() + delay
        else delete due[id]
        runLoudly(() => apply(callback, undefined, args))
      }
      const id: number = apply(schedule, window, given)
      due[id] = performance.now() + delay
      return id
    }
  }
  for (const name of ['clearTimeout', 'clearInterval', 'cancelAnimationFrame']) {
    const clear = scope[name]!
    scope[name] = (id: number) => (delete due[id], clear(id))
  }

  const running = (): Animation[] =>
    document.getAnimations().filter(({ playState }) => playState === 'running')
  const endOf = ({ effect }: Animation): number => Number(effect?.getComputedTiming().endTime ?? 0)
  const ending = (): Animation[] => running().filter((animation) => endOf(animation) < Infinity)
  const turns = (effect: KeyframeEffect): boolean =>
    Number(effect.getComputedTiming().duration) <= 3000 &&
    effect
      .getKeyframes()
      .some(({ transform, rotate }) => /\b(3[56]\d(\.\d+)?deg|720deg|1turn)/.test(`${transform} ${rotate}`))

  return {
    after: (ms: number, work: () => void): unknown => unwatchedTimeout(() => pristine(work), ms),
    isAnimating: (): boolean => ending().length > 0,

    /** The elements whose animation never ends, and whether it turns them as a spinner is turned. */
    endless(): Map<Element, boolean> {
      const elements = new Map<Element, boolean>()
      for (const animation of running().filter((one) => endOf(one) === Infinity)) {
        const effect = animation.effect as KeyframeEffect
        if (effect.target) elements.set(effect.target, elements.get(effect.target) || turns(effect))
      }
      return elements
    },

    dueIn(): number {
      let next = Infinity
      for (const time of Object.values(due)) next = Math.min(next, time)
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
