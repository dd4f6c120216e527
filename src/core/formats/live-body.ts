import { disconnected } from '../failures.ts'
import type { Incoming } from './format.ts'

/**
 * A reply's body as it arrives. It fails with this package's errors, and an abort closes the connection even
 * while nobody is reading. `onEnd` is called when it has ended, in whatever way.
 */
export function liveBody({ target, source }: Incoming, onEnd?: () => void): ReadableStream<Uint8Array> {
  const chunks = source.chunks()
  let stopListening: (() => void) | undefined
  let isOpen = true

  function end(): void {
    isOpen = false
    stopListening?.()
    chunks.cancel().catch(() => {})
    onEnd?.()
  }

  return new ReadableStream(
    {
      start(controller) {
        stopListening = source.scope.onAbort((reason) => {
          controller.error(reason)
          end()
        })
      },
      async pull(controller) {
        try {
          const { value } = await chunks.read()
          if (!isOpen) return
          if (value) return controller.enqueue(value)
          controller.close()
        } catch (cause) {
          controller.error(disconnected(cause, target))
        }
        end()
      },
      cancel: end,
    },
    // With no read-ahead, an error cannot overtake the chunks before it.
    { highWaterMark: 0 },
  )
}
