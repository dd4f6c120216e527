// The records that a list has before any call: those of `start`, or generated ones. They are made when first needed.
import { isBlob } from '../../../../../core/values/kinds.ts'
import type { Values } from '../../../../../core/values/kinds.ts'
import { overlay, valueAt, withValue } from '../../overlay.ts'
import type { Collection, Fields, Resource } from '../describe/description.ts'
import { factsOfFile, isAddress, slotOf } from '../describe/fields.ts'
import { depthOf, hasRole } from '../describe/routes.ts'
import { inTypeOf } from '../reply/projection.ts'
import type { Data } from './data.ts'
import { filesIn, uploadOf } from './files.ts'
import { idsFor } from './ids.ts'
import { idsIn, pointedAt, withStoredFields } from './links.ts'
import type { Nested } from './nested.ts'
import { inTurn } from './table.ts'
import type { Table } from './table.ts'

const FIRST_ITEMS = 3

/** The records that were generated, and that no call or test has replaced. */
const generatedRecords = new WeakSet<Values>()

const givenItems = ({ rules: { start } }: Table) =>
  typeof start === 'number' ? undefined : (start as Values[] | undefined)

const blankItems = ({ rules: { start } }: Table, fields: Values): Values[] =>
  Array.from({ length: typeof start === 'number' ? start : FIRST_ITEMS }, () => fields)

/** A generated record with these fields on top, as `fake` makes it. `taken` has the addresses of the others. */
export function generated(
  { fullViews }: Fields,
  given: Values,
  seed: string,
  like: Values | undefined,
  taken = new Set<unknown>(),
): Values {
  const baseOf = (isFirst: boolean): Values =>
    Object.assign({}, ...fullViews.map((view) => view.generate(seed, like, isFirst)).toReversed())
  // There are few generated names, so an address that another record has gets a number.
  const first = baseOf(true)
  return overlay(addressesOf(first).some((one) => taken.has(one)) ? baseOf(false) : first, given) as Values
}

const addressesOf = (record: Values): string[] =>
  Object.keys(record)
    .filter(isAddress)
    .map((name) => `${name} ${record[name]}`)

/** An item of `start` without what no record holds: a password, and the bytes of its files. */
export function asFields(item: Values, { names, isPassword, isSecret, isPeople }: Fields): Values {
  const kept = Object.entries(item).filter(([name]) => !isPassword(name) && !(isPeople && isSecret(name)))
  return filesIn(item).reduce((fields: Values, [path, file]) => {
    if (!isBlob(file)) return fields
    const upload = uploadOf(file)
    if (names.includes(path[0]!)) return withValue(fields, path, upload.name)
    return { ...factsOfFile(upload, names), ...withValue(fields, path.slice(0, 1), undefined) }
  }, Object.fromEntries(kept))
}

/** The notes for the files of an item of `start`. Their ids are the same on every page, so no storage need hold them. */
function filesOf(data: Data, table: Table, item: Values) {
  const files = filesIn(item).flatMap(([path, file]) => {
    if (!isBlob(file)) return []
    const upload = uploadOf(file)
    return [
      [
        slotOf(path[0]!),
        data.files.keep(upload, `start ${table.key} ${path.join('.')} ${upload.name} ${upload.size}`),
      ],
    ]
  })
  return files.length > 0 ? Object.fromEntries(files) : undefined
}

export function keepFilesOfStart(data: Data, table: Table): void {
  for (const item of givenItems(table) ?? []) filesOf(data, table, item)
}

/** Points each link that `given` does not set at the `turn`th of the stored items. A link to its own kind points back. */
function linked(table: Table, record: Values, given: Values, turn: number): Values {
  const pointed = table.linked(withStoredFields(table.links, record, given), given, (link, count) => {
    const stored = link.table?.older() ?? []
    return inTurn(stored, link.table === table && link.isDeclared ? 0 : turn, count)
  })
  return table.links.reduce((current, link) => {
    const isGiven = [link.idField, link.objectField].some((field) => field && given[field.name] !== undefined)
    if (isGiven) return current
    if (link.table === table && link.isDeclared && link.cleared && turn === 0)
      return pointedAt(link, current, [])
    return link.table || !link.idField || current[link.idField.name] === undefined
      ? current
      : pointedAt(link, current, idsIn(link, current))
  }, pointed)
}

function add(data: Data, table: Table, records: Values[], items: Values[], { key }: Collection): Values[] {
  const { id, fullest } = table.resource
  const all = items.map((item) => asFields(item, table.fields))
  const nextId = idsFor(
    table,
    data.seed,
    records,
    all.map((given) => `${valueAt(given, id)}`),
  )
  const taken = new Set(records.flatMap(addressesOf))
  const from = records.length
  for (const [index, given] of all.entries()) {
    const own = valueAt(given, id) ?? nextId()
    if (own === undefined) break
    const withId = withValue(given, id, inTypeOf(fullest.item.at(id), own))
    const [record] = table.withoutPassword(
      generated(table.fields, withId, `${data.seed} ${key} ${own}`, withId, taken),
    )
    const [, password] = table.withoutPassword(items[index]!)
    if (password !== undefined) table.passwords.set(`${own}`, password)
    for (const address of addressesOf(record)) taken.add(address)
    records.push(record)
  }
  // Only now, since another resource may point back at these.
  for (let at = from; at < records.length; at++) {
    const record = (records[at] = table.fromWire(linked(table, records[at]!, all[at - from]!, at)))
    table.store.note(record, { files: filesOf(data, table, items[at - from]!) })
    generatedRecords.add(record)
  }
  return records.slice(from)
}

/** Where only nested paths list the records, each parent has generated ones of its own. */
function seedsByParent(data: Data, table: Table): boolean {
  const { description } = data
  const isListed =
    hasRole(table.resource.members, 'list') ||
    description
      .classesOf(table.resource)
      .some((one) => one.role === 'list' && one.rule === 'declared' && !description.nestingOf(one))
  return !isListed && !givenItems(table) && data.nestedOn(table).some(({ nesting }) => nesting.hasList)
}

function storedParents({ parent, nesting }: Nested, above: string[]): string[][] {
  const isNext = depthOf(nesting.collection) === above.length + 1
  const ids = parent?.all().map(parent.store.idOf) ?? ['1']
  return isNext ? ids.map((id) => [...above, id]) : []
}

/** `seedOfRecord` gives the seed of a class's reply without state, with which a path that has one record starts. */
export function fillList(
  data: Data,
  table: Table,
  records: Values[],
  parents: string[],
  seedOfRecord: (resource: Resource, parents: string[]) => string,
): void {
  const { collection, id } = table.resource
  const ofPath = table.ofParents(parents)
  const belongs = (given: Values): boolean =>
    Object.entries(ofPath).every(([name, value]) => `${given[name] ?? value}` === `${value}`)
  const start = givenItems(table)
    ?.map((given) => table.toWire(given))
    .filter(belongs)
  if (id.length === 0) {
    const given = { ...start?.[0], ...ofPath }
    const record = generated(table.fields, given, seedOfRecord(table.resource, parents), start && given)
    return void records.push(table.fromWire(linked(table, record, given, 0)))
  }
  if (data.isTouched(collection, parents) || seedsByParent(data, table)) return
  add(
    data,
    table,
    records,
    start?.map((given) => ({ ...given, ...ofPath })) ?? blankItems(table, ofPath),
    collection,
  )
  for (const nested of start ? [] : data.nestedOn(table)) {
    const all = storedParents(nested, parents)
    if (nested.nesting.parentLink || Object.keys(nested.fieldsFor(all[0] ?? parents)).length > 0) continue
    records.forEach((record, index) => all.length > 0 && nested.adopt(record, all[index % all.length]!))
  }
}

const seededKey = (nested: Nested, parents: string[]): string => `${nested.key} ${JSON.stringify(parents)}`

function addBelow(data: Data, nested: Nested, parents: string[]): void {
  const items = blankItems(nested.table, nested.fieldsFor(parents))
  for (const record of add(data, nested.table, nested.home(parents), items, nested.nesting.collection))
    nested.adopt(record, parents)
}

/** No route lists the parents, so any id is one. It shares the first records, or has its own where a field names it. */
function seedUnknownParent(data: Data, nested: Nested, parents: string[]): void {
  const { table } = nested
  const home = nested.home(parents)
  if (nested.recordsOf(parents).length > 0) return
  if (Object.keys(nested.fieldsFor(parents)).length === 0)
    for (const record of table.older(home)) nested.adopt(record, parents)
  else if (!givenItems(table) && home.some((record) => generatedRecords.has(record)))
    addBelow(data, nested, parents)
}

/** Gives a parent its generated records, if it is to have some and has had none. `isAdding`: the call brings its own. */
export function seedBelow(data: Data, nested: Nested, parents: string[], isAdding = false): void {
  const { table, nesting } = nested
  const key = seededKey(nested, parents)
  if (data.seeded.has(key) || data.seeded.has(table.key)) return
  const hasOwn = seedsByParent(data, table)
  if (!hasOwn && (nesting.hasParents || !nesting.hasList)) return
  data.seeded.add(key)
  if (data.isTouched(nesting.collection, parents)) return
  if (hasOwn) addBelow(data, nested, parents)
  else if (!isAdding) seedUnknownParent(data, nested, parents)
}

/** Before a path with no parent looks at the records, each stored parent gets its own. */
export function seedAll(data: Data, table: Table, above: string[], isForGood = false): void {
  if (!seedsByParent(data, table)) return
  for (const nested of data.nestedOn(table))
    for (const parents of storedParents(nested, above)) seedBelow(data, nested, parents)
  // A test that holds all of them must not find more there later.
  if (isForGood) data.seeded.add(table.key)
}

/** What was generated for a parent counts for it under its new id too. */
export function moveSeeded(data: Data, nested: Nested, from: string[], to: string[]): void {
  if (data.seeded.has(seededKey(nested, from))) data.seeded.add(seededKey(nested, to))
}
