// With source-text.ts, the only ways by which a spec's text enters the output.
import { key, list, literal, printable } from '../../../testing/source-text.ts'
import type { Literal, Notes } from '../model/shape.ts'

export const PURE = '/* @__PURE__ */'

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

/** A file must name what the spec deprecates. The linter's warning is for the app's own uses. */
export function allowingDeprecated(files: Record<string, string>): Record<string, string> {
  const declarations = Object.values(files)
    .join()
    .matchAll(/(?<!\\)@deprecated\s*\*\/\nexport \w+ ([^\s:]+)/g)
  const deprecated = new Set(Array.from(declarations, ([, name]) => name))
  const usesOne = (text: string): boolean =>
    text
      .replace(/\/\*[^]*?\*\/|'(\\.|[^'\\])*'|^export \w+ \S+/gm, '')
      .split(/[^\p{ID_Continue}]+/u)
      .some((word) => deprecated.has(word))
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name,
      deprecated.size > 0 && usesOne(text)
        ? `/* eslint-disable @typescript-eslint/no-deprecated */\n${text}`
        : text,
    ]),
  )
}
