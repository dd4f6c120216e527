// Fields that point at the items of another resource: `authorId`, `author` and `tagIds`.
import { isPlain } from '../../../../core/values/kinds.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { valueAt, withValue } from '../overlay.ts'
import type { Path } from '../overlay.ts'
import { inTypeOf, projected, withoutOthers } from './projection.ts'
import { singularsOf } from './recognise.ts'
import { toText } from './stored-text.ts'
import { plainName } from '../names.ts'
import type { Shape } from '../../../shapes/shape.ts'

/** What a link needs of the resource that it points at. */
export interface Target {
  readonly id: Path
  readonly names: string[]
  readonly links: Link[]
  all(): Values[]
  older(): Values[]
  toWire(record: Values): Values
}

export interface Link {
  /** Such as `author`, in the singular. */
  noun: string
  target: Target
  /** The target's field that the link holds. */
  key: Path
  isList: boolean
  idField?: { name: string; shape: Shape } | undefined
  objectField?: { name: string; shape: Shape } | undefined
}

const ID_ENDING = /(?:_|(?<=[a-z])(?=I))ids?$/i

export const nounOfIdField = (name: string): string | undefined =>
  /(_ids?|[a-z]I[dD]s?)$/.test(name) ? plainName(name.replace(ID_ENDING, '')) : undefined

/** The links among an item's fields. `targetFor` gives the resource that a noun names. */
export function linksIn(
  fields: Map<string, Shape>,
  own: Path,
  targetFor: (noun: string) => Target | undefined,
): Link[] {
  const links: Link[] = []
  for (const [name, field] of fields) {
    const isList = field.mayBe('array')
    const shape = isList ? field.item : field
    const isObject = shape.names.length > 0
    // Django gives an id under the bare name.
    const isBareId = !isObject && shape.mayBe('integer') && !nounOfIdField(name)
    const ofId = isObject ? undefined : nounOfIdField(name)
    const nouns = ofId
      ? [ofId]
      : isObject || (isBareId && (isList || !name.endsWith('s')))
        ? [plainName(name), ...singularsOf(plainName(name))]
        : []
    const noun = (isList && !ofId ? nouns.slice(1) : nouns.slice(0, 1)).find(targetFor)
    if (!noun || name === own[0]) continue
    const target = targetFor(noun)!
    const key = target.names.includes('id') && (!isObject || shape.names.includes('id')) ? ['id'] : target.id
    if (isObject && !shape.names.includes(key[0]!)) continue
    const twin = links.find((one) => one.noun === noun && one.isList === isList && `${one.key}` === `${key}`)
    const link = twin ?? { noun, target, key, isList }
    link[isObject ? 'objectField' : 'idField'] ??= { name, shape }
    if (!twin) links.push(link)
  }
  return links
}

const listed = (value: unknown): unknown[] => (value == null ? [] : [value].flat())

const idsOfObjects = ({ objectField, key }: Link, record: Values): unknown[] =>
  listed(objectField && record[objectField.name]).map((one) => (isPlain(one) ? valueAt(one, key) : one))

/** The ids that a record points at. */
export function idsIn(link: Link, record: Values): unknown[] {
  const { idField } = link
  return idField && record[idField.name] !== undefined
    ? listed(record[idField.name])
    : idsOfObjects(link, record)
}

const targetOf = ({ target, key }: Link, id: unknown): Values | undefined =>
  target.all().find((record) => `${valueAt(record, key)}` === `${id}`)

/** The objects that stand for a stored item, and so show its changes. Any other was sent, or is a test's own. */
const followers = new WeakSet<object>()

/** Without its own objects, which could lead back here without end. */
function shownOf(link: Link, stored: Values): Values {
  const nested = link.target.links.flatMap(({ objectField }) => objectField?.name ?? [])
  const fields = Object.entries(link.target.toWire(stored)).filter(
    ([name]) => name !== 'password' && !nested.includes(name),
  )
  const { shape } = link.objectField!
  return projected(shape, withoutOthers(shape, Object.fromEntries(fields), link.target.names))
}

function objectFor(link: Link, id: unknown, like: unknown): Values {
  const { shape } = link.objectField!
  const stored = targetOf(link, id)
  // An optional field that the stored item lacks is not made up.
  const kept = Object.entries(isPlain(like) ? like : {}).filter(
    ([name]) => !stored || shape.requires(name) || !link.target.names.includes(name),
  )
  const object = withValue(
    { ...Object.fromEntries(kept), ...(stored && shownOf(link, stored)) },
    link.key,
    inTypeOf(shape.at(link.key), id),
  )
  followers.add(object)
  return object
}

/** The record, with both fields of a link pointing at these ids. `like` has objects to take unknown fields from. */
export function pointedAt(link: Link, record: Values, ids: unknown[], like: Values = record): Values {
  const { idField, objectField, isList } = link
  const valueOf = (values: unknown[]): unknown => (isList ? values : (values[0] ?? null))
  const examples = listed(objectField && like[objectField.name])
  return {
    ...record,
    ...(idField && { [idField.name]: valueOf(ids.map((id) => inTypeOf(idField.shape, id))) }),
    ...(objectField && {
      [objectField.name]: valueOf(ids.map((id, at) => objectFor(link, id, examples[at] ?? examples[0]))),
    }),
  }
}

/** The ids that a write names, by either field. `undefined` if it names none. */
export function idsSent(link: Link, sent: Values): unknown[] | undefined {
  const name = Object.keys(sent).find(
    (one) => nounOfIdField(one) === link.noun && one.endsWith('s') === link.isList,
  )
  const byId = sent[link.idField?.name ?? name ?? '']
  if (byId !== undefined) return listed(byId)
  return link.objectField && sent[link.objectField.name] !== undefined ? idsOfObjects(link, sent) : undefined
}

/** Whether the objects that were sent say something of their own, and must therefore be read back as they are. */
export function hasOwnObjects(link: Link, sent: Values): boolean {
  return listed(link.objectField && sent[link.objectField.name]).some((object) => {
    if (!isPlain(object)) return false
    const stored = targetOf(link, valueAt(object, link.key))
    const known = stored && { ...link.target.toWire(stored), ...shownOf(link, stored) }
    return !known || Object.entries(object).some(([name, value]) => toText(known[name]) !== toText(value))
  })
}

/** The record with its objects up to date. */
export function followed(links: Link[], record: Values): Values {
  return links.reduce((current, link) => {
    if (!link.objectField) return current
    const ids = idsIn(link, current)
    const objects = listed(current[link.objectField.name])
    const follows = objects.length > 0 && objects.every((one) => followers.has(one as object))
    const disagrees = `${ids}` !== `${idsOfObjects(link, current)}` && ids.every((id) => targetOf(link, id))
    return follows || disagrees ? pointedAt(link, current, ids) : current
  }, record)
}

/** For a record that has come back from storage, where nothing shows which objects followed. */
export function follow(links: Link[], record: Values): void {
  for (const { objectField } of links)
    for (const one of listed(objectField && record[objectField.name])) followers.add(Object(one))
}
