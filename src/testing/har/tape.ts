// The recorded calls of one route, and how far they have been played.
import { differences, inputOf, keyOf, shownAt, without } from './input.ts'
import type { Input } from './input.ts'
import { lacksBody } from './inspect.ts'
import type { RecordedCall } from './traffic.ts'

export interface Take extends RecordedCall {
  input: Input
}

export interface Tape {
  /** The next recording of this input. The last one stays. */
  play(input: Input): Take | undefined
  /** The recording that differs least, and how. */
  nearest(input: Input): { take: Take; differs: string[] } | undefined
  rewind(): void
}

/** A failed entry is mostly a call that the page gave up, so it plays only where nothing better was recorded. */
function usable(takes: Take[]): Take[] {
  const answered = takes.filter(({ exchange }) => exchange.status > 0)
  const whole = answered.filter(({ exchange, candidates }) => !lacksBody(candidates[0]!.endpoint, exchange))
  if (whole.some(({ exchange }) => exchange.status < 300)) return whole
  return answered.length > 0 ? answered : takes
}

export function tapeOf(calls: RecordedCall[], ignored: readonly string[]): Tape {
  const played = new Set<Take>()
  const fitting = new Map<string, Take[]>()
  let takes: Take[] | undefined
  // Only on first use, since a test calls few of the classes.
  const all = (): Take[] =>
    (takes ??= calls.map((call) => ({
      ...call,
      input: without(ignored, inputOf(call.candidates[0]!, call.exchange.request)),
    })))

  function takesFor(input: Input, key: string): Take[] {
    const loose = all().filter((take) => differences(input, take.input).length === 0)
    const exact = loose.filter((take) => keyOf(take.input) === key || !take.input.knowsBody)
    return usable(exact.some((take) => take.input.knowsBody) ? exact : loose)
  }

  return {
    play(given) {
      const input = without(ignored, given)
      const key = keyOf(input)
      if (!fitting.has(key)) fitting.set(key, takesFor(input, key))
      const found = fitting.get(key)!
      const take = found.find((one) => !played.has(one)) ?? found.at(-1)
      if (take) played.add(take)
      return take
    },
    nearest(given) {
      const input = without(ignored, given)
      const [best] = all()
        .map((take) => ({ take, paths: differences(input, take.input) }))
        .toSorted((a, b) => a.paths.length - b.paths.length)
      const describe = (path: string): string =>
        `${path} is ${shownAt(input, path)}, and was ${shownAt(best!.take.input, path)}`
      return best && { take: best.take, differs: best.paths.map(describe) }
    },
    rewind: () => played.clear(),
  }
}
