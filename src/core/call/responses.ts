// Between a `Reply` and the `Response` that middleware and `sendRaw` see.
import { withBody, withFieldsOf } from '../formats/with-body.ts'
import { Scope } from '../scope.ts'
import { leaveUnread } from './reply.ts'
import type { Call, Reply } from './step.ts'

const origins = new WeakMap<Response, Reply>()

export function toResponse(reply: Reply): Response {
  const { response, bytes } = reply
  // Middleware may keep the response, and give it again for a later call.
  reply.ownsBytes = false
  const shown = bytes ? withBody(response, bytes) : withFieldsOf(response, response)
  origins.set(shown, reply)
  return shown
}

/** What middleware returns. One of its own making answers `url`, and is aborted with `parent`. */
export function toReply(response: Response, url: string, parent: Scope, call: Call): Reply {
  if (!response?.headers)
    throw new TypeError(
      'a middleware gave no Response; return next(request), or call its factory, as in exponential()',
    )
  const origin = origins.get(response)
  if (origin) return origin.bytes ? { ...origin, response } : origin
  return leaveUnread({ response, url, scope: new Scope(parent) }, call)
}
