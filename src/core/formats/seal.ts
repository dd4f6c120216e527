// Makes a body that is not text fit to be sent more than once. Only the formats that write one import this.
import { tagOf } from '../values/kinds.ts'
import type { Unsent } from './format.ts'

/** Node 20 and 22 use up a body of bytes, and then cannot send it again after a 307. A `Blob` they can. */
export function forRedirects(body: BodyInit | null | undefined): BodyInit | null | undefined {
  const isBytes = ArrayBuffer.isView(body) || body instanceof ArrayBuffer
  const isOldNode = isBytes && /^2[0-3]\./.test(globalThis.process?.versions?.node)
  if (!isOldNode) return body
  try {
    const NodeBlob = globalThis.process.getBuiltinModule('node:buffer').Blob as typeof Blob
    // A `fetch` that is not Node's, as in an Electron window, would send Node's `Blob` as text.
    return new Response(new NodeBlob([])).headers.has('content-type') ? body : new NodeBlob([body])
  } catch {
    // A platform may state a version of Node, and lack its modules.
    return body
  }
}

/** A `FormData` gets its boundary here, so that each attempt sends the same bytes. */
export function seal<Sent extends Unsent>(outgoing: Sent, toRequest: () => Request): Sent {
  if (tagOf(outgoing.body) !== 'FormData') return { ...outgoing, body: forRedirects(outgoing.body) }
  const carrier = toRequest()
  return { ...outgoing, headers: Object.fromEntries(carrier.headers), body: undefined, carrier }
}
