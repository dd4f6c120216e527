// Objects and unions, as far as the output says them alike in each library.
import { key, list, literal } from '../../../testing/source-text.ts'
import { appName } from '../model/keys.ts'
import { behind, mayBe } from '../model/shape.ts'
import type { Field, Shape } from '../model/shape.ts'
import { comment } from './text.ts'

/** The fields under the names that the app has for them, so that an editor shows their comments. */
export function membersOf(
  { fields, names }: Shape & { kind: 'object' },
  schemaOf: (field: Field) => string,
): string {
  const members = list(
    '{',
    fields.map((field) => `${comment(field.notes)}${key(appName(names, field.name))}: ${schemaOf(field)}`),
  )
  return names ? `onWire(${members})` : members
}

/** The arguments of the helper `renamed`, if the shape has keys to rename. */
export function renaming(shape: Shape, schema: string): string | undefined {
  if (!('names' in shape) || !shape.names) return undefined
  const pairs = Array.from(shape.names, ([name, wire]) => `${key(name)}: ${literal(wire)}`)
  return `${list('{', pairs)}, (${shape.kind === 'object' ? 'onWire' : ''}) => ${schema}`
}

/** The place of the one option that takes objects, if that is a tagged union. */
export function taggedOptionIn({ parts, tag }: Shape & { kind: 'union' }): number | undefined {
  const [only, other] = parts.filter((part) => mayBe(part, 'object'))
  const isTagged = (shape: Shape): boolean =>
    shape.kind === 'union' && (!!shape.tag || taggedOptionIn(shape) !== undefined)
  return !tag && only && !other && isTagged(behind(only)) ? parts.indexOf(only) : undefined
}

/** What each library's `renamed` is built on. */
export const RENAMING_HELPERS = `type spelled<Value, Names> = { [Key in keyof Value as Key extends keyof Names ? Names[Key] & string : Key]: Value[Key] }

/** Renames these keys, and no others. Where an object has both spellings they change places, so that neither is lost. */
function renamer(pairs: [from: string, to: string][]) {
  const [forth, back] = [new globalThis.Map(pairs), new globalThis.Map(pairs.map(([from, to]) => [to, from]))]
  return <Value>(value: Value): Value => {
    const entries = typeof value === 'object' && value ? Object.entries(value) : []
    if (!entries.some(([key]) => forth.has(key))) return value
    const rival = (key?: string) => (key && Object.prototype.hasOwnProperty.call(value, key) ? key : undefined)
    return Object.fromEntries(entries.map(([key, one]) => [forth.get(key) ?? rival(back.get(key)) ?? key, one])) as Value
  }
}
`
