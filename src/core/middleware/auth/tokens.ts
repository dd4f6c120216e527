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
  /** Whether the source has given just one token, as a setting does. It has no other way to learn of a refresh. */
  #isFixed: boolean
  #first: string | undefined

  /** `changes` says that the app means the source to give other tokens. */
  constructor(source: SecretSource, changes: boolean) {
    this.#source = source
    this.#isFixed = typeof source === 'string' || !changes
  }

  /** The token that a refresh has given for this one. */
  successorOf(token: Secret): string | undefined {
    const successor = token ? this.#successors.get(token) : undefined
    return successor && (this.#isFixed || Date.now() < successor.until) ? successor.token : undefined
  }

  current(call: Call): Awaitable<string | undefined> {
    return andThen(readSecret(this.#source, call), (token) => {
      if (!token) return undefined
      if (token !== (this.#first ??= token)) this.#isFixed = false
      return this.successorOf(token) ?? token
    })
  }

  replace(stale: string, fresh: string, extraRoom: number): void {
    // An older token follows on, but its own time is not lengthened.
    for (const successor of this.#successors.values()) if (successor.token === stale) successor.token = fresh
    const until = Date.now() + STAND_IN_MS
    remember(this.#successors, stale, { token: fresh, until }, extraRoom)
    // However often it is refreshed, the one token of a fixed source is not forgotten.
    const ofFirst = this.#isFixed && this.#successors.get(this.#first!)
    if (ofFirst) remember(this.#successors, this.#first!, { ...ofFirst, token: fresh }, extraRoom)
    this.#successors.delete(fresh)
  }
}
