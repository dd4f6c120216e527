import { readReply } from '../call/reply.ts'
import type { Call, Reply } from '../call/step.ts'
import { withBody } from '../formats/with-body.ts'

/** A reply for a callback. Its body is read only if the callback asks, and stays whole for the call. */
export async function preview(reply: Reply, call: Call): Promise<Response> {
  // A polyfill has no streams, and has the whole body already.
  if (reply.response.body === undefined) return withBody(reply.response, await readReply(reply, call))
  async function pull(controller: ReadableStreamDefaultController): Promise<void> {
    controller.enqueue((await readReply(reply, call)).slice())
    controller.close()
  }
  return withBody(reply.response, new ReadableStream({ pull }, { highWaterMark: 0 }))
}
