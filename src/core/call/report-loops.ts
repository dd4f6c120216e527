// Ends the loop of an `onError` that sends a call, which fails, and so on. A call that the hook sends is one round
// deeper than the call that it was given.
import type { AnyRequest } from '../request/definition.ts'

const LAST_ROUND = 2

interface Hook {
  /** Its runs that have not settled. */
  readonly runs: Set<{ round: number }>
  /** The classes that the app sends by itself, as seen while the hook was not running. */
  readonly usualClasses: WeakSet<object>
}

const hooks = /* @__PURE__ */ new WeakMap<object, Hook>()
/** The round of a call that is sent right now: above 0 until a hook's first `await`. */
let roundNow = 0

function stateOf(onError: object): Hook {
  if (!hooks.has(onError)) hooks.set(onError, { runs: new Set(), usualClasses: new WeakSet() })
  return hooks.get(onError)!
}

/** After an `await` nothing shows who sends a call. It is the hook's if its class is only ever sent while that runs. */
export function roundOf(request: AnyRequest | undefined, onError: object | false | undefined): number {
  if (roundNow || !onError || !request?.constructor) return roundNow
  const { runs, usualClasses } = stateOf(onError)
  if (runs.size === 0) usualClasses.add(request.constructor)
  if (usualClasses.has(request.constructor)) return 0
  return Math.max(...[...runs].map(({ round }) => round)) + 1
}

export async function runReport(onError: object, round: number, report: () => unknown): Promise<void> {
  if (round > LAST_ROUND)
    return console.warn(
      'request-group: the calls that onError sends keep failing; give them { onError: false }',
    )
  const { runs } = stateOf(onError)
  const run = { round }
  function begin(): unknown {
    const outer = roundNow
    roundNow = round + 1
    try {
      return report()
    } finally {
      roundNow = outer
    }
  }
  runs.add(run)
  try {
    await begin()
  } finally {
    runs.delete(run)
  }
}
