import type { Bytes } from '../values/kinds.ts'

export interface Chunks {
  read(): Promise<{ value?: Bytes | undefined }>
  cancel(): Promise<void>
}

/** A body, piece by piece. Some polyfills, such as React Native's, have no stream and give it whole, as `isAtOnce` does. */
export function chunksOf(response: Response, isAtOnce?: boolean): Chunks {
  if (!isAtOnce && response.body?.getReader) return response.body.getReader()
  let isRead = false
  return {
    async read() {
      if (isRead) return {}
      isRead = true
      return { value: new Uint8Array(await response.arrayBuffer()) }
    },
    async cancel() {},
  }
}

/** Pieces as one array of `size` bytes, which is cut there or has room to spare. */
export function joined(pieces: Uint8Array[], size: number): Bytes {
  const bytes = new Uint8Array(size)
  let at = 0
  for (const piece of pieces) {
    bytes.set(piece.subarray(0, size - at), at)
    at = Math.min(size, at + piece.length)
  }
  return bytes
}
