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
import { cancelsLate, shieldFromReader } from './engine.ts'
import type { Call, Reply } from './step.ts'

/** A body that nobody wants may finish within these limits, so that tools see a whole reply. */
const UNWANTED_BYTES = 2 ** 16
const UNWANTED_MS = 1000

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

/** Fires when an unwanted body has had its time. Unlike `setTimeout`, it keeps no process alive. React Native has none. */
const unwantedDeadline = (): AbortSignal | undefined => AbortSignal.timeout?.(UNWANTED_MS)

/** Ends a download for all who read it, unless middleware holds a clone. */
function abortDownload({ response, scope }: Reply, { target }: Call): void {
  if (!hasCopies(response)) scope.abort(aborted(undefined, target))
}

/** Frees a body's connection. Never awaited: the cancel of a clone may wait for its twin. */
function hangUp(body: Pick<Chunks, 'cancel'>, reply: Reply, call: Call): void {
  body.cancel().catch(() => {})
  const abort = (): void => abortDownload(reply, call)
  if (cancelsLate()) abort()
  // A wrapper of `fetch`, such as a tracer, may be reading a clone that no cancel reaches. It gets time to finish.
  else if (reply.response.url) unwantedDeadline()?.addEventListener('abort', abort, { once: true })
}

const announcedLength = ({ headers }: Response): number =>
  Number(headerOf(headers, 'content-length') ?? undefined)

/** Adds a body's pieces to a list, up to the first that takes it past `limit`. */
async function gather(chunks: Chunks, limit: number, pieces: Bytes[] = []): Promise<void> {
  for (let size = 0, piece; size <= limit && (piece = (await chunks.read()).value); size += piece.length)
    pieces.push(piece)
}

/** Lets a short body finish, and cancels a long or stalled one. No call waits for this. */
function discard(reply: Reply, call: Call): void {
  const { response } = reply
  // What is not from the network has nothing to finish.
  const isWorthIt = !!response.url && !reply.scope.reason && !(announcedLength(response) > UNWANTED_BYTES)
  const deadline = isWorthIt && unwantedDeadline()
  if (!deadline) return hangUp(response.body!, reply, call)
  shieldFromReader(response)
  const chunks = openBody(reply, call)
  const stop = (): void => {
    deadline.removeEventListener('abort', stop)
    void chunks.cancel()
  }
  deadline.addEventListener('abort', stop)
  gather(chunks, UNWANTED_BYTES).then(stop, stop)
}

/** Hands the closing of a reply to its call. Until then its timer runs on. */
export function leaveUnread(reply: Reply, call: Call): Reply {
  call.scope.adopt(reply.scope)
  reply.scope.defer(() => {
    const { response } = reply
    if (!response.bodyUsed && response.body?.locked === false) discard(reply, call)
  })
  return reply
}

/** A reply's body, piece by piece. `cancel` closes the reply, at its end or before. */
export function openBody(reply: Reply, call: Call, isAtOnce?: boolean): Chunks {
  const chunks = chunksOf(reply.response, isAtOnce)
  const { idleTimeout } = call.settings
  const silent = (): Error =>
    new TimeoutError(`no data came for ${idleTimeout} ms, which is the idleTimeout`, call.target)
  let hasEnded = false
  function note(result: { value?: Bytes | undefined }) {
    hasEnded = !result.value
    call.tap?.read(reply.response, result.value)
    return result
  }
  return {
    read: () =>
      (idleTimeout ? within(reply.scope, idleTimeout, silent, () => chunks.read()) : chunks.read()).then(
        note,
      ),
    async cancel() {
      if (!hasEnded) hangUp(chunks, reply, call)
      reply.scope.close()
    },
  }
}

/** Across origins `Content-Encoding` is hidden, so a length may count compressed bytes there. */
function isKnownToFit(response: Response, limit: number): boolean {
  const isPlain = response.type === 'basic' && !headerOf(response.headers, 'content-encoding')
  return isPlain && announcedLength(response) <= limit
}

async function readOnce(reply: Reply, call: Call): Promise<Bytes> {
  const { response, scope } = reply
  // Any other body is only for an error to show, and is cut.
  const isKeptWhole = call.reads === 'raw' || call.resolves(response)
  const limit = isKeptWhole ? call.settings.maxResponseBytes : MAX_ERROR_BYTES
  // The platform reads best, but can neither stop at a cap nor notice silence.
  const isAtOnce = !call.settings.idleTimeout && call.resolves(response) && isKnownToFit(response, limit)
  if (!isAtOnce) shieldFromReader(response)
  const chunks = openBody(reply, call, isAtOnce)
  // An attempt's timer is running already. A response that middleware made has had none.
  applyTimeout(scope, call)
  const pieces: Bytes[] = []
  const reading = scope.race(() => gather(chunks, limit, pieces))
  try {
    await ((!isKeptWhole && call.streams?.awaitRefusal(reading, response)) || reading)
    const size = pieces.reduce((sum, piece) => sum + piece.length, 0)
    if (size > limit && isKeptWhole) {
      abortDownload(reply, call)
      throw unreadable('the reply exceeds maxResponseBytes', call.target, response)
    }
    const isOnePiece = pieces.length === 1 && size <= limit
    // A stream's piece may belong to whoever made the stream.
    reply.ownsBytes = isAtOnce || !isOnePiece
    return (reply.bytes = isOnePiece ? pieces[0]! : joined(pieces, Math.min(size, limit)))
  } catch (cause) {
    throw disconnected(cause, call.target)
  } finally {
    void chunks.cancel()
  }
}

/** A reply's whole body. Past its cap it is refused, except that an error's body is cut at 1 MiB. */
export function readReply(reply: Reply, call: Call): Promise<Bytes> {
  return reply.bytes ? Promise.resolve(reply.bytes) : (reply.reading ??= readOnce(reply, call))
}

/** Frees a large body that has become text, so that it is not held while that is parsed. An error shows only its start. */
export function releaseBytes(reply: Reply): void {
  const { bytes, ownsBytes } = reply
  if (!ownsBytes || !bytes || bytes.length <= MAX_ERROR_BYTES) return
  reply.bytes = bytes.slice(0, MAX_ERROR_BYTES)
  ;(bytes.buffer as { transfer?(length: number): unknown }).transfer?.(0)
}
