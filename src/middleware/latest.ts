import type { Middleware } from '../client/middleware.ts'
import { copyRequest } from '../client/pipeline.ts'
import { race, startWatch } from '../client/watch.ts'
import { codecOf } from '../formats/json.ts'
import { classOf } from '../request/api-request.ts'
import { defineMiddleware } from './define.ts'

/** A new request aborts the unfinished one of the same class, an open stream included. */
/* @__NO_SIDE_EFFECTS__ */
export function latest(): Middleware {
  const turns = new WeakMap<object, { controller: AbortController; context: object }>()

  return defineMiddleware(async function latestOnly(request, next, context) {
    // A reconnection already follows the turn that it continues.
    if (context.overrides?.['~resume']) return next(request)
    const requestClass = classOf(context.call)
    let turn = turns.get(requestClass)

    if (turn?.context !== context) {
      turn?.controller.abort(new DOMException('A newer request replaced this one.', 'AbortError'))
      turn = { controller: new AbortController(), context }
      turns.set(requestClass, turn)
      if (codecOf(requestClass.response)?.streams) {
        // A streamed reply follows this signal once its call has resolved.
        const { signal } = turn.controller
        context.settings = {
          ...context.settings,
          signal: AbortSignal.any([signal, context.settings.signal ?? signal]),
        }
      }
    }

    const { controller } = turn
    request.signal.addEventListener('abort', () => controller.abort(request.signal.reason))
    const watch = startWatch(context.target, controller.signal)
    request.signal.throwIfAborted()
    return race(watch, () => next(copyRequest(request, { signal: controller.signal })))
  })
}
