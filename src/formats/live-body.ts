import { disconnected } from '../client/failures.ts'
import { discard } from '../client/read-body.ts'
import { aborted } from '../client/watch.ts'
import type { Target } from '../errors.ts'

/**
 * A reply's body as it arrives. It fails with this package's errors, and the signal closes the
 * connection even while nobody is reading.
 */
export function liveBody(
  response: Response,
  target: Target,
  signal?: AbortSignal,
): ReadableStream<Uint8Array> {
  const reader = response.body?.getReader()
  let onAbort: () => void
  let open = true

  function close(): void {
    open = false
    signal?.removeEventListener('abort', onAbort)
    discard(reader)
  }

  return new ReadableStream(
    {
      start(controller) {
        onAbort = () => {
          controller.error(aborted(target, signal!))
          close()
        }
        if (signal?.aborted) onAbort()
        else signal?.addEventListener('abort', onAbort)
      },
      async pull(controller) {
        try {
          const chunk = (await reader?.read())?.value
          if (!open) return
          if (chunk) return controller.enqueue(chunk)
          controller.close()
        } catch (cause) {
          controller.error(disconnected(cause, target))
        }
        close()
      },
      cancel: close,
    },
    // With no read-ahead, an error cannot overtake the chunks before it.
    { highWaterMark: 0 },
  )
}
