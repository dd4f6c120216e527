import { ownerLeft, settled } from '../failures.ts'
import type { Middleware } from '../request/contract.ts'
import { attempt } from './attempt.ts'
import { toOutgoing, toRequest } from './requests.ts'
import { toReply, toResponse } from './responses.ts'
import type { MergedSettings } from './settings.ts'
import { readyMade } from './step.ts'
import type { Call, Next, Outgoing, Reply } from './step.ts'

/** Runs a user's middleware, which sees a `Request` and a `Response`. */
async function runMiddleware(
  middleware: Middleware,
  outgoing: Outgoing,
  next: Next,
  call: Call,
): Promise<Reply> {
  let { url } = outgoing
  async function send(request: Request): Promise<Response> {
    const reply = await next(toOutgoing(request, outgoing, call.target))
    url = reply.url
    return toResponse(reply)
  }
  const response = await middleware(toRequest(outgoing, call.target), send, call)
  return toReply(response, url, outgoing.scope, call)
}

/** A call's middleware, outermost first. */
export function chainOf({ use, retry, auth, perAttempt }: MergedSettings): Middleware<any>[] {
  return [...use, retry, auth, ...perAttempt].filter((middleware) => !!middleware)
}

/** Sends a request through the middleware, and through the transport once an attempt. */
export function runChain(
  chain: Middleware<any>[],
  first: Outgoing,
  call: Call & { attempt: number },
): Promise<Reply> {
  function dispatch(index: number, outgoing: Outgoing): Promise<Reply> {
    if (call.hasSettled()) return Promise.reject(call.scope.reason ?? settled(call.target))
    const middleware = chain[index]
    if (!middleware) {
      if (outgoing.owner?.isSignedIn() === false) return Promise.reject(ownerLeft(call.target))
      return (outgoing.send ?? attempt)(outgoing, call)
    }
    let isRepeat = false
    const next: Next = (forwarded) => {
      if (isRepeat) call.attempt++
      isRepeat = true
      return dispatch(index + 1, forwarded)
    }
    const step = readyMade.get(middleware)?.step
    return step ? step(outgoing, next, call) : runMiddleware(middleware, outgoing, next, call)
  }

  return dispatch(0, first)
}
