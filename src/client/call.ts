import type { Target } from '../errors.ts'
import type { Incoming } from '../formats/format.ts'
import { codecOf } from '../formats/json.ts'
import { classOf } from '../request/api-request.ts'
import type { AnyRequest } from '../request/api-request.ts'
import type { Client } from './client.ts'
import { decode, statusError } from './decode.ts'
import { encode } from './encode.ts'
import { refused, unreadable } from './failures.ts'
import type { CallContext } from './middleware.ts'
import { runPipeline } from './pipeline.ts'
import { discard, readBody } from './read-body.ts'
import { mergeSettings } from './settings.ts'
import type { MergedSettings, Overrides } from './settings.ts'
import { race, startWatch } from './watch.ts'
import type { Watch } from './watch.ts'

export interface Outcome {
  data?: unknown
  response: Response
  target: Target
}

/** One call from end to end: encode, middleware, transport, decode. With `raw` it stops at the headers. */
export async function runCall(
  client: Client,
  inherited: MergedSettings,
  isMember: (request: AnyRequest) => unknown,
  call: AnyRequest,
  overrides?: Overrides,
  raw?: boolean,
): Promise<Outcome> {
  const definition = classOf(call)
  const settings = [definition.settings, overrides].reduce(mergeSettings, inherited)
  const target = { method: definition.method, url: definition.path }
  const codec = codecOf(definition.response)
  const buffered = !raw && codec && !codec.streams
  const unread = new Map<Response, Watch>()
  const context = {
    call,
    client,
    settings,
    overrides,
    state: settings.state,
    attempt: 1,
    target,
    buffered,
    unread,
  } as CallContext
  if (!isMember(call)) throw refused(call.input ? 'not in this group' : 'not a request instance', target)

  const callWatch = settings.signal && startWatch(target, settings.signal)
  try {
    return await race(callWatch, async () => {
      let init
      try {
        init = await encode(context, inherited.headers)
      } catch (cause) {
        throw refused(cause, target)
      }
      const response = await runPipeline(init, context, callWatch?.signal)
      if (raw) return { target, response }

      const bytes = (buffered || !response.ok) && (await readBody(response, context, unread.get(response)))
      const incoming = { ...context, response, bytes } as Incoming & CallContext
      if (!response.ok) throw await statusError(incoming)
      try {
        return {
          target,
          response,
          data: codec ? await decode(codec, incoming, 'reply') : discard(response.body),
        }
      } catch (cause) {
        throw unreadable(cause, target, response)
      }
    })
  } finally {
    callWatch?.release(raw)
    for (const [, watch] of unread) watch.release(raw)
  }
}
