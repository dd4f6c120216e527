import { fieldsOf } from '../values/fields.ts'
import { isBlob, tagOf } from '../values/kinds.ts'
import { textOf } from '../values/text.ts'
import type { AnyRequest } from './definition.ts'

function canonical(key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return `${value}n`
  // Otherwise it would share the key of `null`, and be answered from the cache.
  if (typeof value === 'number' && !Number.isFinite(value)) return { number: `${value}` }
  if (typeof value !== 'object' || !value || Array.isArray(value)) return value
  const fields = fieldsOf(value)
  if (fields) return Object.fromEntries(Object.entries(fields).toSorted(([a], [b]) => (a < b ? -1 : 1)))
  const tag = isBlob(value) ? 'Blob' : tagOf(value)
  if (['URLSearchParams', 'FormData', 'Map', 'Set'].includes(tag)) return [...(value as Iterable<unknown>)]
  if (tag === 'Uint8Array') return value.toString()
  throw new TypeError(`"${key}" is a ${tag}, which cannot be part of a key`)
}

/** Text that is equal for equal inputs, whatever the order of their keys. */
export function fingerprint({ params, query, body }: AnyRequest['input']): string {
  const given = (part: unknown) =>
    Object.entries(part == null ? {} : (fieldsOf(part) ?? { part })).filter(([, value]) => value != null)
  const orNothing = (entries: unknown[][]) => (entries.length > 0 ? Object.fromEntries(entries) : undefined)
  // A placeholder is text on the wire, so 1 from a reply and '1' from a route are the same request.
  const texts = given(params).map(([name, value]) => [
    name,
    Array.isArray(value) ? value.map(textOf) : (textOf(value) ?? value),
  ])
  return JSON.stringify({ params: orNothing(texts), query: orNothing(given(query)), body }, canonical)
}
