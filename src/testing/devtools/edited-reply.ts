// An edited reply is shown and stored with stand-ins. The app gets the values behind them, which stay in memory.
import type { Pairs } from '../har/exchange.ts'

/** What an edit keeps of the reply that it began with. */
export interface Original {
  status?: number
  /** With stand-ins. */
  headers: Pairs
  /** The real values, by their stand-ins. They are never stored. */
  secrets?: Map<string, string>
}

export interface Edit {
  reply: string
  original?: Original | undefined
}

interface Reply {
  text: string
  headers: Pairs
}

export const STAND_IN = /((?:eyJ[\w-]+\.[\w-]+\.)?masked-\d+)/g
/** A string or a number in JSON. */
const VALUE = /("[^"\\\n]*(?:\\.[^"\\\n]*)*"|(?<=[:,[]\s{0,99})-?\d[\d.eE+-]*(?=\s*[,\]}]))/
/** Follows the stand-in for a number, which has to be a string in the editor. */
const NUMBER = ' (number)'
/** These describe the bytes that came, and not the edited ones. */
const ABOUT_BYTES = /^(content-(length|encoding|range|md5|digest)|(repr-)?digest|transfer-encoding)$/

/** JSON may follow a prefix, as in an event stream. The values have the odd indexes. */
const piecesOf = (text: string): string[] => (/^\s*[[{"]|^[^<]*{\s*"/.test(text) ? text.split(VALUE) : [text])

function unquoted(literal: string): string {
  try {
    return JSON.parse(literal)
  } catch {
    return literal.slice(1, -1)
  }
}

/** What `real` has in the gaps between these texts, if it is made of them. */
function gapsIn(real: string, [first = '', ...others]: string[]): string[] | undefined {
  if (others.length === 0 || !real.startsWith(first) || !real.endsWith(others.at(-1)!)) return undefined
  const gaps: string[] = []
  let at = first.length
  for (const [index, text] of others.entries()) {
    const end = index === others.length - 1 ? real.length - text.length : real.indexOf(text, at + 1)
    if (end <= at) return undefined
    gaps.push(real.slice(at, end))
    at = end + text.length
  }
  return gaps
}

/**
 * The masked reply, with stand-ins that can be undone. It compares the two, because a mask alone forgets how a value was
 * spelt, as in a URL, and gives all numbers of a length the same digits.
 */
export function editOf(real: Reply, masked: Reply, standInFor: (value: string) => string) {
  // A replayed recording has stand-ins as its real values.
  const given = [real.text, ...real.headers.flat()].join(' ').match(STAND_IN) ?? []
  const secrets = new Map(given.map((one) => [one, one]))

  function hide(value: string): string {
    let standIn = standInFor(value).match(STAND_IN)!.at(-1)!
    while ((secrets.get(standIn) ?? value) !== value)
      standIn = standIn.replace(/\d+$/, (serial) => `${Number(serial) + 1}`)
    secrets.set(standIn, value)
    return standIn
  }

  function hideIn(text: string, shown: string): string {
    if (text === shown) return text
    const around = shown.split(STAND_IN).filter((_, index) => index % 2 === 0)
    const gaps = gapsIn(text, around)
    return gaps ? around[0] + gaps.map((gap, index) => hide(gap) + around[index + 1]).join('') : hide(text)
  }

  function hideInPiece(piece: string, index: number): string {
    const shown = shownPieces[index]!
    if (index % 2 === 0 || piece === shown) return hideIn(piece, shown)
    return JSON.stringify(
      piece.startsWith('"') ? hideIn(unquoted(piece), unquoted(shown)) : hide(piece) + NUMBER,
    )
  }

  const [pieces, shownPieces] = [piecesOf(real.text), piecesOf(masked.text)]
  const reply =
    pieces.length === shownPieces.length ? pieces.map(hideInPiece).join('') : hideIn(real.text, masked.text)
  const headers = real.headers.flatMap(([name, value], index): Pairs => {
    if (ABOUT_BYTES.test(name)) return []
    // The edited text goes out as UTF-8.
    if (name === 'content-type') return [[name, value.replace(/(?<=charset=)[^;]+/i, 'utf-8')]]
    return [[name, hideIn(value, masked.headers[index]![1])]]
  })
  return { reply, headers, secrets }
}

/** Puts back the values that `secrets` has, wherever their stand-ins now are. */
export function withSecrets(text: string, secrets: Map<string, string> | undefined): string {
  const restored = (piece: string, spell = (value: string) => value): string =>
    piece.replace(STAND_IN, (standIn) => spell(secrets?.get(standIn) ?? standIn))
  return piecesOf(text)
    .map((piece, index) => {
      if (index % 2 === 0) return restored(piece)
      const number = piece.endsWith(`${NUMBER}"`) && secrets?.get(piece.slice(1, -NUMBER.length - 1))
      return number || restored(piece, (value) => JSON.stringify(value).slice(1, -1))
    })
    .join('')
}

const unknownIn = (text: string, original: Original | undefined): string[] =>
  [...new Set(text.match(STAND_IN))].filter((standIn) => !original?.secrets?.has(standIn))

/** The body's stand-ins and the headers whose real values are not known, as after a reload. */
export function lostIn({ reply, original }: Edit): { standIns: string[]; headers: string[] } {
  const headers = original?.headers.filter(([, value]) => unknownIn(value, original).length > 0) ?? []
  return {
    standIns: unknownIn(reply, original).map((standIn) => standIn.split('.').at(-1)!),
    headers: headers.map(([name]) => name),
  }
}

/** What the app gets. It throws rather than give a stand-in, and leaves out a header that would have one. */
export function realReply(edit: Edit): Reply {
  const { reply, original } = edit
  const lost = lostIn(edit)
  if (lost.standIns.length > 0)
    throw new TypeError(
      `the devtools do not know the real value of ${lost.standIns.join(', ')} in the edited reply. Type a value in its place, or turn the fault off`,
    )
  const headers = original?.headers.filter(([name]) => !lost.headers.includes(name)) ?? []
  return {
    text: withSecrets(reply, original?.secrets),
    headers: headers.map(([name, value]) => [
      name,
      value.replace(STAND_IN, (standIn) => original!.secrets!.get(standIn)!),
    ]),
  }
}
