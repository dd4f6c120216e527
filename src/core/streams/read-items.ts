import { NetworkError } from '../errors.ts'
import type { Target } from '../errors.ts'
import { aborted, unreadable } from '../failures.ts'
import type { Incoming } from '../formats/format.ts'
import { liveBody } from '../formats/live-body.ts'
import type { Bytes } from '../values/kinds.ts'

export type Reader = ReadableStreamDefaultReader<Uint8Array>

/** A polyfill's `body` is `undefined` whether there is one or not. */
export function hasContent({ response }: Incoming): boolean {
  return response.body !== null && response.status !== 204
}

/** An item's text as bytes. The mark makes any format read them as UTF-8, whatever charset the reply claims. */
export function markedUtf8(text: string): Bytes {
  return new TextEncoder().encode(text && `\uFEFF${text}`)
}

export function endedEarly(until: string, target: Target): NetworkError {
  return new NetworkError(`the stream ended before "${until}"`, target)
}

/**
 * A reply's items, as `produce` yields them. A bare generator would not do: its `return` waits for a
 * pending read, and closes nothing before the first one.
 */
export function readItems<Item>(
  incoming: Incoming,
  produce: (chunks: Reader) => AsyncGenerator<Item, void>,
): AsyncIterableIterator<Item> {
  const { response, target } = incoming
  const { scope, fail } = incoming.source
  const items = produce(liveBody(incoming).getReader())
  let finished = false

  function finish(): IteratorReturnResult<undefined> {
    finished = true
    // The abort ends a pending read, and a wait to reconnect.
    scope.abort(aborted(undefined, target))
    scope.close()
    return { done: true, value: undefined }
  }

  return {
    [Symbol.asyncIterator]() {
      return this
    },
    async next() {
      try {
        // Items that have arrived but were not asked for yet end with the signal too.
        if (scope.reason) throw scope.reason
        const step = await items.next()
        return step.done ? finish() : step
      } catch (cause) {
        if (finished) return finish()
        finish()
        const error = unreadable(cause, target, response)
        return fail ? fail(error) : Promise.reject(error)
      }
    },
    return: async () => finish(),
  }
}
