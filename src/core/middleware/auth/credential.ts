import type { Awaitable } from '../../awaitable.ts'
import { headerText } from '../../call/headers.ts'
import type { Outgoing } from '../../call/step.ts'
import type { Target } from '../../errors.ts'
import { refused } from '../../failures.ts'

/** Absent when nobody is signed in. The request then goes without it. */
export type Secret = string | null | undefined

/** A credential, or a function that gives the current one. */
export type SecretSource = string | (() => Secret | Promise<Secret>)

export function readSecret(source: SecretSource): Awaitable<Secret> {
  return typeof source === 'function' ? source() : source
}

export function withSecretHeader(outgoing: Outgoing, name: string, value: string, target: Target): Outgoing {
  try {
    return { ...outgoing, headers: { ...outgoing.headers, [name]: headerText(name, value) } }
  } catch (cause) {
    throw refused(cause, target)
  }
}
