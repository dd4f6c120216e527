import { unreadable } from '../client/failures.ts'
import { aborted } from '../client/watch.ts'
import { NetworkError } from '../errors.ts'
import type { Target } from '../errors.ts'
import type { Incoming } from '../formats/format.ts'
import { liveBody } from '../formats/live-body.ts'

type Chunks = ReadableStreamDefaultReader<Uint8Array>

export function endedEarly(until: string, target: Target): NetworkError {
  return new NetworkError(`the stream ended before "${until}"`, target)
}

/**
 * A reply's items, as `produce` yields them. A bare generator would not do: its `return` waits for a
 * pending read, and closes nothing before the first one.
 */
export function readItems<Item>(
  incoming: Incoming,
  produce: (chunks: Chunks, stopped: AbortSignal) => AsyncGenerator<Item, void>,
): AsyncIterableIterator<Item> {
  const { response, target } = incoming
  const callerSignal = incoming.settings.signal
  const stop = new AbortController()
  const onAbort = (): void => stop.abort(callerSignal!.reason)
  if (callerSignal?.aborted) onAbort()
  else callerSignal?.addEventListener('abort', onAbort, { once: true })

  const items = produce(liveBody(incoming, stop.signal).getReader(), stop.signal)
  let finished = false

  function finish(): IteratorReturnResult<undefined> {
    finished = true
    callerSignal?.removeEventListener('abort', onAbort)
    stop.abort()
    return { done: true, value: undefined }
  }

  return {
    [Symbol.asyncIterator]() {
      return this
    },
    async next() {
      try {
        // Items that have arrived but were not asked for yet end with the signal too.
        if (stop.signal.aborted) throw aborted(target, stop.signal)
        const step = await items.next()
        return step.done ? finish() : step
      } catch (cause) {
        if (finished) return finish()
        finish()
        throw unreadable(cause, target, response)
      }
    },
    return: async () => finish(),
  }
}
