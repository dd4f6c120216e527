// Keeps the fields of a link in agreement with each other, and with the items that they point at.
import { isPlain } from '../../../../../core/values/kinds.ts'
import type { Values } from '../../../../../core/values/kinds.ts'
import { valueAt, withValue } from '../../overlay.ts'
import type { Fields, Link } from '../describe/description.ts'
import { isSentAs } from '../describe/links.ts'
import { inTypeOf, projected, withoutOthers } from '../reply/projection.ts'
import { toText } from './stored-text.ts'

/** What a link needs of the records that it points at. */
export interface Target {
  readonly fields: Fields
  all(): Values[]
  older(): Values[]
  toWire(record: Values): Values
}

export interface BoundLink extends Link {
  table: Target | undefined
}

const listed = (value: unknown): unknown[] => (value == null ? [] : [value].flat())

const objectsIn = ({ objectField }: Link, record: Values): unknown[] =>
  listed(objectField && record[objectField.name])

const idsOfObjects = (link: Link, record: Values): unknown[] =>
  objectsIn(link, record).map((one) => (isPlain(one) ? valueAt(one, link.key) : one))

/** The ids that a record points at. */
export function idsIn(link: Link, record: Values): unknown[] {
  const { idField } = link
  return idField && record[idField.name] !== undefined
    ? listed(record[idField.name])
    : idsOfObjects(link, record)
}

export const pointsAt = (link: Link, record: Values, id: unknown): boolean =>
  idsIn(link, record).some((one) => `${one}` === `${id}`)

const targetOf = ({ table, key }: BoundLink, id: unknown): Values | undefined =>
  table?.all().find((record) => `${valueAt(record, key)}` === `${id}`)

/** The objects that stand for a stored item, each with what it held when it was made. Any other was sent, or is a test's own. */
const followers = new WeakMap<object, string>()

const isFollower = (object: unknown): boolean =>
  followers.has(object as object) && followers.get(object as object) === toText(object)

/** Whether a link's objects show the changes of their items. One that a test has changed does not. */
export function follows(link: Link, record: Values): boolean {
  const objects = objectsIn(link, record)
  return !link.isCopy && objects.length > 0 && objects.every(isFollower)
}

/** For a record that has come back from storage. */
export function follow(link: Link, record: Values): void {
  for (const object of objectsIn(link, record).filter(isPlain)) followers.set(object, toText(object))
}

/** Without its own objects, which could lead back here without end. */
function shownOf({ table, objectField }: BoundLink, stored: Values): Values {
  const { links, names, isPassword, isSecret } = table!.fields
  const nested = links.flatMap((link) => (link.target && link.objectField?.name) ?? [])
  const fields = Object.entries(table!.toWire(stored)).filter(
    ([name]) => !isPassword(name) && !isSecret(name) && !nested.includes(name),
  )
  return projected(objectField!.shape, withoutOthers(objectField!.shape, Object.fromEntries(fields), names))
}

function objectFor(link: BoundLink, id: unknown, like: unknown): Values {
  const { shape } = link.objectField!
  const stored = targetOf(link, id)
  // An optional field that the stored item lacks is not made up.
  const kept = Object.entries(isPlain(like) ? like : {}).filter(
    ([name]) => !stored || shape.requires(name) || !link.table!.fields.names.includes(name),
  )
  const object = withValue(
    { ...Object.fromEntries(kept), ...(stored && shownOf(link, stored)) },
    link.key,
    inTypeOf(shape.at(link.key), id),
  )
  followers.set(object, toText(object))
  return object
}

/** The record, with both fields of a link pointing at these ids. `like` has objects to take unknown fields from. */
export function pointedAt(link: BoundLink, record: Values, ids: unknown[], like: Values = record): Values {
  const { idField, objectField, isList } = link
  const valueOf = (values: unknown[]): unknown => (isList ? values : (values[0] ?? null))
  const examples = objectsIn(link, like)
  const exampleFor = (id: unknown, at: number): unknown =>
    examples.find((one) => `${valueAt(one, link.key)}` === `${id}`) ?? examples[at] ?? examples[0]
  return {
    ...record,
    ...(idField && { [idField.name]: valueOf(ids.map((id) => inTypeOf(idField.shape, id))) }),
    ...(objectField && {
      [objectField.name]: valueOf(ids.map((id, at) => objectFor(link, id, exampleFor(id, at)))),
    }),
  }
}

/** Whether a link's objects were sent or set, and do not stand for stored items. */
export const holdsCopies = (link: Link, record: Values): boolean =>
  !!link.isCopy || (objectsIn(link, record).length > 0 && !follows(link, record))

/** The record with one id taken out of a link. Its other objects stay as they are. */
export function withoutId(link: Link, record: Values, id: unknown): Values {
  const entries = [link.idField, link.objectField].flatMap((field) => {
    if (!field || record[field.name] === undefined) return []
    const isOther = (one: unknown): boolean => `${isPlain(one) ? valueAt(one, link.key) : one}` !== `${id}`
    return [[field.name, link.isList ? listed(record[field.name]).filter(isOther) : null] as const]
  })
  return { ...record, ...Object.fromEntries(entries) }
}

/** The ids that a write names, by either field. `undefined` if it names none. */
export function idsSent(link: Link, sent: Values): unknown[] | undefined {
  const name = Object.keys(sent).find(
    (one) => one !== link.objectField?.name && isSentAs(link, one) && sent[one] !== undefined,
  )
  if (name !== undefined) return listed(sent[name])
  return link.objectField && sent[link.objectField.name] !== undefined ? idsOfObjects(link, sent) : undefined
}

/** Whether a reply may have a bare id in place of the object. */
const takesText = ({ objectField }: Link): boolean => !!objectField?.shape.mayBe('string')

/** Whether the objects that were sent say something of their own, and must therefore be read back as they are. */
export function hasOwnObjects(link: BoundLink, sent: Values): boolean {
  return objectsIn(link, sent).some((object) => {
    if (!isPlain(object)) return typeof object === 'string' && takesText(link)
    const stored = link.isCopy ? undefined : targetOf(link, valueAt(object, link.key))
    const known = stored && { ...link.table!.toWire(stored), ...shownOf(link, stored) }
    return !known || Object.entries(object).some(([name, value]) => toText(known[name]) !== toText(value))
  })
}

/** Where `given` has only some fields of a stored item, the others are that item's, and are not made up. */
export function withStoredFields(links: BoundLink[], record: Values, given: Values): Values {
  return links.reduce((current, link) => {
    const name = link.objectField?.name
    const object = name && given[name]
    const stored = isPlain(object) && !link.isCopy && targetOf(link, valueAt(object, link.key))
    return stored
      ? withValue(current, [name!], { ...(current[name!] as Values), ...shownOf(link, stored), ...object })
      : current
  }, record)
}

/** Whether texts were sent in place of a link's objects, and are not the ids of stored items. */
export const namesNothing = (link: BoundLink, sent: Values): boolean =>
  !takesText(link) && objectsIn(link, sent).some((one) => typeof one === 'string' && !targetOf(link, one))

/** The record with its objects up to date. */
export function followed(links: BoundLink[], record: Values): Values {
  return links.reduce((current, link) => {
    if (!link.objectField || !link.table) return current
    const ids = idsIn(link, current)
    const disagrees = `${ids}` !== `${idsOfObjects(link, current)}` && ids.every((id) => targetOf(link, id))
    return disagrees || follows(link, current) ? pointedAt(link, current, ids) : current
  }, record)
}
