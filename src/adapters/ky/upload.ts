// Upload progress. ky's own always streams the body, which Chromium refuses over HTTP/1.1 and other
// engines cannot do at all. This reports to the same callback, and falls back where it must.
import type { Options } from 'ky'
import { originOf } from '../../core/call/requests.ts'
import { copyOf } from '../../core/formats/copy-of.ts'

type Report = NonNullable<Options['onUploadProgress']>
type Send = (request: Request) => Promise<Response>

const CHUNK_BYTES = 2 ** 16

/** Never awaited: the cancel of a clone waits for its twin. */
export function discard(body: ReadableStream | null | undefined): void {
  body?.cancel().catch(() => {})
}

/** A copy of a request with some fields changed. It takes over the body. */
function copyRequest(request: Request, init: RequestInit): Request {
  // Any `init` at all resets these two.
  return new Request(request, { referrer: request.referrer, referrerPolicy: request.referrerPolicy, ...init })
}

/** Whether the body is a stream that cannot be read twice. Only such a body is refused in `no-cors` mode. */
export function isOneShot(request: Request): boolean {
  const origin = originOf(request)
  if (origin || !request.body) return origin?.replayable === false
  const copy = copyOf(request)
  try {
    discard(new Request(copy, { method: 'POST', mode: 'no-cors', redirect: 'follow' }).body)
    return false
  } catch {
    discard(copy.body)
    return true
  }
}

function mayStream(request: Request): boolean {
  if (request.keepalive || request.mode === 'no-cors') return false
  if (globalThis.process?.versions?.node) return true
  // A service worker would swallow the stream before the network could refuse it.
  return request.url.startsWith('https:') && 'duplex' in request && !navigator.serviceWorker?.controller
}

async function sendStreamed(
  request: Request,
  chunks: AsyncIterator<Uint8Array>,
  send: Send,
  totalBytes: number,
  report: Report,
): Promise<Response> {
  let transferredBytes = 0
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const { done, value } = await chunks.next()
        if (done) {
          report({ percent: 1, transferredBytes, totalBytes: transferredBytes }, new Uint8Array())
          return controller.close()
        }
        // Asking for a chunk means that those before it have been taken.
        report({ percent: totalBytes && transferredBytes / totalBytes, transferredBytes, totalBytes }, value)
        transferredBytes += value.length
        controller.enqueue(value)
      },
    },
    { highWaterMark: 0 },
  )
  const streamed = copyRequest(request, { body, duplex: 'half' } as RequestInit)
  // Node would send it chunked, which some servers refuse. Browsers ignore this header.
  if (totalBytes) streamed.headers.set('content-length', `${totalBytes}`)
  return send(streamed)
}

export async function sendWithProgress(request: Request, send: Send, report: Report): Promise<Response> {
  if (isOneShot(request)) {
    const reader = request.body!.getReader()
    return sendStreamed(
      request,
      { next: () => reader.read() as Promise<IteratorResult<Uint8Array>> },
      send,
      0,
      report,
    )
  }

  const blob = await copyOf(request).blob()
  const totalBytes = blob.size
  if (totalBytes === 0) return send(request)

  if (mayStream(request)) {
    let started = false
    async function* slices(): AsyncGenerator<Uint8Array> {
      started = true
      for (let at = 0; at < totalBytes; at += CHUNK_BYTES) {
        yield new Uint8Array(await blob.slice(at, at + CHUNK_BYTES).arrayBuffer())
      }
    }
    try {
      return await sendStreamed(
        copyRequest(copyOf(request), { signal: request.signal }),
        slices(),
        send,
        totalBytes,
        report,
      )
    } catch (error) {
      // Chromium refuses HTTP/1.1 before it reads a byte. Only then is a second try not a second request.
      if (started || request.signal.aborted) throw error
    }
  }

  report({ percent: 0, transferredBytes: 0, totalBytes }, new Uint8Array())
  const response = await send(request)
  report({ percent: 1, transferredBytes: totalBytes, totalBytes }, new Uint8Array())
  return response
}
