import { toOutgoing, toRequest } from '../call/requests.ts'
import { toReply, toResponse } from '../call/responses.ts'
import { defaults } from '../call/settings.ts'
import { steps } from '../call/step.ts'
import type { Call, Next, Step } from '../call/step.ts'
import type { Middleware } from '../request/contract.ts'
import { Scope } from '../scope.ts'

/**
 * A ready-made middleware. The chain runs its step directly. Inside a user's own middleware, it is called as
 * any other is, with a `Request`.
 */
export function defineMiddleware(step: Step): Middleware {
  const middleware: Middleware = async (request, next, context) => {
    const { method, url } = request
    // A context that a user's test has written has only the public fields.
    const standalone = {
      target: { method, url },
      scope: new Scope(),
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
  steps.set(middleware, step)
  return middleware
}
