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
  /** The outermost such place that it is at or in. */
  varyingPlaceOf(piece: Piece): string | undefined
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

/** All that any healthy run showed. */
export const everHealthy = ({
  clean,
  control,
  beforeAction,
  afterAction,
  waiting,
  later,
}: Healthy): Piece[] => [
  ...[clean, control].flatMap(everReadable),
  ...piecesIn(beforeAction, afterAction, waiting, ...later),
]

/** The first piece of each key. */
export function distinct(pieces: Piece[], { keyOf }: Usual): Piece[] {
  const seen = new Set<string>()
  return pieces.filter((piece) => !seen.has(keyOf(piece)) && seen.add(keyOf(piece)))
}

/** Gives how many pieces have a key. */
export function countBy(pieces: Piece[], keyOf: (piece: Piece) => string): (key: string) => number {
  const counts = new Map<string, number>()
  for (const key of pieces.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1)
  return (key) => counts.get(key) ?? 0
}

const holdersOf = ({ place }: Piece): string[] =>
  [...place.matchAll(/>/g)].map(({ index }) => place.slice(0, index))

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
  const keys = new Map<string, string>()
  const keyOf = ({ text }: Piece): string =>
    keys.get(text) ?? keys.set(text, withoutDigits(withoutTyped(text))).get(text)!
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
  const isPartOfVarying = (piece: Piece): boolean => holdersOf(piece).some((place) => varying.has(place))
  const hasTyped = ({ text }: Piece): boolean => withoutTyped(text) !== text
  return {
    healthy,
    keyOf,
    hasTyped,
    isPartOfVarying,
    varyingPlaceOf: (piece) => [...holdersOf(piece), piece.place].find((place) => varying.has(place)),
    keysOf: (pieces = []) => new Set(pieces.map(keyOf)),
    last,
    ticking,
    varying,
  }
}
