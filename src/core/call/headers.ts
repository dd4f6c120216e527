import { andThen } from '../awaitable.ts'
import type { Awaitable } from '../awaitable.ts'
import type { HeaderFunction, HeaderSetting } from '../request/contract.ts'
import type { AnyRequest } from '../request/definition.ts'
import { describe } from '../values/kinds.ts'
import { textOf } from '../values/text.ts'

/** By lower-case name. */
export type HeaderValues = Readonly<Record<string, string>>

/** As `HeaderValues`, before the functions among them are called. */
export type MergedHeaders = Readonly<Record<string, string | HeaderFunction>>

/** Puts a layer on top. `undefined` removes a header, and pairs that repeat a name add up, as in `Headers`. */
export function mergeHeaders(base: MergedHeaders, layer: HeaderSetting | undefined): MergedHeaders {
  if (!layer) return base
  const merged = { ...base }
  const seenInPairs: string[] | undefined = Symbol.iterator in layer ? [] : undefined
  for (const [given, value] of seenInPairs ? (layer as Iterable<[string, string]>) : Object.entries(layer)) {
    const name = given.toLowerCase()
    if (value == null) delete merged[name]
    else if (seenInPairs?.includes(name) && merged[name])
      merged[name] += (name === 'cookie' ? '; ' : ', ') + value
    else merged[name] = value
    seenInPairs?.push(name)
  }
  return merged
}

export const isHeaderText = (value: unknown): value is string =>
  typeof value === 'string' && !/[^\t -~\x80-\xff]/.test(value)

/** `Headers` would trim some bad values silently, and quote the others, credentials included, in its error. */
export function headerText(name: string, value: unknown): string {
  if (isHeaderText(value)) return value
  const texts = typeof value === 'string' ? [value] : [value].flat().map(textOf)
  if (texts.includes(undefined)) throw new TypeError(`header "${name}" holds ${describe(value)}; pass text`)
  const text = texts.join(',')
  if (!isHeaderText(text)) {
    throw new TypeError(
      `header "${name}" has a line break or is not Latin-1; encode it, as with encodeURIComponent`,
    )
  }
  return text
}

/** Calls the functions among the headers, and checks every value that is not among the `checked`. */
export function resolveHeaders(
  headers: MergedHeaders,
  request: AnyRequest,
  checked: Set<unknown>,
): Awaitable<HeaderValues> {
  const isReady = (value: unknown): boolean => checked.has(value) || isHeaderText(value)
  if (Object.values(headers).every(isReady)) return headers as HeaderValues
  const resolved: Record<string, string> = {}
  let pending: Awaitable<void> = undefined
  for (const name in headers) {
    const source = headers[name]
    const keep = (value: unknown): void => void (value != null && (resolved[name] = headerText(name, value)))
    // In turn, so that a failure leaves no other promise unwatched.
    pending = andThen(pending, () => andThen(typeof source === 'function' ? source(request) : source, keep))
  }
  return andThen(pending, () => resolved)
}
