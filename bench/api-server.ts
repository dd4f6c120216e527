import type { IncomingMessage, ServerResponse } from 'node:http'
import { text } from 'node:stream/consumers'

const largeReplies = new Map<number, Buffer>()

/** Takes 100 bytes of a JSON array. */
const row = (_: unknown, id: number): object => ({
  id: 1e6 + id,
  ok: true,
  text: `${id}`.padEnd(65, ' lorem'),
})

function largeReply(megabytes: number): Buffer {
  if (!largeReplies.has(megabytes)) {
    largeReplies.set(megabytes, Buffer.from(JSON.stringify(Array.from({ length: megabytes * 1e4 }, row))))
  }
  return largeReplies.get(megabytes)!
}

/** Echoes a call. The user `10mb` is a reply of that size. */
export async function answerApi(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { method, url = '', headers } = request
  const size = /(\d+)mb/.exec(url)?.[1]
  const echo = {
    method,
    url,
    trace: headers['x-trace'],
    type: headers['content-type'],
    body: await text(request),
  }
  response.setHeader('content-type', 'application/json')
  response.setHeader('cache-control', 'no-store')
  response.end(size ? largeReply(Number(size)) : JSON.stringify(echo))
}
