import type { Reader } from './read-items.ts'

/** JSON starts with ASCII, so even with no mark a zero byte gives UTF-16 away. */
function utf16Of([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le'
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : undefined
}

/** A body's pieces, in an encoding whose line ends are single bytes: UTF-16 is turned into UTF-8. */
export async function* withoutUtf16(chunks: Reader): AsyncGenerator<Uint8Array, void> {
  let chunk = (await chunks.read()).value
  // The encoding shows in the first two bytes. A single byte is never a whole line, so waiting for more delays no item.
  for (let more; chunk && chunk.length < 2 && (more = (await chunks.read()).value);)
    chunk = Uint8Array.from([...chunk, ...more])
  const encoding = chunk && utf16Of(chunk)
  const decoder = encoding && new TextDecoder(encoding, { fatal: true })
  const encoder = new TextEncoder()
  for (; chunk; chunk = (await chunks.read()).value)
    yield decoder ? encoder.encode(decoder.decode(chunk, { stream: true })) : chunk
  if (decoder) decoder.decode()
}
