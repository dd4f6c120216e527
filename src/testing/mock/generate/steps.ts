// A schema may validate at once or later. Work that is written as a generator, and yields each verdict, does the same.
import { isPromise } from '../../../core/awaitable.ts'
import type { Awaitable } from '../../../core/awaitable.ts'

export type Steps<Result> = Generator<unknown, Result, any>

export function runSteps<Result>(steps: Steps<Result>, first = steps.next()): Awaitable<Result> {
  let step = first
  for (; !step.done; step = steps.next(step.value)) {
    if (!isPromise(step.value)) continue
    return Promise.resolve(step.value).then(
      (value) => runSteps(steps, steps.next(value)),
      (error) => runSteps(steps, steps.throw(error)),
    )
  }
  return step.value
}

/** For callers that cannot wait. */
export function atOnce<Value>(value: Awaitable<Value>): Value {
  if (!isPromise(value)) return value
  Promise.resolve(value).catch(() => {})
  throw new TypeError('its schema validates asynchronously')
}
