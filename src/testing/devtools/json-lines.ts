// Lays out JSON from its text, so that no number loses a digit, and puts each issue on the line that it is about.
import type { Issue } from '../../core/schema.ts'

export interface Line {
  text: string
  /** What the schema says about it. */
  notes: string[]
  /** It is not JSON, so it has no colours and does not fold. */
  isPlain?: boolean
  /** A number in it is a stand-in, which its digits do not show. */
  hasMaskedNumber?: boolean
}

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"\s*:?|\[\s*]|{\s*}|[[\]{},]|[^\s[\]{},"]+/g
const MAX_LINES = 300
const MAX_WIDTH = 2000
const CONTEXT = 4

function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}

/** The lines, and the index of the one at which each value starts, by its path. */
function layOut(text: string): { texts: string[]; starts: Map<string, number> } {
  const texts = ['']
  const starts = new Map<string, number>()
  const path: (string | number)[] = []
  const append = (piece: string): void => void (texts[texts.length - 1] += piece)
  const newLine = (): void => void texts.push('  '.repeat(Math.min(path.length, 40)))

  for (const [token] of text.matchAll(TOKEN)) {
    if (token === ',') {
      append(token)
      newLine()
      if (typeof path.at(-1) === 'number') (path[path.length - 1] as number)++
    } else if (token === '}' || token === ']') {
      path.pop()
      newLine()
      append(token)
    } else if (token.endsWith(':')) {
      path[path.length - 1] = JSON.parse(token.slice(0, -1))
      append(`${token.slice(0, -1).trim()}: `)
    } else {
      if (path.length <= 40) starts.set(path.join('\0'), texts.length - 1)
      append(token.trim())
      if (token !== '{' && token !== '[') continue
      path.push(token === '[' ? 0 : '')
      newLine()
    }
  }
  return { texts, starts }
}

const numbersIn = (line = ''): string => line.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|[^\d"]+/g, '')

/** Whether masking has put other digits in place of a number in a line of JSON. */
export const masksNumber = (shown: string, real: string | undefined): boolean =>
  !!numbersIn(shown) && numbersIn(shown) !== numbersIn(real)

/** `real` is the text before it was masked. A long text is cut, except around its issues. An issue about a field that is missing goes to its parent. */
export function linesOf(text: string, issues: readonly Issue[] = [], real = text): Line[] {
  const isLaidOut = isJson(text)
  const { texts, starts } = isLaidOut
    ? layOut(text)
    : { texts: text.split('\n'), starts: new Map<string, number>() }
  const notes = new Map<number, string[]>()
  for (const { path, message } of issues.slice(0, 50)) {
    const names = path.map(String)
    let depth = names.length
    while (depth > 0 && !starts.has(names.slice(0, depth).join('\0'))) depth--
    const index = starts.get(names.slice(0, depth).join('\0')) ?? 0
    notes.set(index, [
      ...(notes.get(index) ?? []),
      depth < names.length ? `${names.slice(depth).join('.')}: ${message}` : message,
    ])
  }

  const kind = isLaidOut ? {} : { isPlain: true }
  const realTexts = isLaidOut && real !== text && isJson(real) ? layOut(real).texts : undefined
  const marked = [...notes.keys()]
  const head = marked.length > 0 ? CONTEXT : MAX_LINES
  const isShown = (index: number): boolean =>
    texts.length <= 40 || index < head || marked.some((at) => Math.abs(at - index) <= CONTEXT)
  return texts.flatMap((line, index): Line[] => {
    if (isShown(index))
      return [
        {
          text: line.length > MAX_WIDTH ? `${line.slice(0, MAX_WIDTH)}…` : line,
          notes: notes.get(index) ?? [],
          ...kind,
          ...(realTexts && masksNumber(line, realTexts[index]) && { hasMaskedNumber: true }),
        },
      ]
    return isShown(index - 1) ? [{ text: '…', notes: [], ...kind }] : []
  })
}

/** The whole of a text, indented if it is JSON. */
export const laidOut = (text: string): string => (isJson(text) ? layOut(text).texts.join('\n') : text)
