import { disconnected, unreadable } from './failures.ts'
import type { CallContext } from './middleware.ts'
import { race, startWatch } from './watch.ts'
import type { Watch } from './watch.ts'

/** Frees a body's connection. Never awaited: the cancel of a clone waits for its twin. */
export function discard(body: { cancel(): Promise<void> } | null | undefined): void {
  body?.cancel().catch(() => {})
}

/** Reads a whole body. Past its cap a 2xx reply is refused, and any other is cut at 1 MiB. */
export async function readBody(
  response: Response,
  { settings, target }: Pick<CallContext, 'settings' | 'target'>,
  watch?: Watch,
): Promise<Uint8Array<ArrayBuffer>> {
  const limit = response.ok ? settings.maxResponseBytes : 2 ** 20
  const reader = response.body?.getReader()
  const chunks: Uint8Array[] = []
  let size = 0

  try {
    await race(watch, async () => {
      for (let chunk; (chunk = (await reader?.read())?.value);) {
        chunks.push(chunk)
        size += chunk.length
        if (size > limit) {
          if (response.ok) throw unreadable('the reply exceeds maxResponseBytes', target, response)
          return discard(reader)
        }
      }
    })
  } catch (cause) {
    discard(reader)
    throw disconnected(cause, target)
  }

  const bytes = new Uint8Array(size)
  size = 0
  for (const chunk of chunks) {
    bytes.set(chunk, size)
    size += chunk.length
  }
  return bytes.subarray(0, limit)
}

/** Reads a body after its attempt has ended, under a timer of its own. */
export async function readUnderTimeout(
  response: Response,
  context: Pick<CallContext, 'settings' | 'target'>,
  signal = context.settings.signal,
): Promise<Uint8Array<ArrayBuffer>> {
  const watch = startWatch(context.target, signal, context.settings.timeout)
  try {
    return await readBody(response, context, watch)
  } finally {
    watch.release()
  }
}
