import { isUtf8 } from 'node:buffer'
import { readFileSync, statSync } from 'node:fs'
import { CORE_SCHEMA, load, mergeTag } from 'js-yaml'
import { decodeJsonText } from '../../../core/formats/charset.ts'
import { InputProblem } from '../../../testing/problem.ts'

export const MAX_FILE_BYTES = 100_000_000
/** Aliases may add this many values to a file. */
const MAX_ALIASED_VALUES = 2_000_000

export interface SpecFile {
  /** As messages show it. */
  name: string
  /** On disk, or a URL. */
  path: string
  text: string
  root: unknown
  warning?: string | undefined
}

/** Where a spec's files come from. */
export interface SpecSource {
  first: SpecFile
  /** Where the first file was fetched, if it was. */
  url?: URL
  /** The file that a reference leads to. It throws the rest of a sentence that starts with the reference. */
  open(address: string, from: SpecFile): SpecFile
  /** A name for a file that is the same on every machine. */
  keyOf(file: SpecFile): string
}

/** `name:line:column`, for an offset in a file's text. */
export function placeAt({ name, text }: Pick<SpecFile, 'name' | 'text'>, offset: number): string {
  const lines = text.slice(0, offset).split('\n')
  return `${name}:${lines.length}:${lines.at(-1)!.length + 1}`
}

function decode(bytes: Uint8Array, name: string): Pick<SpecFile, 'text' | 'warning'> {
  // A spec starts with ASCII, so a zero byte gives away UTF-16 with no mark. Latin-1 is tried only after UTF-8.
  const charset = bytes[0] === 0 ? 'utf-16be' : bytes[1] === 0 ? 'utf-16le' : 'latin1'
  let text
  try {
    text = decodeJsonText(bytes, new Headers({ 'content-type': `text/plain; charset=${charset}` }))
  } catch {
    throw new InputProblem(`${name}: the file is not valid UTF-8 or UTF-16`)
  }
  // Western text has its accented letters one or two at a time. Other code pages give runs of them, and signs.
  const isDoubtful =
    text.length === bytes.length && !isUtf8(bytes) && /[^\0-\x7f]{3}|[^\0-\x7f\xc0-\xff]/.test(text)
  return {
    text,
    warning: isDoubtful
      ? 'it is not UTF-8, so it was read as Windows-1252. If its text looks garbled, save it as UTF-8'
      : undefined,
  }
}

/** Aliases share their values, so the size that they expand to is found without expanding them. */
function checkAliases(root: unknown, name: string): void {
  const sizes = new Map<object, number>()
  let added = 0
  function sizeOf(value: unknown): number {
    if (typeof value !== 'object' || !value) return 1
    const known = sizes.get(value)
    if (known !== undefined) {
      added += known
      if (added > MAX_ALIASED_VALUES)
        throw new InputProblem(`${name}: its YAML aliases expand too far, or contain themselves`)
      return known
    }
    sizes.set(value, Infinity)
    const size = Object.values(value).reduce((sum: number, item) => sum + sizeOf(item), 1)
    sizes.set(value, size)
    return size
  }
  sizeOf(root)
}

function parseYaml(text: string, name: string): unknown {
  let root
  try {
    root = load(text, {
      schema: CORE_SCHEMA.withTags(mergeTag),
      maxDepth: 500,
      maxTotalMergeKeys: MAX_ALIASED_VALUES,
    })
  } catch (error: any) {
    const place = error.mark ? `${name}:${error.mark.line + 1}:${error.mark.column + 1}` : name
    const reason = error.reason ?? error.message
    throw new InputProblem(`${place}: ${name.endsWith('.json') ? `not valid JSON (${reason})` : reason}`)
  }
  checkAliases(root, name)
  return root
}

function parse(text: string, name: string): unknown {
  if (!/^\s*[{[]/.test(text)) return parseYaml(text, name)
  try {
    return JSON.parse(text)
  } catch (error: any) {
    const [, reason, offset] = /^(.*) in JSON at position (\d+)/.exec(error.message) ?? []
    if (!name.endsWith('.json')) return parseYaml(text, name)
    if (offset) throw new InputProblem(`${placeAt({ name, text }, Number(offset))}: ${reason}`)
    // Some of the JSON parser's messages give no place. JSON is also YAML, whose parser always does.
    parseYaml(text, name)
    throw new InputProblem(`${name}: ${error.message}`)
  }
}

export function parseSpecFile(bytes: Uint8Array, path: string, name: string): SpecFile {
  const { text, warning } = decode(bytes, name)
  if (!/\S/.test(text)) throw new InputProblem(`${name}: the file is empty`)
  if (/^\s*<[!?a-z]/i.test(text)) {
    throw new InputProblem(
      `${name}: this is a web page and no spec. Give the address of the JSON or YAML itself; if that needs a login, pass --header`,
    )
  }
  return { name, path, text, warning, root: parse(text, name) }
}

export function readSpecFile(path: string, name: string): SpecFile {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats?.isFile()) throw new InputProblem(`${name}: ${stats ? 'not a file' : 'no such file'}`)
  if (stats.size > MAX_FILE_BYTES) throw new InputProblem(`${name}: the file is over 100 MB`)
  return parseSpecFile(readFileSync(path), path, name)
}
