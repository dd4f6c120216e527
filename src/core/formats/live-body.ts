import { disconnected } from '../failures.ts'
import type { Incoming } from './format.ts'

/**
 * A reply's body as it arrives. It fails with this package's errors, and an abort closes the connection even
 * while nobody is reading. `isLast` says that the call ends with this body, and with its error.
 */
export function liveBody({ target, source }: Incoming, isLast = false): ReadableStream<Uint8Array> {
  source.scope.staysOpen = true
  source.scope.stopTimers()
  const chunks = source.chunks()
  let stopListening: (() => void) | undefined
  let isOpen = true

  function end(): void {
    isOpen = false
    stopListening?.()
    chunks.cancel().catch(() => {})
    if (isLast) source.scope.close()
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
          const error = disconnected(cause, target)
          controller.error(
            isLast && source.fail ? await source.fail(error).catch((thrown: unknown) => thrown) : error,
          )
        }
        end()
      },
      cancel: end,
    },
    // With no read-ahead, an error cannot overtake the chunks before it.
    { highWaterMark: 0 },
  )
}
