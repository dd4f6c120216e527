import { disconnected } from '../client/failures.ts'
import { discard } from '../client/read-body.ts'
import { aborted } from '../client/watch.ts'
import type { Incoming } from './format.ts'

/**
 * A reply's body as it arrives. It fails with this package's errors, and the signal closes the
 * connection even while nobody is reading.
 */
export function liveBody(
  { response, target, settings, unread }: Incoming,
  signal = settings.signal,
): ReadableStream<Uint8Array> {
  const reader = response.body?.getReader()
  let onAbort: () => void
  let open = true

  function close(): void {
    open = false
    signal?.removeEventListener('abort', onAbort)
  }

  function hangUp(): void {
    close()
    discard(reader)
    // Firefox keeps the connection of a cancelled body until more data comes. An abort closes it at once.
    for (const watch of unread?.values() ?? []) watch.abort()
  }

  return new ReadableStream(
    {
      start(controller) {
        onAbort = () => {
          controller.error(aborted(target, signal!))
          hangUp()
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
      cancel: hangUp,
    },
    // With no read-ahead, an error cannot overtake the chunks before it.
    { highWaterMark: 0 },
  )
}
