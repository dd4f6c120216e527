// Reads a body as the fields of items, and afterwards finds what of it no reply can show.
import { isPlain } from '../../../../../core/values/kinds.ts'
import type { Values } from '../../../../../core/values/kinds.ts'
import { textOf } from '../../../../../core/values/text.ts'
import { leavesOf, valueAt, withValue } from '../../overlay.ts'
import type { Path } from '../../overlay.ts'
import { respelt, slotOf } from '../describe/fields.ts'
import { isSentAs } from '../describe/links.ts'
import { spellingIn } from '../describe/words.ts'
import { projected } from '../reply/projection.ts'
import { filesIn } from '../store/files.ts'
import type { Upload } from '../store/files.ts'
import { namesNothing } from '../store/links.ts'
import { askClass } from './call.ts'
import type { Call } from './call.ts'

/** What a body says of one item. */
export interface Sent {
  /** Under the names that replies have. A file is its name. */
  fields: Values
  /** The same as the body spells them, without what was used otherwise. */
  values: Values
  /** Where the body has them. */
  at: Path
  password: string | undefined
  files: { slot: string; isListed: boolean; upload: Upload }[]
  /** The places in the body that cannot be used at all. */
  strays: Path[]
}

const isEmpty = (value: unknown): boolean =>
  value == null ||
  value === '' ||
  ((isPlain(value) || Array.isArray(value)) && Object.values(value).every(isEmpty))

/** A value without one place, in each entry of any list on the way. */
function without(value: unknown, [first, ...rest]: Path): unknown {
  if (Array.isArray(value)) return value.map((one) => without(one, [first!, ...rest]))
  const key = isPlain(value) ? spellingIn(Object.keys(value), first!) : undefined
  if (key === undefined) return value
  return withValue(value, [key], rest.length > 0 ? without((value as Values)[key], rest) : undefined)
}

/** The body after `sent` and `ignore`, and where it has the fields. */
export function bodyOf(
  call: Pick<Call, 'described' | 'declared' | 'body' | 'user' | 'params' | 'query'>,
): [body: unknown, at: Path] {
  const { described, declared, user, params, query } = call
  const at = declared.sent ? [] : (described.input?.at ?? [])
  const given = declared.sent
    ? askClass(call, 'sent', declared.sent, call.body, { user, params, query })
    : call.body
  const ignored = (declared.ignore ?? []).flatMap((name) => [
    [name],
    name.split('.'),
    [...at, ...name.split('.')],
  ])
  const isIgnored = !isPlain(given) && declared.ignore?.includes('body')
  return [isIgnored ? undefined : ignored.reduce(without, given), at]
}

/** Where a body has a user's password: among the fields, beside them, or in an object that is no field of a user. */
function passwordIn(body: unknown, at: Path, { table: { fields } }: Call): Path | undefined {
  const isInField = (path: Path): boolean =>
    path.length > at.length + 1 &&
    `${path.slice(0, at.length)}` === `${at}` &&
    !!spellingIn(fields.names, path[at.length]!)
  return leavesOf(body).find((path) => path.length > 0 && fields.isPassword(path.at(-1)!) && !isInField(path))
}

function itemOf(given: unknown, at: Path, call: Call): Sent {
  const { table, uploads, described } = call
  const { names, shapes } = table.fields
  let body = given
  const files = filesIn(given).flatMap(([path, file]): Sent['files'] => {
    const upload = uploads.get(file)
    if (!upload) return []
    const field = path[at.length] ?? path[0]
    body = path.length > 0 ? withValue(body, path, upload.name) : undefined
    return [
      {
        slot: slotOf(field ?? described.file?.slot ?? ''),
        isListed: !!field && !!spellingIn(names, field),
        upload,
      },
    ]
  })
  const place = passwordIn(body, at, call)
  const password = place && valueAt(body, place)
  const inner = valueAt(body, at)
  const rest = [...(place ? [place] : []), ...filesIn(given).map(([path]) => path)]
    .filter(({ length }) => length > 0)
    .reduce((value, path) => withValue(value, path, undefined), body)

  const unusable = table.links
    .filter((link) => isPlain(inner) && namesNothing(link, inner))
    .map(({ objectField }) => objectField!.name)
  const beside =
    at.length > 0 && isPlain(rest)
      ? Object.keys(rest).filter((key) => key !== at[0] && !isEmpty(rest[key]))
      : []
  const isNoObject = !isPlain(inner) && !isEmpty(inner)
  const usable = (fields: unknown): Values =>
    isPlain(fields) ? unusable.reduce((value, name) => withValue(value, [name], undefined), fields) : {}
  // A rule may ask for a password that was sent as a field. One inside another object would be stored with that.
  const kept = place && place.length > at.length + 1 ? valueAt(withValue(body, place, undefined), at) : inner
  return {
    fields: respelt(usable(kept), names, (name) => shapes.get(name)),
    values: usable(valueAt(rest, at)),
    at,
    password: password == null ? undefined : `${password}`,
    files,
    strays: [
      ...beside.map((key) => [key]),
      ...unusable.map((name) => [...at, name]),
      ...(isNoObject ? [['body']] : []),
    ],
  }
}

/** What a call says of each item. A list says it of several. */
export function sentBy(call: Call): { items: Sent[]; isList: boolean } {
  const [whole, at] = bodyOf(call)
  const { idsIn } = call.described
  const namesItems = idsIn?.place === 'body' && !call.declared.sent
  const body = namesItems ? (idsIn.at.length > 0 ? without(whole, idsIn.at) : undefined) : whole
  const isList = Array.isArray(body)
  const isBareId = (one: unknown): boolean =>
    !!call.declared.sent && call.described.role !== 'create' && textOf(one) !== undefined
  const asItem = (one: unknown): unknown => (isBareId(one) ? withValue({}, call.table.id, one) : one)
  return { items: [body].flat().map((one) => itemOf(asItem(one), isList ? [] : at, call)), isList }
}

/** The places in a sent value that none of `shown` has. */
function lostIn(sent: unknown, shown: unknown[], path: Path): Path[] {
  if (isEmpty(sent)) return []
  if (shown.every((one) => one === undefined)) return [path]
  if (Array.isArray(sent))
    return sent.flatMap((item, at) =>
      lostIn(
        item,
        shown.map((one) => valueAt(one, [`${at}`])),
        path,
      ),
    )
  if (!isPlain(sent)) return shown.some((one) => textOf(one) === textOf(sent)) ? [] : [path]
  return Object.entries(sent).flatMap(([key, value]) => {
    const under = (one: unknown) => (isPlain(one) ? one[spellingIn(Object.keys(one), key) ?? key] : undefined)
    return lostIn(value, shown.map(under), [...path, key])
  })
}

/**
 * A loose schema keeps `profile: { name }` as it is, while the item's own `name` is still made up. So it keeps `url`
 * beside a made-up `content: { url }`.
 */
function misplacedIn(key: string, value: unknown, { fields }: Sent, { table }: Call): Path[] {
  const { names, shapes, fullViews } = table.fields
  if (spellingIn(names, key) || isEmpty(value)) return []
  const holdsIt = (name: string): boolean =>
    fields[name] === undefined &&
    fullViews[0]!.item.requires(name) &&
    !table.links.some(({ objectField }) => objectField?.name === name) &&
    !!spellingIn(shapes.get(name)!.names, key)
  if (!isPlain(value)) return names.some(holdsIt) ? [[key]] : []
  const isConstant = (name: string): boolean => shapes.get(name)!.literals.length === 1
  const isWanted = (name: string | undefined): boolean =>
    !!name && name !== table.id[0] && fields[name] === undefined && !isConstant(name)
  return Object.keys(value).flatMap((inner) =>
    isWanted(spellingIn(names, inner)) && !isEmpty(value[inner]) ? [[key, inner]] : [],
  )
}

/**
 * The places in a body that are not in the record that it made, and were not used as a password, a link or a file.
 * `fixed` are the fields that the path or a rule has set instead.
 */
export function lostBy(call: Call, sent: Sent, wire: Values, fixed: Values): Path[] {
  const { table, data } = call
  const { views, names, isSecret } = table.fields
  const shown = views.map(({ item }) => projected(item, wire))
  const ofRules = new Set(leavesOf(fixed).map((path) => textOf(valueAt(fixed, path))))
  const passwords = [sent.password, table.passwords.get(table.store.idOf(wire))]
  // Only the session's users sign in. Any other secret is meant to be written and never read.
  const isPassword = (key: string, value: unknown): boolean =>
    isSecret(key) && (passwords.includes(`${value}`) || table !== data.users)
  const isUsed = (key: string, value: unknown): boolean => {
    const name = spellingIn(names, key) ?? key
    return (
      name in fixed ||
      isPassword(key, value) ||
      table.links.some((link) => isSentAs(link, name) && name !== link.objectField?.name)
    )
  }
  const lost = Object.entries(sent.values).flatMap(([key, value]) => {
    if (isUsed(key, value)) return []
    const link = table.links.find(
      ({ objectField }) => objectField && objectField.name === spellingIn(names, key),
    )
    // In place of its objects a link takes their ids.
    const isIds = link && [value].flat().every((one) => !isPlain(one))
    const places = isIds ? [] : lostIn({ [key]: value }, shown, [])
    const isWhollyLost = places.some(({ length }) => length === 1)
    return isWhollyLost ? places : [...places, ...misplacedIn(key, value, sent, call)]
  })
  const isTakenByRule = (path: Path): boolean =>
    call.table.rules.onCreate !== undefined && ofRules.has(textOf(valueAt(sent.values, path)) ?? '\0')
  const strays = sent.strays.filter((path) => !isPassword(path.at(-1)!, valueAt(call.body, path)))
  return [...strays, ...lost.filter((path) => !isTakenByRule(path)).map((path) => [...sent.at, ...path])]
}

/** Whether a body has values, and every one is lost. */
export function landsNothing(sent: Sent, lost: Path[]): boolean {
  const isLost = (key: string): boolean => lost.some((path) => `${path}` === `${[...sent.at, key]}`)
  const keys = Object.keys(sent.values).filter((key) => !isEmpty(sent.values[key]))
  return lost.length > 0 && sent.password === undefined && sent.files.length === 0 && keys.every(isLost)
}

/** The places in a body that hold a value, for a class that stores none. */
export const valuesOf = ({ values, at, strays }: Sent): Path[] => [
  ...strays,
  ...Object.keys(values).flatMap((key) => (isEmpty(values[key]) ? [] : [[...at, key]])),
]
