// The only ways by which a spec's text enters the output. None of them lets it become code.
import type { Literal, Notes } from '../model/shape.ts'

export const PURE = '/* @__PURE__ */'
const WIDTH = 90
/** Control characters, line separators, and the marks that reorder text on a screen. */
const INVISIBLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu

export function literal(value: Literal): string {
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

/** A TSDoc comment and its line break, or nothing. */
export function comment({ text = '', deprecated, default: given }: Notes = {}): string {
  // An `@` could start a directive for a compiler or a bundler.
  const safe = (line: string): string =>
    printable(line).replaceAll('*/', '*\\/').replaceAll('@', '\\@').trimEnd()
  const lines = text ? text.split(/\r\n?|\n/).map(safe) : []
  if (given !== undefined && typeof given !== 'object')
    lines.push(`@defaultValue ${safe(JSON.stringify(given))}`)
  if (deprecated) lines.push('@deprecated')
  if (lines.length <= 1) return lines[0] ? `/** ${lines[0]} */\n` : ''
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`
}

export const indent = (text: string): string => text.replace(/^(?=.)/gm, '  ')

export const fitsOneLine = (text: string): boolean => text.length <= WIDTH && !text.includes('\n')

/** Items between brackets: on one line if they fit, and otherwise one a line. */
export function list(open: '{' | '[', items: string[], separator: ',' | ';' = ','): string {
  const close = open === '{' ? '}' : ']'
  const inline = items.join(`${separator} `)
  if (fitsOneLine(inline)) return open === '{' && inline ? `{ ${inline} }` : open + inline + close
  return `${open}\n${indent(items.map((item) => (separator === ',' ? `${item},` : item)).join('\n'))}\n${close}`
}

export function importLine(names: Iterable<string>, from: string, keyword = 'import'): string {
  const sorted = [...names].toSorted((a, b) => (a.toLowerCase() + a < b.toLowerCase() + b ? -1 : 1))
  return sorted.length > 0 ? `${keyword} ${list('{', sorted)} from '${from}'\n` : ''
}

/** JSON data as an expression, on one line. */
export function jsonValue(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(jsonValue).join(', ')}]`
  if (typeof value !== 'object' || !value) return literal((value ?? null) as Literal)
  return `{ ${Object.entries(value)
    .map(([name, item]) => `${key(name)}: ${jsonValue(item)}`)
    .join(', ')} }`
}
