// Draws a block's lines. JSON is coloured and folds, and a masked value shows on a click.
import { STAND_IN } from '../edited-reply.ts'
import type { Line } from '../json-lines.ts'
import { h, span } from './dom.ts'
import type { Child } from './dom.ts'

/** The value behind a stand-in. */
export type Reveal = (standIn: string) => string | undefined

const JSON_PIECE = /("[^"\\]*(?:\\.[^"\\]*)*"(?:: )?|-?\d[\d.eE+-]*|true|false|null)/

/** The style sheet writes its words, so that they are no part of a selected text. */
const tag = (): HTMLElement => span('tag')

function secret(standIn: string, reveal: Reveal): Child {
  if (reveal(standIn) === undefined) return span('', standIn, tag())
  const toggle = h(
    'button',
    { type: 'button', className: 'secret', title: 'Show or hide this value' },
    standIn,
  )
  const label = tag()
  toggle.onclick = () => (toggle.textContent = label.classList.toggle('real') ? reveal(standIn)! : standIn)
  return span('', toggle, label)
}

const withSecrets = (text: string, reveal: Reveal | undefined): Child[] =>
  reveal ? text.split(STAND_IN).map((piece, index) => (index % 2 ? secret(piece, reveal) : piece)) : [text]

const toneOf = (piece: string): string =>
  piece.endsWith(': ') ? 'key' : piece.startsWith('"') ? 'string' : 'literal'

function coloured(text: string, reveal: Reveal | undefined): Child[] {
  return text
    .split(JSON_PIECE)
    .flatMap((piece, index) =>
      index % 2 ? span(toneOf(piece), ...withSecrets(piece, reveal)) : withSecrets(piece, reveal),
    )
}

const depthOf = ({ text }: Line): number => (text === '…' ? Infinity : text.search(/\S/))

function foldFor(line: HTMLElement, inner: HTMLElement): HTMLElement {
  const toggle = h('button', {
    type: 'button',
    className: 'fold',
    'aria-label': 'Fold',
    'aria-expanded': 'true',
  })
  toggle.onclick = () => {
    inner.hidden = line.classList.toggle('folded')
    toggle.setAttribute('aria-expanded', `${!inner.hidden}`)
  }
  return toggle
}

export function drawLines(lines: Line[], reveal?: Reveal): Node[] {
  const outermost = span('')
  const open: { depth: number; inner: HTMLElement }[] = []
  for (const line of lines) {
    const { text, notes, isPlain } = line
    const pieces = isPlain ? withSecrets(text, reveal) : coloured(text, reveal)
    if (line.hasMaskedNumber) pieces.push(tag())
    const element =
      notes.length > 0
        ? h('mark', {}, ...pieces, span('end'), ...notes.map((note) => span('note', note)))
        : span('', ...pieces, span('end', '\n'))
    while (open.length > 0 && depthOf(line) <= open.at(-1)!.depth) open.pop()
    const parent = open.at(-1)?.inner ?? outermost
    parent.append(element)
    if (isPlain || !/[[{]$/.test(text)) continue
    const inner = parent.appendChild(span(''))
    element.prepend(foldFor(element, inner))
    open.push({ depth: depthOf(line), inner })
  }
  return [...outermost.childNodes]
}
