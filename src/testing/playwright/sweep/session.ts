// What all the runs of one sweep share: the clean run, and their turns.
import type { TestInfo } from '@playwright/test'
import type { Endpoint } from '../../mock/endpoint.ts'
import type { Extras } from '../../mock/run-handlers.ts'
import { divertSoftErrors } from './observe/playwright-private.ts'
import type { Run, Setup } from './observe/stage.ts'
import type { CleanRun } from './runs/clean.ts'
import { inStep } from './test-info.ts'

export interface Session {
  setup: Setup
  clean: CleanRun
  /** Does a run as a step of the test, when it has its turn. One that does not reach its call is tried once more. */
  run<Done extends Run | undefined>(title: string, start: () => Promise<Done>): Promise<Done>
  /** Gives the results in the order of the items. They are worked on in turn, unless runs may overlap. */
  each<Item, Result>(items: Item[], work: (item: Item) => Promise<Result>): Promise<Result[]>
  /** Whether the sweep may ask for a call's usual reply. That would pass the test's earlier routes by. */
  mayAsk(endpoint: Endpoint): boolean
  hasMock(endpoint: Endpoint): boolean
  /** Throws the first failure of `expect.soft` inside `work`. */
  strictly(work: () => unknown): Promise<void>
}

/** How many runs may overlap. */
export function parallelOf({ options: { parallel = 1 }, mockOptions }: Setup): number {
  if (parallel === 1) return 1
  const stateOf = (handler: ReturnType<typeof mockOptions.handlers>[0]): unknown =>
    (handler as Extras).rewind ?? (Reflect.get(handler, 'options')?.once && handler)
  const ofOneRun = new Set(mockOptions.handlers().map(stateOf).filter(Boolean))
  if (!mockOptions.handlers().some((handler) => ofOneRun.has(stateOf(handler)))) return parallel
  console.warn(
    `sweep: the runs take turns, in spite of parallel: ${parallel}, because they would share the state of one mock backend, ` +
      'recording or `once` handler. To give each its own, make mockOptions.handlers a function that makes them anew.',
  )
  return 1
}

function turns(limit: number): <T>(work: () => Promise<T>) => Promise<T> {
  const waiting: (() => void)[] = []
  let free = limit
  let failure: { error: unknown } | undefined
  return async (work) => {
    if (free > 0) free--
    else await new Promise<void>((resolve) => waiting.push(resolve))
    try {
      // The sweep is bound to fail by now.
      if (failure) throw failure.error
      return await work()
    } catch (error) {
      failure ??= { error }
      throw error
    } finally {
      const next = waiting.shift()
      if (next) next()
      else free++
    }
  }
}

export function sessionOf(setup: Setup, clean: CleanRun, mocked: Set<unknown>, testInfo: TestInfo): Session {
  const parallel = parallelOf(setup)
  const inTurn = turns(parallel)
  const hasMock = ({ identity }: Endpoint): boolean => mocked.has(identity)
  return {
    setup,
    clean,
    hasMock,
    mayAsk: (endpoint) => hasMock(endpoint) || !setup.testRoutes.lieBehindMocks,
    async run(title, start) {
      // A flow that meets a fault is bound to miss what it expects.
      const once = () =>
        inTurn(() => inStep(testInfo, title, 3 * setup.timeout, () => divertSoftErrors(testInfo, [], start)))
      const first = await once()
      return first && !first.hasReached ? once() : first
    },
    async each(items, work) {
      const results = []
      if (parallel === 1) for (const item of items) results.push(await work(item))
      else {
        const all = items.map(work)
        // No run may outlive the sweep.
        await Promise.allSettled(all)
        results.push(...(await Promise.all(all)))
      }
      return results
    },
    async strictly(work) {
      const messages: string[] = []
      await divertSoftErrors(testInfo, messages, work)
      if (messages.length > 0) throw new Error(messages[0])
    },
  }
}
