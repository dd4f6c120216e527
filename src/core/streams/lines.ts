/** The cap on a line, and on the data of an event. */
export const MAX_ITEM_BYTES = 2 ** 24

const LF = 10
const CR = 13

export function tooLong(what: string): RangeError {
  return new RangeError(`${what} exceeds 16 MiB`)
}

/**
 * Cuts bytes into lines at LF, CR or CRLF. It works on bytes, so that the cap is exact, and so that bad
 * text fails its own line and not the others in its chunk.
 */
export function lineSplitter(): { feed(chunk: Uint8Array): Iterable<Uint8Array>; rest(): Uint8Array } {
  // The start of a line that has not ended yet.
  let held = new Uint8Array(0)
  let size = 0
  let afterCr = false

  function hold(piece: Uint8Array): void {
    const needed = size + piece.length
    if (needed > MAX_ITEM_BYTES) throw tooLong('a line')
    if (needed > held.length) {
      const grown = new Uint8Array(Math.min(needed * 2, MAX_ITEM_BYTES))
      grown.set(held.subarray(0, size))
      held = grown
    }
    held.set(piece, size)
    size = needed
  }

  function rest(): Uint8Array {
    const line = held.subarray(0, size)
    held = new Uint8Array(0)
    size = 0
    return line
  }

  function* feed(chunk: Uint8Array): Iterable<Uint8Array> {
    let start = 0
    for (let index = 0; index < chunk.length; index++) {
      const byte = chunk[index]
      const completesCrLf = afterCr && byte === LF
      afterCr = byte === CR
      if (byte !== LF && byte !== CR) continue

      const piece = chunk.subarray(start, index)
      start = index + 1
      if (completesCrLf) continue
      if (size === 0 && piece.length <= MAX_ITEM_BYTES) {
        yield piece
      } else {
        hold(piece)
        yield rest()
      }
    }
    hold(chunk.subarray(start))
  }

  return { feed, rest }
}
