import { AbortError } from '../errors.ts'
import { headerOf } from '../header-of.ts'
import { Scope, sleep } from '../scope.ts'
import type { Streaming } from './format.ts'

/** How long the body of a refusal gets, where the server has not said how long it is. */
const REFUSAL_MS = 1000

export const streaming: Streaming = {
  awaitRefusal(reading, { headers }) {
    const ending = reading.catch((error: unknown) => (error instanceof AbortError ? reading : undefined))
    if (headerOf(headers, 'content-length')) return ending
    const wait = new Scope()
    return Promise.race([ending, sleep(REFUSAL_MS, wait, wait)]).finally(() => wait.close())
  },
}
