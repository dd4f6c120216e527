import { isPromise } from '../../awaitable.ts'
import type { Awaitable } from '../../awaitable.ts'
import { headerText } from '../../call/headers.ts'
import type { Call, Outgoing } from '../../call/step.ts'
import type { Target } from '../../errors.ts'
import { refused } from '../../failures.ts'
import { reportAs } from './report-as.ts'

/** Absent when nobody is signed in. The request then goes without it. */
export type Secret = string | null | undefined

/** A credential, or a function that gives the current one. */
export type SecretSource = string | (() => Secret | Promise<Secret>)

/** What the function throws reaches the caller as it is, and `onError` as a refused request. */
export function readSecret(source: SecretSource, { scope, target }: Call): Awaitable<Secret> {
  if (typeof source !== 'function') return source
  function fail(error: unknown): never {
    reportAs(scope, error, refused(error, target))
    throw error
  }
  try {
    const secret = source()
    return isPromise(secret) ? secret.then(undefined, fail) : secret
  } catch (error) {
    fail(error)
  }
}

export function withSecretHeader(outgoing: Outgoing, name: string, value: string, target: Target): Outgoing {
  try {
    return { ...outgoing, headers: { ...outgoing.headers, [name]: headerText(name, value) } }
  } catch (cause) {
    throw refused(cause, target)
  }
}
