import { nextMoment } from '../call/order.ts'
import { toOutgoing, toRequest } from '../call/requests.ts'
import { toReply, toResponse } from '../call/responses.ts'
import { defaults, mergeSettings } from '../call/settings.ts'
import { readyMade } from '../call/step.ts'
import type { Call, Next, ReadyMade, Step } from '../call/step.ts'
import { newClient } from '../client/client.ts'
import type { Client, Middleware, MiddlewareContext } from '../request/contract.ts'
import { Scope } from '../scope.ts'

/** What recordings and the devtools need to know about a middleware. */
export interface DescribedMiddleware extends Middleware<any> {
  /** For `apiKey`: the name that holds its credential. The CDN's devtools have their own list of such names. */
  readonly secretName?: string
  /** For `cookieSession`: its credential is one that no script can see. */
  readonly usesCookie?: boolean
  /** For `wash`: a recorded reply must pass through it before it is held against its class. */
  readonly washes?: boolean
}

let anyClient: Client | undefined

/** A call for a context that a user's test has written, which has some of the public fields or none. */
function standalone({ method, url }: Request, context: Partial<MiddlewareContext> = {}): Call {
  return {
    target: { method, url },
    scope: new Scope(),
    order: nextMoment(),
    startedAt: Date.now(),
    reads: 'raw',
    resolves: ({ ok }) => ok,
    call: context.call?.input ? context.call : { '~class': undefined, input: {} },
    client: context.client ?? (anyClient ??= newClient(undefined)),
    settings: mergeSettings(defaults, context.settings),
    state: context.state,
    attempt: context.attempt ?? 1,
    replayable: context.replayable ?? true,
  }
}

/**
 * A ready-made middleware. The chain runs its step directly. Inside a user's own middleware, it is called as
 * any other is, with a `Request`.
 */
export function defineMiddleware(step: Step, begin?: ReadyMade['begin']): Middleware {
  const middleware: Middleware = async (request, next, context) => {
    const { method, url } = request
    const call = 'scope' in Object(context) ? (context as Call) : standalone(request, context ?? undefined)
    const { target, scope, replayable } = call
    const given = { method, url, headers: {}, init: call.settings.init, replayable, scope }

    const send: Next = async (outgoing) =>
      toReply(await next(toRequest(outgoing, target)), outgoing.url, outgoing.scope, call)
    return toResponse(await step(toOutgoing(request, given, target), send, call))
  }
  readyMade.set(middleware, { step, begin })
  return middleware
}
