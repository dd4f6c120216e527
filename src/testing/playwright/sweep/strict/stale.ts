// Whether a late reply has put the page back to what it showed for the earlier action.
import type { Look, Piece } from '../observed.ts'

export interface Looks {
  /** The healthy page after the action that sent the read, and after the later one. */
  earlier: Look | undefined
  later: Look | undefined
  /** This run's page after the later action: while the reply was held, and once it had come. */
  held: Look | undefined
  released: Look | undefined
}

const contentOf = (look: Look | undefined): Piece[] =>
  look?.pieces.filter(({ kind }) => kind === 'text' || kind === 'value') ?? []

function isIn(look: Look | undefined): (piece: Piece) => boolean {
  const keyOf = ({ place, text }: Piece): string => `${place} ${text}`
  const keys = new Set(contentOf(look).map(keyOf))
  return (piece) => keys.has(keyOf(piece))
}

/** What the late reply brought back, and what it took away. `undefined` if the page is not stale. */
export function staleIn({
  earlier,
  later,
  held,
  released,
}: Looks): { back: Piece[]; gone: Piece[] } | undefined {
  const [inEarlier, inLater, inHeld, inReleased] = [isIn(earlier), isIn(later), isIn(held), isIn(released)]
  const back = contentOf(released).filter((piece) => inEarlier(piece) && !inLater(piece) && !inHeld(piece))
  const gone = contentOf(held).filter((piece) => inLater(piece) && !inEarlier(piece) && !inReleased(piece))

  // One list may be a part of the other, so that rows only come or only go. A toast does that too.
  const laterPlaces = new Set(contentOf(later).map(({ place }) => place))
  const joinsList = (piece: Piece): boolean => !piece.isAlert && laterPlaces.has(piece.place)
  const isAsEarlier = ({ place, isAlert }: Piece): boolean =>
    !isAlert &&
    contentOf(released).every((piece) => piece.place !== place || inEarlier(piece)) &&
    contentOf(earlier).every((piece) => piece.place !== place || inReleased(piece))
  const isStale = (back.length > 0 && gone.length > 0) || back.some(joinsList) || gone.some(isAsEarlier)
  return released && isStale ? { back, gone } : undefined
}
