// The token to send: the one that the source gives, or the one that a refresh has put in its place.
import { andThen } from '../../awaitable.ts'
import type { Awaitable } from '../../awaitable.ts'
import type { Call } from '../../call/step.ts'
import { remember } from '../recent.ts'
import { readSecret } from './credential.ts'
import type { Secret, SecretSource } from './credential.ts'

/** A token function may give what a visitor sent, so an expired token must soon stop being worth a live one. */
const STAND_IN_MS = 60_000

export class Tokens {
  readonly #source: SecretSource
  readonly #successors = new Map<string, { token: string; until: number }>()

  constructor(source: SecretSource) {
    this.#source = source
  }

  /** The token that a refresh has given for this one. */
  successorOf(token: Secret): string | undefined {
    const successor = token ? this.#successors.get(token) : undefined
    return successor && Date.now() < successor.until ? successor.token : undefined
  }

  current(call: Call): Awaitable<string | undefined> {
    return andThen(readSecret(this.#source, call), (token) => this.successorOf(token) ?? (token || undefined))
  }

  replace(stale: string, fresh: string): void {
    const source = this.#source
    // A fixed token has no other way to learn of a refresh.
    if (typeof source === 'string') this.#successors.set(source, { token: fresh, until: Infinity })
    else remember(this.#successors, stale, { token: fresh, until: Date.now() + STAND_IN_MS })
    // An older token follows on, but its own time is not lengthened.
    for (const successor of this.#successors.values()) if (successor.token === stale) successor.token = fresh
    this.#successors.delete(fresh)
  }
}
