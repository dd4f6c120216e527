import type { Awaitable } from '../awaitable.ts'
import { copyOf } from '../formats/copy-of.ts'
import { forRedirects } from '../formats/seal.ts'
import type { Outgoing } from './step.ts'

/** The same request for another URL. A `Request` cannot change its URL, so the body is taken out of a carrier. */
export function withUrl(outgoing: Outgoing, url: string): Awaitable<Outgoing> {
  const { carrier, replayable } = outgoing
  const moved = { ...outgoing, url, carrier: undefined }
  if (!carrier || carrier.body === null) return moved
  if (!replayable) return { ...moved, body: carrier.body }
  // A body passed on as a stream would need HTTP/2 in Chromium, and Firefox does not show it at all.
  if (outgoing.headers['content-type']?.startsWith('multipart/')) {
    // It may hold a large file, which a `Blob` keeps out of memory.
    return copyOf(carrier)
      .blob()
      .then((body) => ({ ...moved, body }))
  }
  return copyOf(carrier)
    .arrayBuffer()
    .then((body) => ({ ...moved, body: body.byteLength > 0 ? forRedirects(body) : null }))
}
