// Writes outside text into source code or onto a terminal. None of these lets it become code.

const WIDTH = 90
/** Control characters, line separators, and the marks that reorder text on a screen. */
const INVISIBLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu

export function literal(value: string | number | boolean | null): string {
  if (typeof value !== 'string') return `${value}`
  const escaped = value
    .replace(/['\\]/g, '\\$&')
    .replace(INVISIBLE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`)
  return `'${escaped}'`
}

export function key(name: string): string {
  // In an object literal, any other way to write this key sets the prototype.
  if (name === '__proto__') return `['__proto__']`
  return /^([A-Za-z_$][\w$]*|[1-9]\d\d)$/.test(name) ? name : literal(name)
}

/** One line that is safe on a terminal. */
export const printable = (text: string): string => text.replace(INVISIBLE, ' ')

export const indent = (text: string): string => text.replace(/^(?=.)/gm, '  ')

export const fitsOneLine = (text: string): boolean => text.length <= WIDTH && !text.includes('\n')

/** Items between brackets: on one line if they fit, and otherwise one a line. */
export function list(open: '{' | '[', items: string[], separator: ',' | ';' = ','): string {
  const close = open === '{' ? '}' : ']'
  const inline = items.join(`${separator} `)
  if (fitsOneLine(inline)) return open === '{' && inline ? `{ ${inline} }` : open + inline + close
  return `${open}\n${indent(items.map((item) => (separator === ',' ? `${item},` : item)).join('\n'))}\n${close}`
}
