import type { Middleware } from '../client/middleware.ts'
import { copyRequest } from '../client/pipeline.ts'
import { race, startWatch } from '../client/watch.ts'
import { codecOf } from '../formats/json.ts'
import { classOf } from '../request/api-request.ts'
import { defineMiddleware } from './define.ts'

interface Turn {
  controller: AbortController
  context: object
  /** What a streamed reply follows once its call has resolved. */
  streamSignal?: AbortSignal
}

/** A new request aborts the unfinished one of the same class, an open stream included. */
/* @__NO_SIDE_EFFECTS__ */
export function latest(): Middleware {
  const turns = new WeakMap<object, Turn>()

  return defineMiddleware(async function latestOnly(request, next, context) {
    const requestClass = classOf(context.call)
    const { signal: callerSignal } = context.settings
    let turn = turns.get(requestClass)

    // Another attempt or a reconnection belongs to the turn that it continues.
    if (!turn || (turn.context !== context && (!callerSignal || callerSignal !== turn.streamSignal))) {
      turn?.controller.abort(new DOMException('A newer request replaced this one.', 'AbortError'))
      turn = { controller: new AbortController(), context }
      turns.set(requestClass, turn)
      if (codecOf(requestClass.response)?.streams) {
        turn.streamSignal = AbortSignal.any([turn.controller.signal, callerSignal ?? turn.controller.signal])
        context.settings = { ...context.settings, signal: turn.streamSignal }
      }
    }

    const { controller } = turn
    request.signal.addEventListener('abort', () => controller.abort(request.signal.reason))
    const watch = startWatch(context.target, controller.signal)
    request.signal.throwIfAborted()
    return race(watch.signal, () => next(copyRequest(request, { signal: controller.signal })))
  })
}
