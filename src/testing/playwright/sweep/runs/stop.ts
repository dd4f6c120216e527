// Plays the flow up to one call, and no further.
import type { Endpoint } from '../../../mock/endpoint.ts'
import type { SeenCall } from '../observe/intercept.ts'
import type { Ending, Script, Stage } from '../observe/stage.ts'
import { signal, within } from '../observe/within.ts'
import { EXPECTED_CALL_MS } from '../waits.ts'

/** The call at which a run's flow stops. */
export interface Stop {
  endpoint: Endpoint
  /** How many actions the flow had begun when the clean run made it. */
  actions: number
  /** For a later call: how many calls of the endpoint go through during that action. */
  skips?: number | undefined
}

export class Stopper {
  /** The call, once it has come. */
  first: SeenCall | undefined
  readonly #stage: Stage
  readonly #stop: Stop
  readonly #reached = signal()

  constructor(stage: Stage, stop: Stop) {
    this.#stage = stage
    this.#stop = stop
  }

  /** Whether the newest call is that one, or one of its endpoint after it. A later call is known by its place in the flow. */
  takes(call: SeenCall): boolean {
    const { endpoint, actions, skips } = this.#stop
    if (call.endpoint !== endpoint) return false
    const inAction = this.#stage.calls.filter((one) => one.endpoint === endpoint && one.actions >= actions)
    if (skips !== undefined && (call.actions < actions || inAction.length <= skips)) return false
    this.first ??= call
    this.#reached.fire()
    return true
  }

  /** Waits for the call, which a page may send a moment after its flow's last step. */
  async expectCall(): Promise<void> {
    await within(EXPECTED_CALL_MS, this.#reached.promise)
  }

  /** It returns at the call, unless the script has an `until` of its own. */
  play(script: Pick<Script, 'onCall'> & Partial<Script>): Promise<Ending> {
    const stage = this.#stage
    return stage.play({
      until: this.#reached.promise,
      ...script,
      hasInterfered: () => !!this.first,
      beforeAction: async (action) => {
        if (!this.first) await stage.clock.quiet()
        if (stage.observed.actions === this.#stop.actions) await this.expectCall()
        await (this.first ? stage.halt() : script.beforeAction?.(action))
      },
    })
  }
}
