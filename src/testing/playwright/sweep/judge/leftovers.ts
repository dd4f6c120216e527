// What a settled page still shows, though the healthy one has done with it.
import { isFailure } from '../../faults.ts'
import type { Piece } from '../observed.ts'
import type { Evidence } from './evidence.ts'
import { countBy, distinct, everHealthy, piecesIn } from './usual.ts'
import type { Usual } from './usual.ts'
import { isCodeName, mayMeanWaiting, saysOnlyToWait } from './words.ts'

export interface Leftovers {
  /** What it still shows of its wait. */
  leftovers: Piece[]
  /** The content that a failed read should have taken away, such as a row that was deleted. */
  outdated: Piece[]
}

/** It means a wait on any page. */
export const isSureSignOfWaiting = ({ kind, text, onlyMoves }: Piece): boolean =>
  kind === 'spinner' ? !onlyMoves : kind === 'text' && saysOnlyToWait(text)

/** It means a wait if the healthy page, too, shows it only for a while. */
const isPossibleSign = (piece: Piece): boolean =>
  piece.kind === 'spinner' ||
  isSureSignOfWaiting(piece) ||
  (piece.kind === 'text' && mayMeanWaiting(piece.text))

/** What the healthy page showed only while it waited for this reply. */
export function waitedFor({ healthy, keyOf, keysOf, last, ticking, isPartOfVarying }: Usual): Piece[] {
  const otherwise = keysOf(piecesIn(last, healthy.beforeAction, ...healthy.later))
  return piecesIn(healthy.waiting).filter(
    (piece) =>
      (piece.kind === 'text' || piece.kind === 'spinner') &&
      !otherwise.has(keyOf(piece)) &&
      (!(ticking.has(piece.place) || isPartOfVarying(piece)) || isPossibleSign(piece)),
  )
}

/** What is in each of the run's last looks, and in no settled healthy page. */
function remainingIn({ run, usual: { keyOf, keysOf, last, healthy } }: Evidence): Piece[] {
  const atRest = keysOf(piecesIn(last, ...healthy.later))
  const inEachLook = run.looks.map(({ pieces }) => keysOf(pieces))
  return piecesIn(run.looks.at(-1)).filter(
    (piece) => !atRest.has(keyOf(piece)) && inEachLook.every((keys) => keys.has(keyOf(piece))),
  )
}

function signsAmong(remaining: Piece[], { usual }: Evidence): Piece[] {
  const { keyOf, keysOf, healthy } = usual
  const waited = keysOf(waitedFor(usual))
  const before = keysOf(piecesIn(healthy.beforeAction))
  // A later step of the wait comes after the reply, and stands where the first one stood.
  const passing = keysOf(everHealthy(healthy).filter((piece) => !before.has(keyOf(piece))))
  const placesOfSigns = new Set(
    waitedFor(usual)
      .filter(isPossibleSign)
      .map(({ place }) => place),
  )
  const isLaterStep = (piece: Piece): boolean =>
    passing.has(keyOf(piece)) && (piece.kind === 'spinner' || placesOfSigns.has(piece.place))
  return remaining.filter(
    (piece) =>
      isSureSignOfWaiting(piece) ||
      (isPossibleSign(piece) && (waited.has(keyOf(piece)) || isLaterStep(piece))),
  )
}

const shapeOf = ({ place }: Piece): string => place.replace(/\d+(?=>|$)/g, '')

/** A wait in words that the judge does not know is a line or two. Old content is a row, or was there before. */
function looksLikeContent(texts: Piece[], { keyOf, keysOf, last, healthy }: Usual): boolean {
  const underADialog = keysOf(healthy.beforeAction?.covered)
  const shapes = new Set(piecesIn(last).map(shapeOf))
  return (
    texts.length > 2 ||
    texts.some((piece) => underADialog.has(keyOf(piece)) || /(^|>)(li|tr|article)(>|$)/.test(piece.place)) ||
    (texts.length === 2 && texts.every((piece) => shapes.has(shapeOf(piece))))
  )
}

/** The reply leaves the healthy page with fewer of these, and this page has kept them all. */
function outdatedIn({ run, usual }: Evidence): Piece[] {
  const { keyOf, healthy, last } = usual
  const before = countBy(piecesIn(healthy.waiting ?? healthy.control.atCall), keyOf)
  const after = [last, ...healthy.later].map((look) => countBy(piecesIn(look), keyOf))
  const ownBefore = countBy(piecesIn(run.atCall), keyOf)
  const ownAfter = run.looks.map(({ pieces }) => countBy(pieces, keyOf))
  const healthyTexts = new Set(piecesIn(last).map(({ text }) => text))
  return piecesIn(run.looks.at(-1)).filter((piece) => {
    const key = keyOf(piece)
    const kept = Math.max(...after.map((count) => count(key)))
    return (
      piece.kind === 'text' &&
      !healthyTexts.has(piece.text) &&
      !usual.ticking.has(piece.place) &&
      !usual.isPartOfVarying(piece) &&
      before(key) > kept &&
      ownAfter.every((count) => count(key) > kept && count(key) >= ownBefore(key))
    )
  })
}

export function leftoversIn(evidence: Evidence): Leftovers {
  const { usual, fault, isWrite, empty } = evidence
  const { keyOf, keysOf } = usual
  const remaining = remainingIn(evidence)
  const signs = distinct(signsAmong(remaining, evidence), usual)
  // A write may show its result early, and a reply with less in it may leave "No notes" standing.
  if (isWrite || !isFailure(fault)) return { leftovers: signs, outdated: [] }

  const [waited, meansNoData] = [keysOf(waitedFor(usual)), keysOf(piecesIn(...(empty?.looks ?? [])))]
  const texts = distinct(
    remaining.filter(
      (piece) => waited.has(keyOf(piece)) && !meansNoData.has(keyOf(piece)) && !isCodeName(piece.text),
    ),
    usual,
  )
  const isWait = signs.length === 0 && !looksLikeContent(texts, usual)
  return { leftovers: isWait ? texts : signs, outdated: outdatedIn(evidence) }
}
