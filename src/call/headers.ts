import type { HeaderSetting } from '../request/contract.ts'

/** By lower-case name. */
export type HeaderValues = Readonly<Record<string, string>>

/** Puts a layer on top. `undefined` removes a header, and pairs that repeat a name add up, as in `Headers`. */
export function mergeHeaders(base: HeaderValues, layer: HeaderSetting | undefined): HeaderValues {
  if (!layer) return base
  const merged = { ...base }
  const seenInPairs = Symbol.iterator in layer ? new Set<string>() : undefined
  for (const [given, value] of seenInPairs ? (layer as Iterable<[string, string]>) : Object.entries(layer)) {
    const name = given.toLowerCase()
    if (value == null) delete merged[name]
    else if (seenInPairs?.has(name) && merged[name]) merged[name] += (name === 'cookie' ? '; ' : ', ') + value
    else merged[name] = value
    seenInPairs?.add(name)
  }
  return merged
}

/** `Headers` would trim some bad values silently, and quote the others, credentials included, in its error. */
export function checkHeader(name: string, value: string): void {
  if (/[^\t -~\x80-\xff]/.test(value))
    throw new TypeError(`header "${name}" has a line break or is not Latin-1`)
}
