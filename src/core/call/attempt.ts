import { disconnected, noResponse, unreadRequest } from '../failures.ts'
import { Scope } from '../scope.ts'
import { isWrite, noteWrite } from './order.ts'
import { applyTimeout, leaveUnread, readReply } from './reply.ts'
import { extraFields, toRequest } from './requests.ts'
import type { Call, Outgoing, Reply } from './step.ts'

/** Whether a transport's answer can serve as a `Response`. A test's stub may have a body and no status. */
const isUsable = (response: Response | undefined): boolean =>
  typeof response?.arrayBuffer === 'function' ||
  (typeof response?.ok === 'boolean' && typeof response.status === 'number')

/** A `fetch` with a `Request` class of its own takes any other for a URL. These are undici's and node-fetch's words. */
const tookRequestForUrl = (cause: any): boolean =>
  cause?.name === 'TypeError' &&
  /\[object Request]|^Only absolute URLs/.test(`${cause.message} ${cause.input}`)

/** One trip through the transport, under the timeout. */
export async function attempt(outgoing: Outgoing, call: Call): Promise<Reply> {
  const scope = new Scope(outgoing.scope)
  applyTimeout(scope, call)
  // A write may take effect as late as the end of its reply, which for a stream is long after its headers.
  const writes = isWrite(outgoing.method)
  if (writes) scope.defer(noteWrite)
  try {
    const request = toRequest(outgoing, call.target, scope)
    // Not called as a method: `window.fetch` refuses any other `this`.
    const transport = call.settings.fetch ?? fetch
    const extra = extraFields(outgoing.init)
    const send = () => (extra ? transport(request, extra) : transport(request))
    const response = await scope.race(call.tap ? () => call.tap!.send(send, request, outgoing, call) : send)
    if (writes) noteWrite()
    if (!isUsable(response)) throw noResponse(call.target)
    const reply = { response, url: outgoing.url, scope }
    if (!call.resolves(response) || call.reads !== 'whole') return leaveUnread(reply, call)
    // Read inside the attempt, so that middleware sees a stalled or cut body as this attempt's failure.
    await readReply(reply, call)
    return reply
  } catch (cause) {
    scope.close()
    throw tookRequestForUrl(cause) ? unreadRequest(cause, call.target) : disconnected(cause, call.target)
  }
}
