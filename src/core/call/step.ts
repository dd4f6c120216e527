// What the steps of a call hand to each other. All of it is read-only: what a step changes, it passes on.
import type { Awaitable } from '../awaitable.ts'
import type { DecodeError, Target } from '../errors.ts'
import type { Streaming } from '../formats/format.ts'
import type { Middleware, MiddlewareContext } from '../request/contract.ts'
import type { Scope } from '../scope.ts'
import type { Bytes } from '../values/kinds.ts'
import type { HeaderValues } from './headers.ts'
import type { MergedSettings } from './settings.ts'

/** Stands where a call meets the network. The devtools watch through it, and inject faults. */
export interface Tap {
  /** Takes the place of `transport`, once an attempt. */
  send(
    transport: () => Awaitable<Response>,
    request: Request,
    outgoing: Outgoing,
    call: Call,
  ): Awaitable<Response>
  /** Gets each piece of a body as the call reads it, and `undefined` at its end. */
  read(response: Response, piece: Bytes | undefined): void
  /** Gets the error of a reply or an item that `onInvalidReply` has let through. */
  tolerated(error: DecodeError): void
}

/** The description of a call. Middleware gets it as its context. */
export interface Call extends MiddlewareContext {
  readonly settings: MergedSettings
  readonly target: Target
  /** Lasts until the call settles, or until its stream ends. It is the same in each attempt and reconnection. */
  readonly scope: Scope
  /** The moment at which `send` was called, or a stream began to reconnect, from `nextMoment`. */
  readonly order: number
  /** The same by the clock. */
  readonly startedAt: number
  /** What becomes of a successful reply's body: it is read whole, read as it comes, left for the caller, or not wanted. */
  readonly reads: 'whole' | 'stream' | 'raw' | 'nothing'
  readonly streams?: Streaming | undefined
  /** Whether a reply is a success: 2xx, or a 3xx that `byStatus` lists. */
  resolves(response: Response): boolean
  readonly tap?: Tap | undefined
}

/** Once this is true, no attempt is repeated, except that a read is replayed after a refresh. Nothing follows the reply of `sendRaw`. */
export const hasSettled = ({ scope, reads }: Call): boolean =>
  !!scope.reason || scope.isClosed || (scope.staysOpen && reads === 'raw')

/** The account that a call belongs to. */
export interface Owner {
  readonly account: string | undefined
  /** The error that stops the request, once that account has signed out. */
  refusal(): Error | undefined
}

/** A request on its way. It holds its body's source, so it can be sent again with no copy. */
export interface Outgoing {
  readonly url: string
  readonly method: string
  readonly headers: HeaderValues
  readonly init: RequestInit | undefined
  readonly body?: BodyInit | null | undefined
  /** In place of `body`: a `Request` that holds it. It is from a user's middleware, or holds a `FormData`. */
  readonly carrier?: Request | undefined
  readonly replayable: boolean
  /** Aborts this request. */
  readonly scope: Scope
  /** Set by `bearer` and `cookieSession`. The request does not leave once its owner has signed out. */
  readonly owner?: Owner
  /** Takes the place of the attempt at the end of the chain. */
  readonly send?: (outgoing: Outgoing, call: Call) => Promise<Reply>
}

/** A reply on its way back. Its body is read at most once, by `readReply`. */
export interface Reply {
  /** Its status and headers. Its body is of use only until `bytes` is set. */
  readonly response: Response
  /** Where the request went, after all middleware. */
  readonly url: string
  /** Closing it lets go of an unread body. */
  readonly scope: Scope
  bytes?: Bytes
  /** Whether nobody else can hold the buffer of `bytes`. */
  ownsBytes?: boolean
  reading?: Promise<Bytes>
}

export type Next = (outgoing: Outgoing) => Promise<Reply>

/** Middleware in the package's own terms, which builds no `Request` and no `Response`. */
export type Step = (outgoing: Outgoing, next: Next, call: Call) => Promise<Reply>

/** A ready-made middleware, as the chain runs it. */
export interface ReadyMade {
  step: Step
  /** Runs as `send` is called, before anything is awaited. It gets the call's scope. */
  begin?: ((scope: Scope) => void) | undefined
}

export const readyMade = new WeakMap<Middleware<any>, ReadyMade>()
