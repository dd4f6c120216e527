// What a page showed under a fault that a healthy one does not, and which of that is about the failure.
import { isFailure } from '../../faults.ts'
import type { Piece } from '../observed.ts'
import { causedErrors } from './caused-errors.ts'
import type { Evidence } from './evidence.ts'
import { isSureSignOfWaiting, waitedFor } from './leftovers.ts'
import { distinct, everHealthy, everReadable, piecesIn } from './usual.ts'
import { isCodeName, speaksOfFailure, speaksOfNoData, wordsOf } from './words.ts'

export interface News {
  /** What the page showed that a healthy one does not, and that is no sign of waiting. */
  news: Piece[]
  /** What it showed about the failure. */
  messages: Piece[]
}

type Test = (piece: Piece) => boolean

const matches = ({ text }: Piece, says: RegExp | undefined): boolean => !!says && text.search(says) >= 0

/** What the page says when there is no data, which is no word of a failure. */
function meaningNoData({ usual, empty, fault, isWrite, says }: Evidence): Test {
  const { keyOf, keysOf, healthy } = usual
  // A reply that broke the page was no good one, so "Something went wrong" was meant.
  const hasBroken = !!empty && causedErrors(empty, healthy).length > 0
  const atRest = keysOf(piecesIn(...(empty?.looks ?? [])))
  const ever = keysOf(empty && everReadable(empty))
  const ofTheWait = keysOf(waitedFor(usual))
  // After a 403 or a 404, "not found" may be the truth.
  const isOutage = isFailure(fault) && !isWrite && !(typeof fault === 'number' && fault < 500)
  return (piece) => {
    if (isOutage && speaksOfNoData(piece.text) && !matches(piece, says)) return true
    if (hasBroken && speaksOfFailure(piece.text)) return false
    return (ofTheWait.has(keyOf(piece)) ? atRest : ever).has(keyOf(piece))
  }
}

/** A status line may tick, and then tell of a failure. That text is unlike all that the healthy line has had. */
function breakingThePattern({ run, usual }: Evidence, shown: Piece[]) {
  const { keyOf, healthy, varyingPlaceOf } = usual
  const ofHealthy = everHealthy(healthy)
  const keysAt = (place: string, pieces: Piece[]): string[] => [
    ...new Set(pieces.filter((one) => varyingPlaceOf(one) === place).map(keyOf)),
  ]

  function patternAt(place: string) {
    const keys = keysAt(place, ofHealthy)
    const strangersIn = (pieces: Piece[]) => keysAt(place, pieces).filter((key) => !keys.includes(key))
    const ofControl = keysAt(place, [...everReadable(healthy.control), ...piecesIn(...healthy.later)])
    const isOwnToEachRun = keysAt(place, everReadable(healthy.clean)).some((key) => !ofControl.includes(key))
    return {
      words: new Set(keys.flatMap(wordsOf)),
      isFixed: keys.length === 1,
      counts: keys.some((key) => key.includes('#')),
      isRandom: isOwnToEachRun || strangersIn(run.earlier).length > 0 || strangersIn(shown).length > 2,
      speaksOfFailure: keys.some(speaksOfFailure),
    }
  }
  const patterns = new Map<string, ReturnType<typeof patternAt>>()
  function patternOf(piece: Piece) {
    const place = varyingPlaceOf(piece)
    if (place !== undefined && !patterns.has(place)) patterns.set(place, patternAt(place))
    return place === undefined ? undefined : patterns.get(place)
  }

  return {
    fitsItsPlace(piece: Piece): boolean {
      const pattern = patternOf(piece)
      if (!pattern) return false
      const words = wordsOf(keyOf(piece))
      const strange = words.filter((word) => !pattern.words.has(word)).length
      if (strange === 0 || (strange === 1 && words.length > 1)) return true
      return !pattern.isFixed && (!piece.isAlert || (pattern.isRandom && !pattern.counts))
    },
    /** As in a carousel, where one more text may be only one more slide. */
    mayBeNextInTurn: (piece: Piece): boolean => patternOf(piece)?.counts === false,
    /** As in a log. */
    isAmongFailures: (piece: Piece): boolean => !!patternOf(piece)?.speaksOfFailure,
  }
}

/** The flow may have passed through the sign-in page before, so only where the page was, and should be, counts. */
function hasMoved(path: Piece, { run, usual }: Evidence): boolean {
  const routeOf = (one: Piece): string =>
    usual.keyOf({ ...one, text: one.text.replace(/\?.*|#(?![/!]).*/, '') })
  return piecesIn(run.atCall, usual.last).every(
    (one) => one.kind !== 'path' || routeOf(one) !== routeOf(path),
  )
}

/** A status must stand alone, and not in "1502" or "4.502". */
const repeats = (text: string, own: string): boolean =>
  /^\d+$/.test(own)
    ? new RegExp(`(?<![\\da-z]|\\d[.,:])${own}(?![\\da-z]|[.,]\\d)`, 'i').test(text)
    : text.includes(own)

/** `fresh` are pieces that may yet be shown for long enough. */
export function newsIn(evidence: Evidence, fresh: Piece[] = []): News {
  const { run, usual, fault, faultTexts, empty, says } = evidence
  const { keyOf, keysOf, healthy } = usual
  const shown = [...run.shown, ...fresh, ...piecesIn(...run.looks)].filter(
    ({ kind }) => kind === 'text' || kind === 'path',
  )
  const known = [...everHealthy(healthy), ...run.earlier]
  const knownKeys = keysOf(known)
  const knownTexts = new Set([...known, ...(empty ? everReadable(empty) : [])].map(({ text }) => text))
  const onceCovered = keysOf([healthy.control, ...healthy.control.looks].flatMap(({ covered }) => covered))
  const [ofTheWait, settled] = [keysOf(waitedFor(usual)), keysOf(piecesIn(...run.looks))]
  const meansNoData = meaningNoData(evidence)
  const { fitsItsPlace, mayBeNextInTurn, isAmongFailures } = breakingThePattern(evidence, shown)

  const isNew: Test = (piece) =>
    /[^#\s]/.test(keyOf(piece)) &&
    !knownKeys.has(keyOf(piece)) &&
    !meansNoData(piece) &&
    !fitsItsPlace(piece) &&
    (piece.isAlert || !onceCovered.has(keyOf(piece))) &&
    !isSureSignOfWaiting(piece)
  const repeatsFault: Test = (piece) =>
    !knownTexts.has(piece.text) &&
    faultTexts.some((own) => repeats(piece.text, own)) &&
    // A counter may pass 500 by itself.
    !(usual.ticking.has(piece.place) && knownKeys.has(keyOf(piece)))
  // "Offline" may be what a page says until its first reply.
  const isUnusual: Test = (piece) =>
    !knownKeys.has(keyOf(piece)) || (ofTheWait.has(keyOf(piece)) && settled.has(keyOf(piece)))
  const isNamedByUser: Test = (piece) => matches(piece, says) && isUnusual(piece) && !meansNoData(piece)
  const hasTheWords: Test = (piece) =>
    speaksOfFailure(piece.text) && isUnusual(piece) && !meansNoData(piece) && !isAmongFailures(piece)
  const isNewAlert: Test = (piece) => !!piece.isAlert && isNew(piece) && !mayBeNextInTurn(piece)

  function isMessage(piece: Piece): boolean {
    if (piece.kind === 'path') return (fault === 401 || fault === 403) && hasMoved(piece, evidence)
    if (repeatsFault(piece) || isNamedByUser(piece)) return true
    return !isCodeName(piece.text) && (hasTheWords(piece) || isNewAlert(piece))
  }

  const messages = isFailure(fault) ? shown.filter(isMessage) : []
  const news = shown.filter((piece) => (piece.kind === 'path' ? hasMoved(piece, evidence) : isNew(piece)))
  return { news: distinct([...messages, ...news], usual), messages: distinct(messages, usual) }
}
