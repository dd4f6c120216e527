import { uploadable } from '../formats/raw-body.ts'

type Items<Item> = Iterable<Item> | AsyncIterable<Item>

/**
 * A body of items, and then `closing`. An array is written whole, so that it can be replayed and needs no
 * streamed upload. Any other iterable is read as the receiver asks for more.
 */
export async function writeItems(
  items: Items<unknown>,
  write: (item: any, index: number) => Promise<string>,
  closing: string,
  isReply: boolean | undefined,
): Promise<BodyInit> {
  if (Array.isArray(items)) return (await Promise.all(items.map(write))).join('') + closing

  const source = Object(items)
  const iterator: AsyncIterator<unknown> | undefined =
    typeof items === 'string'
      ? undefined
      : (source[Symbol.asyncIterator] ?? source[Symbol.iterator])?.call(source)
  if (!iterator) throw new TypeError('a stream of items must be an array or an iterable, sync or async')

  const encoder = new TextEncoder()
  let index = 0
  // Not awaited: a generator that waits for its next item answers `return` only after that.
  const release = (): void => void Promise.resolve(iterator.return?.()).catch(() => {})

  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        try {
          const { done, value } = await iterator.next()
          const text = done ? closing : await write(value, index++)
          if (text) controller.enqueue(encoder.encode(text))
          if (done) controller.close()
        } catch (error) {
          release()
          throw error
        }
      },
      cancel: release,
    },
    { highWaterMark: 0 },
  )
  return isReply ? body : uploadable(body)
}
