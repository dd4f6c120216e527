import { nextMoment } from '../call/order.ts'
import { toOutgoing, toRequest } from '../call/requests.ts'
import { toReply, toResponse } from '../call/responses.ts'
import { defaults } from '../call/settings.ts'
import { readyMade } from '../call/step.ts'
import type { Call, Next, ReadyMade, Step } from '../call/step.ts'
import type { Middleware } from '../request/contract.ts'
import { Scope } from '../scope.ts'

/** What recordings and the devtools need to know about a middleware. */
export interface DescribedMiddleware extends Middleware<any> {
  /** For `apiKey`: the name that holds its credential. The CDN's devtools have their own list of such names. */
  readonly secretName?: string
  /** For `wash`: a recorded reply must pass through it before it is held against its class. */
  readonly washes?: boolean
}

/**
 * A ready-made middleware. The chain runs its step directly. Inside a user's own middleware, it is called as
 * any other is, with a `Request`.
 */
export function defineMiddleware(step: Step, begin?: ReadyMade['begin']): Middleware {
  const middleware: Middleware = async (request, next, context) => {
    const { method, url } = request
    // A context that a user's test has written has only the public fields.
    const standalone = {
      target: { method, url },
      scope: new Scope(),
      order: nextMoment(),
      startedAt: Date.now(),
      reads: 'raw',
      resolves: ({ ok }: Response) => ok,
      settings: defaults,
    }
    const call = ('scope' in Object(context) ? context : { ...standalone, ...context }) as Call
    const { target, scope, replayable = true } = call
    const given = { method, url, headers: {}, init: call.settings.init, replayable, scope }

    const send: Next = async (outgoing) =>
      toReply(await next(toRequest(outgoing, target)), outgoing.url, outgoing.scope, call)
    return toResponse(await step(toOutgoing(request, given, target), send, call))
  }
  readyMade.set(middleware, { step, begin })
  return middleware
}
