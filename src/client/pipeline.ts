import { disconnected, refused } from './failures.ts'
import type { CallContext, Middleware } from './middleware.ts'
import { discard, readBody } from './read-body.ts'
import { race, startWatch } from './watch.ts'

/** A copy of a request with some fields changed. It takes over the body. */
export function copyRequest(request: Request, init: RequestInit): Request {
  // Any `init` at all resets these two.
  return new Request(request, { referrer: request.referrer, referrerPolicy: request.referrerPolicy, ...init })
}

/** Runs the middleware and the transport. The caller releases the watches in `context.unread`. */
export function runPipeline(
  init: RequestInit,
  context: CallContext,
  callSignal: AbortSignal | undefined,
): Promise<Response> {
  const { settings, target } = context
  const chain = [...settings.use, settings.retry, settings.auth, ...settings.perAttempt].filter(
    Boolean,
  ) as Middleware[]
  // Node links signals weakly, so an abort would be lost once a request on its way is collected.
  const retained: Request[] = []
  context.replayable = !(init.body as ReadableStream | undefined)?.getReader

  function firstRequest(signal?: AbortSignal): Request {
    try {
      const request = new Request(target.url, { ...init, signal })
      target.url = request.url
      return request
    } catch (cause) {
      throw refused(cause, target)
    }
  }

  async function attempt(request?: Request): Promise<Response> {
    const watch = startWatch(target, request ? request.signal : callSignal, settings.timeout)
    let response: Response | undefined
    try {
      const outgoing = request ? copyRequest(request, { signal: watch.signal }) : firstRequest(watch.signal)
      retained.push(outgoing)
      // Not called as a method: `window.fetch` refuses any other `this`.
      response = await race(watch, async () => (context.settings.fetch ?? fetch)(outgoing))
      if (request && response.ok && context.buffered) {
        // Read inside the attempt, so that middleware sees a stalled or cut body as this attempt's failure.
        await readBody(response.clone(), context, watch)
        watch.release()
      } else {
        context.unread.set(response, watch)
      }
      return response
    } catch (cause) {
      watch.release()
      discard(response?.body)
      throw disconnected(cause, target)
    }
  }

  function dispatch(index: number, request: Request): Promise<Response> {
    const middleware = chain[index]
    if (!middleware) return attempt(request)
    let calls = 0
    return middleware(
      request,
      async function next(forwarded) {
        if (calls++) context.attempt++
        // Each step gets a copy, so the step before it can send the same body again.
        const copy = copyRequest(context.replayable ? forwarded.clone() : forwarded, {
          signal: forwarded.signal,
        })
        retained.push(request, forwarded, copy)
        return dispatch(index + 1, copy)
      },
      context,
    )
  }

  // Without middleware, one `Request` is enough.
  return chain.length ? dispatch(0, firstRequest(callSignal)) : attempt()
}
