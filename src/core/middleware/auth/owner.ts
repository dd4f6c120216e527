// Whom a call belongs to.
import type { Call, Next, Outgoing, Reply } from '../../call/step.ts'
import { ownerLeft } from '../../failures.ts'
import type { Scope } from '../../scope.ts'
import type { SessionOptions } from './session-options.ts'

export class Owner {
  /** Empty for a call that began with nobody signed in, until somebody claims it. */
  account: string | undefined
  /** Set once the first attempt has been handed on. */
  firstAttempt: { token?: string | undefined } | undefined
  readonly #signedIn: SessionOptions['account']

  constructor(signedIn: SessionOptions['account']) {
    this.#signedIn = signedIn
    this.claim()
  }

  /** Gives a call with no account to whoever is signed in. */
  claim(): void {
    this.account ??= this.#signedIn?.() || undefined
  }

  isSignedIn(): boolean {
    return (this.#signedIn?.() || undefined) === this.account
  }

  /** Whether the call has an account, which has signed out. */
  hasLeft(): boolean {
    return this.account !== undefined && !this.isSignedIn()
  }

  /** Hands a request on, unless somebody else is signed in. */
  send(outgoing: Outgoing, next: Next, { target }: Call, token?: string): Promise<Reply> {
    if (!this.#signedIn) return next(outgoing)
    if (!this.isSignedIn()) throw ownerLeft(target)
    this.firstAttempt ??= { token }
    // The account has just been checked. Only a request that later middleware holds back is checked again.
    let isHeldBack = false
    const refusal = () => (isHeldBack && !this.isSignedIn() ? ownerLeft(target) : undefined)
    const reply = next({ ...outgoing, owner: { account: this.account, refusal } })
    isHeldBack = true
    return reply
  }
}

/** Gives a call's owner: whoever was signed in when this was first asked. Without `account`, all calls have the same. */
export function owners(account: SessionOptions['account']): (call: Scope) => Owner {
  const anyone = new Owner(undefined)
  const known = new WeakMap<Scope, Owner>()
  return (call) => {
    if (!account) return anyone
    if (!known.has(call)) known.set(call, new Owner(account))
    return known.get(call)!
  }
}
