// How a page under a fault differs from the healthy one: what it has more, what it lacks, and what it still waits for.
import { isFailure } from '../../faults.ts'
import type { Fault } from '../../faults.ts'
import type { Observed, Piece } from '../observed.ts'
import { everReadable, piecesIn } from './usual.ts'
import type { Usual } from './usual.ts'
import { speaksOfFailure, speaksOfWaiting, trailsOff } from './words.ts'

/** All that a case is judged on. */
export interface Evidence {
  run: Observed
  usual: Usual
  fault: Fault
  isWrite: boolean
  /** What the fault's reply says, such as its status and the texts in its body. */
  faultTexts: string[]
  /** The same endpoint's run with its lists emptied. */
  empty?: Observed | undefined
  says?: RegExp | undefined
  /** Whether every error that the fault has caused is a `crash`. */
  isStrict?: boolean | undefined
}

export interface Comparison {
  /** What the page showed that a healthy one does not, and that is no sign of waiting. */
  news: Piece[]
  /** What it showed about the failure. */
  messages: Piece[]
  /** What the healthy page has, and this one lacks. */
  missing: Piece[]
  /** What it still shows of its wait. */
  leftovers: Piece[]
}

const isWaitingSign = ({ kind, text }: Piece): boolean =>
  kind === 'spinner' || (kind === 'text' && speaksOfWaiting(text))

const routeOf = (path: string): string => path.replace(/\?.*|#(?![/!]).*/, '')

function distinct(pieces: Piece[], { keyOf }: Usual): Piece[] {
  const seen = new Set<string>()
  return pieces.filter((piece) => !seen.has(keyOf(piece)) && seen.add(keyOf(piece)))
}

/** `fresh` are pieces that may yet be shown for long enough. */
export function newsIn(evidence: Evidence, fresh: Piece[] = []): Pick<Comparison, 'news' | 'messages'> {
  const { run, usual, fault, faultTexts, empty, says } = evidence
  const { keyOf, keysOf, varying } = usual
  const { clean, control, beforeAction, afterAction, waiting, later } = usual.healthy
  const known = [clean, control]
    .flatMap(everReadable)
    .concat(run.earlier, piecesIn(beforeAction, afterAction, waiting, ...later))
  const [knownKeys, knownTexts] = [keysOf(known), new Set(known.map(({ text }) => text))]
  const onceCovered = keysOf([...control.covered, ...control.looks.flatMap(({ covered }) => covered)])
  const meansNoData = keysOf(empty && everReadable(empty))
  // "Offline" may be what a page says until its first reply.
  const ofTheWait = keysOf(waitedFor(usual))
  const settled = keysOf(piecesIn(...run.looks))

  const repeatsFault = ({ text }: Piece): boolean =>
    !knownTexts.has(text) && faultTexts.some((own) => text.includes(own))
  const saysSo = ({ text }: Piece): boolean => speaksOfFailure(text) || (!!says && text.search(says) >= 0)
  const isNew = (piece: Piece): boolean =>
    /[^#\s]/.test(keyOf(piece)) &&
    !knownKeys.has(keyOf(piece)) &&
    !meansNoData.has(keyOf(piece)) &&
    !varying.has(piece.place) &&
    !usual.isPartOfVarying(piece) &&
    (piece.isAlert || !onceCovered.has(keyOf(piece))) &&
    !isWaitingSign(piece)

  function isMessage(piece: Piece): boolean {
    if (piece.kind === 'path') return (fault === 401 || fault === 403) && hasMoved(piece)
    const key = keyOf(piece)
    const isUnusual = !knownKeys.has(key) || (ofTheWait.has(key) && settled.has(key))
    return repeatsFault(piece) || (isUnusual && saysSo(piece)) || (isNew(piece) && !!piece.isAlert)
  }
  // The flow may have passed through the sign-in page before, so only where the page was, and should be, counts.
  const usualPaths = piecesIn(run.atCall, usual.last).filter(({ kind }) => kind === 'path')
  const hasMoved = (path: Piece): boolean =>
    usualPaths.every(
      (one) => keyOf({ ...one, text: routeOf(one.text) }) !== keyOf({ ...path, text: routeOf(path.text) }),
    )

  const shown = [...run.shown, ...fresh, ...piecesIn(...run.looks)].filter(
    ({ kind }) => kind === 'text' || kind === 'path',
  )
  const messages = isFailure(fault) ? shown.filter(isMessage) : []
  const news = shown.filter((piece) => (piece.kind === 'path' ? hasMoved(piece) : isNew(piece)))
  return { news: distinct([...messages, ...news], usual), messages: distinct(messages, usual) }
}

/** What the healthy page showed only while it waited for this reply. */
function waitedFor({ healthy, keyOf, keysOf, last, ticking, isPartOfVarying }: Usual): Piece[] {
  const otherwise = keysOf(piecesIn(last, healthy.beforeAction, ...healthy.later))
  return piecesIn(healthy.waiting).filter(
    (piece) =>
      (piece.kind === 'text' || piece.kind === 'spinner') &&
      !otherwise.has(keyOf(piece)) &&
      (!(ticking.has(piece.place) || isPartOfVarying(piece)) || isWaitingSign(piece)),
  )
}

function leftoversIn({ run, usual, fault, isWrite, empty }: Evidence): Piece[] {
  const { keyOf, keysOf } = usual
  const waited = keysOf(waitedFor(usual))
  const atRest = keysOf(piecesIn(usual.last, ...usual.healthy.later))
  const meansNoData = keysOf(piecesIn(...(empty?.looks ?? [])))
  const inEachLook = run.looks.map(({ pieces }) => keysOf(pieces))

  function isLeftover(piece: Piece): boolean {
    const key = keyOf(piece)
    if (atRest.has(key) || !inEachLook.every((keys) => keys.has(key))) return false
    if (isWaitingSign(piece)) return true
    // A write may show its result early, and "No notes" may be what a list says until it has some.
    return (
      waited.has(key) && (trailsOff(piece.text) || (isFailure(fault) && !isWrite && !meansNoData.has(key)))
    )
  }
  const leftovers = piecesIn(run.looks.at(-1)).filter(isLeftover)
  return distinct([...leftovers.filter(isWaitingSign), ...leftovers], usual)
}

function countBy(pieces: Piece[], keyOf: (piece: Piece) => string): Map<string, number> {
  const counts = new Map<string, number>()
  for (const key of pieces.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1)
  return counts
}

/** Gives the texts at a place, or nothing. */
function byPlace(pieces: Piece[]): (place: string) => string {
  const texts = new Map<string, string>()
  for (const { place, text } of pieces) texts.set(place, `${texts.get(place) ?? ''}${text}\n`)
  return (place) => texts.get(place) ?? ''
}

function missingIn({ run, usual }: Evidence): Piece[] {
  const { keyOf, varying, healthy } = usual
  const wanted = piecesIn(usual.last).filter(({ kind }) => kind !== 'path' && kind !== 'spinner')
  const present = piecesIn(...run.looks)
  const counts = run.looks.map(({ pieces }) => countBy(pieces, keyOf))
  const inClean = countBy(piecesIn(healthy.afterAction), keyOf)
  const [own, ownAtCall] = [byPlace(piecesIn(run.looks.at(-1))), byPlace(piecesIn(run.atCall))]
  const [usualNow, usualAtCall] = [byPlace(piecesIn(usual.last)), byPlace(piecesIn(healthy.control.atCall))]
  const ownEver = byPlace([...run.shown, ...present])
  const cleanTexts = new Set(piecesIn(healthy.afterAction).map(({ text }) => text))
  const presentTexts = new Set(present.map(({ text }) => text))
  // The rows of a list share a place, and one row that ticks must not excuse the others.
  const laterTexts = healthy.later.map(({ pieces }) => new Set(pieces.map(({ text }) => text)))
  const varies = ({ text, place }: Piece): boolean =>
    varying.has(place) && ![cleanTexts, ...laterTexts].every((texts) => texts.has(text))
  // Where the page has fewer pieces of a key, the one that it lacks is the last in this order.
  const rank = (piece: Piece): number => (presentTexts.has(piece.text) ? 0 : varies(piece) ? 1 : 2)
  const seen = new Map<string, number>()
  const ordinals = new Map<Piece, number>()
  for (const piece of wanted.toSorted((a, b) => rank(a) - rank(b))) {
    seen.set(keyOf(piece), (seen.get(keyOf(piece)) ?? 0) + 1)
    ordinals.set(piece, seen.get(keyOf(piece))!)
  }

  // What the flow typed may be in a real server's list from earlier runs, so it must come once more.
  const [usualBefore, ownBefore] = [healthy.control.atCall, run.atCall].map((look) =>
    countBy(piecesIn(look), keyOf),
  )
  const lacksTyped = (key: string, piece: Piece): boolean =>
    usual.hasTyped(piece) &&
    ordinals.get(piece)! > (usualBefore!.get(key) ?? 0) &&
    counts.every((count) => (count.get(key) ?? 0) <= (ownBefore!.get(key) ?? 0))

  return wanted.filter((piece) => {
    const { place, text } = piece
    if (usual.isPartOfVarying(piece)) return false
    // What changes by itself may also be away for a while.
    if (varies(piece)) return !usual.ticking.has(place) && !ownEver(place)
    const isFromReply = usualNow(place) !== usualAtCall(place)
    const isUntouched = !!own(place) && own(place) === ownAtCall(place)
    // Such as a tip of the day, which two healthy runs may share by chance.
    if (!isFromReply && isUntouched) return false

    if (!own(place) && !presentTexts.has(text) && cleanTexts.has(text)) return true
    const key = keyOf(piece)
    const nth = ordinals.get(piece)!
    if (lacksTyped(key, piece)) return true
    // A real server's list may grow from run to run.
    if (nth <= (inClean.get(key) ?? nth) && counts.every((count) => (count.get(key) ?? 0) < nth)) return true
    // Only its numbers may differ. That counts if they have stayed as they were, or are zero.
    const isZero = /^\D*0\D*$/.test(own(place))
    const differs = /\d/.test(text) && !presentTexts.has(text)
    return differs && isFromReply && (isZero || (isUntouched && ownAtCall(place) === usualAtCall(place)))
  })
}

export function compare(evidence: Evidence): Comparison {
  return { ...newsIn(evidence), missing: missingIn(evidence), leftovers: leftoversIn(evidence) }
}

export type Facts = Evidence & Comparison
