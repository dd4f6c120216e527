// What the healthy page has, and a page under a fault lacks. The first step that has an answer for a piece decides.
import type { Look, Piece } from '../observed.ts'
import type { Evidence } from './evidence.ts'
import { countBy, piecesIn } from './usual.ts'

/** A look, or several as one, ready to be asked. */
interface Page {
  has(text: string): boolean
  /** The texts at a place, or `''`. */
  at(place: string): string
  /** How many pieces have this key. */
  count(key: string): number
}

function pageOf(pieces: Piece[], keyOf: (piece: Piece) => string): Page {
  const texts = new Set(pieces.map(({ text }) => text))
  const places = new Map<string, string>()
  for (const { place, text } of pieces) places.set(place, `${places.get(place) ?? ''}${text}\n`)
  return {
    has: (text) => texts.has(text),
    at: (place) => places.get(place) ?? '',
    count: countBy(pieces, keyOf),
  }
}

function pagesOf({ run, usual }: Evidence) {
  const { keyOf, healthy, last } = usual
  const of = (...looks: (Look | undefined)[]): Page => pageOf(piecesIn(...looks), keyOf)
  return {
    usual,
    clean: of(healthy.afterAction),
    control: {
      atCall: of(healthy.control.atCall),
      last: of(last),
      later: healthy.later.map((look) => of(look)),
    },
    own: {
      atCall: of(run.atCall),
      last: of(run.looks.at(-1)),
      looks: run.looks.map((look) => of(look)),
      settled: of(...run.looks),
      ever: pageOf([...run.shown, ...piecesIn(...run.looks)], keyOf),
    },
  }
}

type Pages = ReturnType<typeof pagesOf>

/** A piece of the healthy page, which is the `nth` with its key. */
type Wanted = Piece & { key: string; nth: number }

/** `undefined` leaves the piece to the next step. */
type Step = (piece: Wanted, pages: Pages) => 'missing' | 'excused' | undefined

/** The rows of a list share a place, and one row that ticks must not excuse the others. */
const varies = ({ text, place }: Piece, { usual, clean, control }: Pages): boolean =>
  usual.varying.has(place) && ![clean, ...control.later].every((page) => page.has(text))

const isFromReply = ({ place }: Piece, { control }: Pages): boolean =>
  control.last.at(place) !== control.atCall.at(place)

const isUntouched = ({ place }: Piece, { own }: Pages): boolean =>
  !!own.last.at(place) && own.last.at(place) === own.atCall.at(place)

/** It has stayed as it was, and as the healthy page had it before its reply. */
const isPlaceholder = (piece: Piece, pages: Pages): boolean =>
  isUntouched(piece, pages) && pages.own.atCall.at(piece.place) === pages.control.atCall.at(piece.place)

/** Such as "0", "$0.00" or "0 of 0". */
const isZero = (text: string): boolean => text.includes('0') && !/[1-9]/.test(text)

const partOfWhatVaries: Step = (piece, { usual }) => (usual.isPartOfVarying(piece) ? 'excused' : undefined)

/** A live figure differs from run to run, but no healthy page leaves it at its placeholder. */
const liveFigureThatNeverCame: Step = (piece, pages) => {
  const { own, clean, control } = pages
  if (!varies(piece, pages) || !isFromReply(piece, pages)) return undefined
  const healthyTexts = [clean, control.last, ...control.later].map((page) => page.at(piece.place))
  const ownText = own.last.at(piece.place)
  const hasNeverChanged = own.ever
    .at(piece.place)
    .split('\n')
    .every((text) => ownText.includes(text))
  const isStandIn = isPlaceholder(piece, pages) || isZero(ownText)
  const isNeverSo = healthyTexts.every((text) => text && text !== ownText && !isZero(text))
  return isStandIn && hasNeverChanged && isNeverSo ? 'missing' : undefined
}

/** Any text will do in its place. What ticks may also be away for a while, unless the healthy page always has it. */
const whatVaries: Step = (piece, pages) => {
  const { usual, own, clean, control } = pages
  if (!varies(piece, pages)) return undefined
  if (own.ever.at(piece.place)) return 'excused'
  if (!usual.ticking.has(piece.place)) return 'missing'
  const isAlwaysThere = [clean, ...control.later].every((page) => page.at(piece.place))
  const isElsewhere = own.looks.some((page) => page.count(piece.key) >= control.last.count(piece.key))
  return isAlwaysThere && isFromReply(piece, pages) && !isElsewhere ? 'missing' : 'excused'
}

/** Such as a tip of the day, which two healthy runs may share by chance. */
const notFromTheReply: Step = (piece, pages) =>
  !isFromReply(piece, pages) && isUntouched(piece, pages) ? 'excused' : undefined

const goneWithItsPlace: Step = ({ place, text }, { own, clean }) =>
  !own.last.at(place) && !own.settled.has(text) && clean.has(text) ? 'missing' : undefined

/** What the flow typed may be in a real server's list from earlier runs, so it must come once more. */
const typedAndNotAdded: Step = (piece, { usual, own, control }) =>
  usual.hasTyped(piece) &&
  piece.nth > control.atCall.count(piece.key) &&
  own.looks.every((page) => page.count(piece.key) <= own.atCall.count(piece.key))
    ? 'missing'
    : undefined

/** A real server's list may grow from run to run, so no more are wanted than the clean run had. */
const fewerOfItsKind: Step = ({ key, nth }, { own, clean }) =>
  nth <= (clean.count(key) || nth) && own.looks.every((page) => page.count(key) < nth) ? 'missing' : undefined

/** Only its numbers differ. That counts if they have stayed as they were, or are zero. */
const numberThatNeverCame: Step = (piece, pages) =>
  /\d/.test(piece.text) &&
  !pages.own.settled.has(piece.text) &&
  isFromReply(piece, pages) &&
  (isZero(pages.own.last.at(piece.place)) || isPlaceholder(piece, pages))
    ? 'missing'
    : undefined

const STEPS = {
  partOfWhatVaries,
  liveFigureThatNeverCame,
  whatVaries,
  notFromTheReply,
  goneWithItsPlace,
  typedAndNotAdded,
  fewerOfItsKind,
  numberThatNeverCame,
}

/** Where a page has fewer pieces of a key, those that it lacks are the ones numbered last. */
function numbered(pieces: Piece[], pages: Pages): Map<Piece, Wanted> {
  const rank = (piece: Piece): number =>
    pages.own.settled.has(piece.text) ? 0 : varies(piece, pages) ? 1 : 2
  const counts = new Map<string, number>()
  return new Map(
    pieces
      .toSorted((a, b) => rank(a) - rank(b))
      .map((piece) => {
        const key = pages.usual.keyOf(piece)
        counts.set(key, (counts.get(key) ?? 0) + 1)
        return [piece, { ...piece, key, nth: counts.get(key)! }]
      }),
  )
}

/** Each piece that a step has an answer for, with that step's name. The page has all the others. */
export function decisionsOn(evidence: Evidence): { piece: Piece; step: string; isMissing: boolean }[] {
  const pages = pagesOf(evidence)
  const pieces = piecesIn(evidence.usual.last).filter(({ kind }) => kind !== 'path' && kind !== 'spinner')
  const wanted = numbered(pieces, pages)
  return pieces.flatMap((piece) => {
    for (const [step, decide] of Object.entries(STEPS)) {
      const answer = decide(wanted.get(piece)!, pages)
      if (answer) return { piece, step, isMissing: answer === 'missing' }
    }
    return []
  })
}

export const missingIn = (evidence: Evidence): Piece[] =>
  decisionsOn(evidence).flatMap(({ piece, isMissing }) => (isMissing ? piece : []))
