import { NOT_HEADER_TEXT } from '../client/encode.ts'
import { refused } from '../client/failures.ts'
import type { Target } from '../errors.ts'

/** Absent when nobody is signed in. The request then goes without it. */
export type Secret = string | null | undefined

/** A credential, or a function that gives the current one. */
export type SecretSource = string | (() => Secret | Promise<Secret>)

export async function readSecret(source: SecretSource): Promise<Secret> {
  return typeof source === 'function' ? source() : source
}

export function setSecretHeader(request: Request, name: string, value: string, target: Target): void {
  // `Headers` would quote the credential in its own error.
  if (NOT_HEADER_TEXT.test(value))
    throw refused(`header "${name}" has a line break or is not Latin-1`, target)
  request.headers.set(name, value)
}
