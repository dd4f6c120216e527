// `JSON.stringify` writes what it has no form for as `{}` or `null`, or drops it. Here that is refused.
import { membersOf } from './fields.ts'
import { describe, isBinary, isPlain, jsonFormOf, tagOf } from './kinds.ts'
import type { Values } from './kinds.ts'

type Stringify = (value: unknown) => string | undefined

interface Loss {
  path: string[]
  value: unknown
}

/** Where JSON goes, if that has rules of its own. */
interface Place {
  /** What it cannot carry in spite of a `toJSON`. */
  refuses(value: unknown): boolean
  fixForFiles: string
}

function isLost(value: unknown): boolean {
  if (typeof value === 'number') return !Number.isFinite(value)
  if (typeof value !== 'object') return /function|symbol|bigint/.test(typeof value)
  if (!value || Array.isArray(value) || isPlain(value)) return false
  if (isBinary(value) || /Map|Set|Error|FileList|FormData/.test(tagOf(value))) return true
  const hidesContent = Object.keys(value).length === 0 && membersOf(value).length > 0
  return hidesContent && !/Number|Boolean|String/.test(tagOf(value))
}

function findLosses(root: unknown, subject: string, place: Place | undefined): Loss[] {
  const losses: Loss[] = []
  const path = [subject]
  const parents: unknown[] = []

  function visit(given: unknown): void {
    if (place?.refuses(given)) return void losses.push({ path: [...path], value: given })
    // A `toJSON` may mean its `null`. A date's does not.
    const value = jsonFormOf(given)
    if (value === given && (given as Date | undefined)?.toJSON && tagOf(given) !== 'Date') return
    if (isLost(value) || parents.includes(value)) return void losses.push({ path: [...path], value })
    if (typeof value !== 'object' || !value) return
    // An instance's methods are no data, even where they are fields.
    const isInstance = !isPlain(value) && !Array.isArray(value)
    parents.push(value)
    for (const key of Object.keys(value)) {
      const item = (value as Values)[key]
      if (typeof item === 'string' || (isInstance && typeof item === 'function')) continue
      path.push(key)
      visit(item)
      path.pop()
    }
    parents.pop()
  }
  visit(root)
  return losses
}

/** Whether a user's `stringifyJson` writes a value just as `JSON.stringify` would. */
function losesToo({ path, value }: Loss, stringify: Stringify): boolean {
  const field = { [path.at(-1)!]: value }
  const afterKey = (text: string | undefined) => text?.replace(/\s/g, '').replace(/^{"[^"]*"/, '')
  try {
    return afterKey(stringify(field)) === afterKey(JSON.stringify(field))
  } catch {
    return false
  }
}

function refusal({ path, value }: Loss, fixForFiles = 'send files and forms with multipart()'): TypeError {
  const place = path.join('.')
  if (isPlain(value) || Array.isArray(value))
    return new TypeError(`${place} contains itself, which JSON cannot`)
  const isFile = isBinary(value) || /FileList|FormData/.test(tagOf(value))
  const fix = isFile ? fixForFiles : 'convert it, or handle it in stringifyJson'
  return new TypeError(`${place} is ${describe(value)}, which JSON cannot carry; ${fix}`)
}

/** A value as JSON. `subject` starts the path in a message. */
export function writeJson(
  value: unknown,
  subject: string,
  stringify?: Stringify,
  place?: Place,
): string | undefined {
  const losses = findLosses(value, subject, place)
  const loss = losses.find((candidate) => !stringify || losesToo(candidate, stringify))
  if (loss) throw refusal(loss, place?.fixForFiles)
  return (stringify ?? JSON.stringify)(value)
}
