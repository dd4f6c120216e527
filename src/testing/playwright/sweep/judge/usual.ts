// What is usual for a page at one point of a flow, worked out from its healthy runs.
import type { Healthy, Look, Observed, Piece } from '../observed.ts'
import { masker, withoutDigits } from './words.ts'

export interface Usual {
  healthy: Healthy
  /** The same for pieces that differ only in their numbers, or in what the flow typed. */
  keyOf(piece: Piece): string
  keysOf(pieces: Piece[] | undefined): Set<string>
  hasTyped(piece: Piece): boolean
  /** The settled healthy page. */
  last: Look | undefined
  /** The places that change with time alone, such as a clock or a carousel. */
  ticking: Set<string>
  /** Those, and the places whose text differs between two healthy runs. */
  varying: Set<string>
}

export const piecesIn = (...looks: (Look | undefined)[]): Piece[] =>
  looks.flatMap((look) => look?.pieces ?? [])

/** All that was ever readable in a run, however briefly. */
export const everReadable = ({ shown, earlier, brief, looks }: Observed): Piece[] => [
  ...shown,
  ...earlier,
  ...brief,
  ...piecesIn(...looks),
]

const exactly = ({ place, text }: Piece): string => `${place} ${text}`

/** The places of the pieces that `others` lack. */
function placesBeyond(pieces: Piece[], others: Piece[], keyOf: (piece: Piece) => string): Set<string> {
  const known = new Set(others.map(keyOf))
  return new Set(pieces.filter((piece) => !known.has(keyOf(piece))).map(({ place }) => place))
}

/** `typed` is what the flow has typed in any run, since a real server keeps it. */
export function usualOf(healthy: Healthy, typed: string[]): Usual {
  const { clean, control, afterAction, later } = healthy
  const withoutTyped = masker(typed)
  const keyOf = ({ text }: Piece): string => withoutDigits(withoutTyped(text))
  const last = control.looks.at(-1)

  const ticking = new Set(later.flatMap(({ pieces }) => [...placesBeyond(piecesIn(last), pieces, exactly)]))
  // Each run must have a text of its own there. Otherwise one of them has only got further than the other.
  const ownText = ({ text }: Piece): string => withoutTyped(text)
  const inControl = placesBeyond(piecesIn(last), [...everReadable(clean), ...piecesIn(afterAction)], ownText)
  const inClean = placesBeyond(piecesIn(afterAction), everReadable(control), ownText)
  const varying = new Set([...ticking, ...[...inControl].filter((place) => inClean.has(place))])
  const hasTyped = ({ text }: Piece): boolean => withoutTyped(text) !== text
  return {
    healthy,
    keyOf,
    hasTyped,
    keysOf: (pieces = []) => new Set(pieces.map(keyOf)),
    last,
    ticking,
    varying,
  }
}
