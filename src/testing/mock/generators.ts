// A stream's mock may be a generator, which can return a reply in place of its items.
import type { Reply } from './types.ts'

type Items = Iterator<unknown> | AsyncIterator<unknown>

/** Nothing shows whether a generator waits to decide its reply, or for an event that only an open stream brings. */
const HEADERS_WAIT_MS = 250

export const isIterator = (value: any): value is Items =>
  typeof value?.next === 'function' && (Symbol.asyncIterator in value || Symbol.iterator in value)

const replyIn = ({ done, value }: IteratorResult<unknown>): Reply | Response | undefined =>
  done && (value instanceof Response || value?.['~reply']) ? value : undefined

/** The step, if it comes in time. Its failure is left for the stream's reader. */
function inTime(step: Promise<IteratorResult<unknown>>): Promise<IteratorResult<unknown> | undefined> {
  let timer: ReturnType<typeof setTimeout>
  return new Promise<IteratorResult<unknown> | undefined>((resolve) => {
    const giveUp = (): void => resolve(undefined)
    // The timer keeps Node running, and the signal also fires under a test's fake timers.
    timer = setTimeout(giveUp, HEADERS_WAIT_MS)
    AbortSignal.timeout(HEADERS_WAIT_MS).addEventListener('abort', giveUp)
    step.then(resolve, giveUp)
  }).finally(() => clearTimeout(timer))
}

/** Runs a generator to its first item. Gives the reply that it returns before that, or else all of its items. */
export async function startItems(
  source: Items,
  report: (problem: string) => void,
): Promise<{ reply: Reply | Response } | { items: AsyncIterable<unknown> }> {
  const advance = async () => source.next()
  const first = advance()
  const early = await inTime(first)
  const reply = early && replyIn(early)
  if (reply) return { reply }

  let count = 0
  const iterator: AsyncIterator<unknown> = {
    async next() {
      const isFirst = count++ === 0
      const step = await (isFirst ? first : advance())
      const when = isFirst ? `after more than ${HEADERS_WAIT_MS} ms` : 'after its first item'
      if (replyIn(step))
        report(
          `it returned a reply ${when}, when the status had been sent. Decide in an async resolver, and return the reply or the generator from that`,
        )
      return step
    },
    return: async () => (await source.return?.()) ?? { done: true, value: undefined },
  }
  return { items: { [Symbol.asyncIterator]: () => iterator } }
}
