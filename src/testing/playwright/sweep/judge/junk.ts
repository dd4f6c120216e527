// What a page showed that was never meant for a person.
import { GARBLED_TITLE, isFailure } from '../../faults.ts'
import type { Piece } from '../observed.ts'
import type { Evidence } from './evidence.ts'
import { distinct, everHealthy, piecesIn } from './usual.ts'
import { isCodeName } from './words.ts'

const BROKEN_VALUE = /undefined|NaN|Invalid Date|\[object Object]/
/** A message may have these too, as in "The name must not be null". */
const DOUBTFUL_VALUE = /(?<!\b(be|is|not|of) )\bnull\b|\bInfinity\b|^Invalid date$|\{\{.+}}/
const RAW_JSON = /^(\{}|\[])$|\{\s*"[^"]*"\s*:/
const MARKUP = /<!doctype html>|<\/?(html|head|body|title|h1)>/i

const isCode = ({ text }: Piece): boolean => RAW_JSON.test(text) || MARKUP.test(text)
const isReadable = ({ kind }: Piece): boolean => kind !== 'spinner'

/** The usual key would take `undefined/5` for `4/5`. */
function amongOf(pieces: Piece[], { usual }: Evidence): (piece: Piece) => boolean {
  const keyOf = (piece: Piece): string =>
    `${usual.keyOf(piece)} ${BROKEN_VALUE.exec(piece.text)} ${DOUBTFUL_VALUE.exec(piece.text)} ${isCode(piece)}`
  const keys = new Set(pieces.map(keyOf))
  return (piece) => keys.has(keyOf(piece))
}

/** What stands where the healthy page has a text that this page has lost. */
function standIns(settled: Piece[], { usual }: Evidence): Piece[] {
  const texts = new Set(settled.map(({ text }) => text))
  const replaced = piecesIn(usual.last).filter(({ kind, text }) => kind === 'text' && !texts.has(text))
  // In a list of files or of settings, such names are the content.
  const hasNames = new Set(
    piecesIn(usual.last)
      .filter(({ text }) => isCodeName(text))
      .map(({ place }) => place),
  )
  const places = new Set(replaced.map(({ place }) => place))
  return settled.filter(({ kind, place }) => kind === 'text' && places.has(place) && !hasNames.has(place))
}

/** One name alone may be a fallback, as a login is for a missing full name. */
function codeNamesAmong(pieces: Piece[], { usual, fault }: Evidence): Piece[] {
  const names = distinct(
    pieces.filter(({ text }) => isCodeName(text)),
    usual,
  )
  const isPlainlyAKey = ({ text }: Piece): boolean => !/^[a-z\d]+_[a-z\d]+$/.test(text)
  return names.length > 1 || (isFailure(fault) && names.some(isPlainlyAKey)) ? names : []
}

export function junkIn(evidence: Evidence): Piece | undefined {
  const { run, usual, fault, faultTexts } = evidence
  const { healthy } = usual
  const known = [...everHealthy(healthy), ...run.earlier]
  // An editor or a viewer is meant to show code.
  const showsCode = new Set(known.filter(isCode).map(({ place }) => place))
  const isJunk = (piece: Piece): boolean =>
    BROKEN_VALUE.test(piece.text) ||
    (isCode(piece) && !showsCode.has(piece.place)) ||
    (fault === 'garbled' && piece.text === GARBLED_TITLE)

  const isKnown = amongOf(known, evidence)
  const settled = piecesIn(...run.looks).filter(isReadable)
  const fresh = [...run.shown.filter(isReadable), ...settled].find(
    (piece) => isJunk(piece) && !isKnown(piece),
  )

  // What a healthy page shows only until its reply has come is junk once it stays.
  const isUsualAtRest = amongOf(
    piecesIn(usual.last, healthy.beforeAction, healthy.afterAction, ...healthy.later),
    evidence,
  )
  const isQuoted = ({ text }: Piece): boolean =>
    faultTexts.some((own) => /\D/.test(own) && text.includes(own))
  const staying = standIns(settled, evidence).filter(
    (piece) => !isUsualAtRest(piece) && !isQuoted(piece) && !showsCode.has(piece.place),
  )
  const isBroken = ({ text }: Piece): boolean => BROKEN_VALUE.test(text) || DOUBTFUL_VALUE.test(text)
  return fresh ?? staying.find(isBroken) ?? codeNamesAmong(staying, evidence)[0]
}
