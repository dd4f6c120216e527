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
  /** Whether it lies inside such a place, as a key's name does in a random tip. */
  isPartOfVarying(piece: Piece): boolean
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
  const { clean, control, afterAction, waiting, later } = healthy
  const withoutTyped = masker(typed)
  const keyOf = ({ text }: Piece): string => withoutDigits(withoutTyped(text))
  const last = control.looks.at(-1)

  const ticking = new Set(
    later.flatMap(({ pieces }) => [
      ...placesBeyond(piecesIn(last), pieces, exactly),
      ...placesBeyond(pieces, piecesIn(last), exactly),
    ]),
  )
  // Each run must have a text of its own there. Otherwise one of them has only got further than the other.
  const ownText = ({ text }: Piece): string => withoutTyped(text)
  const ofClean = [...everReadable(clean), ...piecesIn(afterAction)]
  const ofControl = [...everReadable(control), ...piecesIn(...later)]
  const inControl = placesBeyond(
    [...control.shown, ...piecesIn(last)],
    [...ofClean, ...piecesIn(waiting)],
    ownText,
  )
  const inControlAtRest = placesBeyond(piecesIn(last), ofClean, ownText)
  const inClean = placesBeyond(ofClean, ofControl, ownText)
  const inCleanThere = placesBeyond(piecesIn(afterAction), ofControl, ownText)
  const varying = new Set([
    ...ticking,
    ...[...inControl].filter((place) => inClean.has(place)),
    ...[...inControlAtRest].filter((place) => inCleanThere.has(place)),
  ])
  const isPartOfVarying = ({ place }: Piece): boolean =>
    [...place.matchAll(/>/g)].some(({ index }) => varying.has(place.slice(0, index)))
  const hasTyped = ({ text }: Piece): boolean => withoutTyped(text) !== text
  return {
    healthy,
    keyOf,
    hasTyped,
    isPartOfVarying,
    keysOf: (pieces = []) => new Set(pieces.map(keyOf)),
    last,
    ticking,
    varying,
  }
}
