// Reads a reply's body, or lets go of it.
import { hasCopies } from '../formats/copy-of.ts'
import { TimeoutError } from '../errors.ts'
import { aborted, disconnected, unreadable } from '../failures.ts'
import { chunksOf, joined } from '../formats/chunks.ts'
import type { Chunks } from '../formats/chunks.ts'
import { MAX_ERROR_BYTES } from '../formats/loose-body.ts'
import { headerOf } from '../header-of.ts'
import { within } from '../scope.ts'
import type { Scope } from '../scope.ts'
import type { Bytes } from '../values/kinds.ts'
import type { Call, Reply } from './step.ts'

const MAX_TRUSTED_LENGTH = 2 ** 28

export function applyTimeout(scope: Scope, { settings: { timeout }, target }: Call): void {
  scope.limit(
    timeout,
    () =>
      new TimeoutError(
        `timed out after ${timeout} ms; raise timeout, or for a long transfer set it to false and use idleTimeout`,
        target,
      ),
  )
}

/** Frees a body's connection. Never awaited: the cancel of a clone may wait for its twin. */
function hangUp(body: Pick<Chunks, 'cancel'>, { response, scope }: Reply, { target }: Call): void {
  body.cancel().catch(() => {})
  // Firefox keeps the connection of a cancelled body until more data comes. An abort closes it at once, but
  // would also end any clone that is being read.
  const isFirefox = globalThis.navigator?.userAgent?.includes('Firefox')
  if (isFirefox && !hasCopies(response)) scope.abort(aborted(undefined, target))
}

/** Hands the closing of a reply to its call. Until then its timer runs on. */
export function leaveUnread(reply: Reply, call: Call): Reply {
  call.scope.adopt(reply.scope)
  reply.scope.defer(() => {
    const body = !reply.response.bodyUsed && reply.response.body
    if (body && body.locked === false) hangUp(body, reply, call)
  })
  return reply
}

/** A reply's body, piece by piece. `cancel` closes the reply, at its end or before. */
export function openBody(reply: Reply, call: Call): Chunks {
  const chunks = chunksOf(reply.response)
  const { idleTimeout } = call.settings
  const silent = (): Error =>
    new TimeoutError(`no data came for ${idleTimeout} ms, which is the idleTimeout`, call.target)
  let hasEnded = false
  return {
    async read() {
      const result = await (idleTimeout
        ? within(reply.scope, idleTimeout, silent, () => chunks.read())
        : chunks.read())
      hasEnded = !result.value
      call.tap?.read(reply.response, result.value)
      return result
    },
    async cancel() {
      if (!hasEnded) hangUp(chunks, reply, call)
      reply.scope.close()
    },
  }
}

/** Where the length is announced, each piece is copied into one buffer as it comes, and can then be collected. */
async function readCapped(chunks: Chunks, { response }: Reply, call: Call): Promise<Bytes> {
  const limit = call.resolves(response) ? call.settings.maxResponseBytes : MAX_ERROR_BYTES
  let buffer = (await chunks.read()).value
  if (!buffer) return new Uint8Array()
  let size = buffer.length
  let filled = size
  // The announced length is only a hint: it may be false, or count compressed bytes. What does not fit waits here.
  const rest: Uint8Array[] = []

  for (let piece; size <= limit && (piece = (await chunks.read()).value); size += piece.length) {
    if (size === buffer.length && rest.length === 0) {
      const announced = Math.min(
        Number(headerOf(response.headers, 'content-length')),
        limit,
        MAX_TRUSTED_LENGTH,
      )
      if (announced > size) buffer = joined([buffer], announced)
    }
    if (size + piece.length > buffer.length) rest.push(piece)
    else {
      buffer.set(piece, size)
      filled += piece.length
    }
  }
  if (size > limit && call.resolves(response))
    throw unreadable('the reply exceeds maxResponseBytes', call.target, response)
  const start = buffer.subarray(0, Math.min(filled, limit))
  return rest.length > 0 ? joined([start, ...rest], Math.min(size, limit)) : start
}

async function readOnce(reply: Reply, call: Call): Promise<Bytes> {
  const chunks = openBody(reply, call)
  // An attempt's timer is running already. A response that middleware made has had none.
  applyTimeout(reply.scope, call)
  try {
    return (reply.bytes = await reply.scope.race(() => readCapped(chunks, reply, call)))
  } catch (cause) {
    throw disconnected(cause, call.target)
  } finally {
    void chunks.cancel()
  }
}

/** A reply's whole body. Past its cap a 2xx reply is refused, and any other is cut at 1 MiB. */
export function readReply(reply: Reply, call: Call): Promise<Bytes> {
  return reply.bytes ? Promise.resolve(reply.bytes) : (reply.reading ??= readOnce(reply, call))
}
