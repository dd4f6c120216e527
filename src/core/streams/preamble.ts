import { MAX_ERROR_BYTES } from '../formats/loose-body.ts'
import type { Bytes } from '../values/kinds.ts'
import type { Reader } from './read-items.ts'

const EVENT_LINE = /^(:|(data|event|id|retry)(:|$))/

/** Keeps what comes before a stream's first event, in case it is a server's error and no event follows. */
export function watchPreamble(
  chunks: Reader,
): Pick<Reader, 'read'> & { end(): void; foreign(contentType: string): Promise<Bytes | undefined> } {
  let kept: Uint8Array[] | undefined = []
  let size = 0
  return {
    async read() {
      const result = await chunks.read()
      if (kept && result.value && size < MAX_ERROR_BYTES) {
        kept.push(result.value)
        size += result.value.length
      }
      return result
    },
    end: () => void (kept = undefined),
    /** The body, if it has had no event and is something else than an event stream. */
    async foreign(contentType) {
      if (!kept) return undefined
      const bytes = new Uint8Array(await new Blob(kept as Bytes[]).arrayBuffer())
      const lines = new TextDecoder().decode(bytes).split(/[\r\n]/)
      // The standard lets a stream have fields that it does not know, beside those that it does.
      const isForeign = lines.some((line) => line.trim()) && !lines.some((line) => EVENT_LINE.test(line))
      return isForeign || /html|json/.test(contentType) ? bytes : undefined
    },
  }
}
