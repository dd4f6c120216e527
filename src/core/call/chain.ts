import { aborted, settled } from '../failures.ts'
import type { Middleware } from '../request/contract.ts'
import { Scope } from '../scope.ts'
import { attempt } from './attempt.ts'
import { toOutgoing, toRequest } from './requests.ts'
import { toReply, toResponse } from './responses.ts'
import type { MergedSettings } from './settings.ts'
import { hasSettled, readyMade } from './step.ts'
import type { Call, Next, Outgoing, ReadyMade, Reply } from './step.ts'

/** A call's scope lets go of the signal when it closes, but an abort must still stop what is on its way. */
function followSignalUntil(finished: Promise<unknown>, { settings: { signal }, scope, target }: Call): void {
  if (!signal) return
  const watch = new Scope()
  watch.onAbort((reason) => scope.abort(reason))
  watch.follow(signal, () => aborted(signal.reason, target))
  void finished.then(() => watch.close())
}

/**
 * Runs a user's middleware, which sees a `Request` and a `Response`. It may answer before its `next` has ended, as
 * a cache does. That request is still sent, but no new one begins once the call has settled.
 */
async function runMiddleware(
  middleware: Middleware,
  outgoing: Outgoing,
  next: Next,
  call: Call,
): Promise<Reply> {
  let { url } = outgoing
  let mayOutlast = true
  const onTheirWay = new Set<Promise<Reply>>()

  async function send(request: Request): Promise<Response> {
    if (!mayOutlast && hasSettled(call)) throw call.scope.reason ?? settled(call.target)
    mayOutlast = false
    const sending = next(toOutgoing(request, outgoing, call.target))
    onTheirWay.add(sending)
    try {
      const reply = await sending
      url = reply.url
      return toResponse(reply)
    } finally {
      onTheirWay.delete(sending)
    }
  }

  try {
    return toReply(await middleware(toRequest(outgoing, call.target), send, call), url, outgoing.scope, call)
  } finally {
    mayOutlast = false
    if (onTheirWay.size > 0) followSignalUntil(Promise.allSettled(onTheirWay), call)
  }
}

/** A call's middleware as steps, outermost first. */
export type Chain = ReadyMade[]

export const middlewareOf = ({ use, retry, auth, perAttempt }: MergedSettings): Middleware<any>[] =>
  [...use, retry, auth, ...perAttempt].filter((middleware) => !!middleware)

export const chainOf = (settings: MergedSettings): Chain =>
  middlewareOf(settings).map(
    (middleware) => readyMade.get(middleware) ?? { step: (...args) => runMiddleware(middleware, ...args) },
  )

/** Sends a request through the middleware, and through the transport once an attempt. */
export function runChain(chain: Chain, first: Outgoing, call: Call & { attempt: number }): Promise<Reply> {
  function dispatch(index: number, outgoing: Outgoing): Promise<Reply> {
    const link = chain[index]
    const refusal = call.scope.reason ?? (!link && outgoing.owner?.refusal())
    if (refusal) return Promise.reject(refusal)
    if (!link) return (outgoing.send ?? attempt)(outgoing, call)
    let isRepeat = false
    const next: Next = (forwarded) => {
      if (isRepeat) call.attempt++
      isRepeat = true
      return dispatch(index + 1, forwarded)
    }
    return link.step(outgoing, next, call)
  }

  return dispatch(0, first)
}
