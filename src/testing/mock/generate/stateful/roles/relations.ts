// What becomes of other records when one goes, or gets another id.
import type { Values } from '../../../../../core/values/kinds.ts'
import { valueAt } from '../../overlay.ts'
import type { Collection } from '../describe/description.ts'
import { depthOf } from '../describe/routes.ts'
import { startsWith } from '../store/data.ts'
import type { Data } from '../store/data.ts'
import { moveSeeded } from '../store/first-items.ts'
import { holdsCopies, idsIn, pointedAt, pointsAt, withoutId } from '../store/links.ts'
import type { BoundLink } from '../store/links.ts'
import type { Nested } from '../store/nested.ts'
import { refill } from '../store/store.ts'
import type { Table } from '../store/table.ts'
import type { Call } from './call.ts'
import { Refusal } from './refusal.ts'

type Address = [collection: Collection, values: string[]]

/** The item paths of a stored record: that of its resource, and that of the call if it is nested. */
export function addressesOf({ nested, parents }: Call, table: Table, record: Values): Address[] {
  const id = table.store.idOf(record)
  const own: Address = [table.resource.collection, [...table.store.listWith(record)!.parents, id]]
  return nested?.table === table ? [own, [nested.nesting.collection, [...parents, id]]] : [own]
}

const nestedBelow = (data: Data, collection: Collection): Nested[] =>
  data.description.nestingsBelow(collection).map((nesting) => data.nestedOf(nesting))

/** `/bookmarks/{id}/lists` for `/lists/{id}/bookmarks`, with the call's parent as one of its records. */
function reverseOf({ data, nested, parents, table }: Call): [Nested, Values] | [] {
  const { parent } = nested!
  if (!parent || parent === table || parents.length > 1) return []
  const reverse = data.nestedOn(parent).find((one) => one.parent === table)
  const record = nested!.parentOf(parents)
  return reverse && record && depthOf(reverse.nesting.collection) === 1 ? [reverse, record] : []
}

export function attachBothWays(call: Call, record: Values): Values {
  const attached = call.nested!.attach(record, call.parents)
  const [reverse, parent] = reverseOf(call)
  reverse?.attach(parent!, [call.table.store.idOf(record)])
  return call.table.store.find(call.home, call.table.store.idOf(attached)) ?? attached
}

export function detachBothWays(call: Call, record: Values): Values {
  const detached = call.nested!.detach(record, call.parents)
  const [reverse, parent] = reverseOf(call)
  reverse?.detach(parent!, [call.table.store.idOf(record)])
  return call.table.store.find(call.home, call.table.store.idOf(detached)) ?? detached
}

const isStored = (table: Table, record: Values): boolean => !!table.store.listWith(record)

/** Each link to a table, with the records that may hold it. Generated records that are made later point at what is left. */
function linksTo(data: Data, target: Table): { table: Table; link: BoundLink; records(): Values[] }[] {
  return [...data.tables.values()].flatMap((table) =>
    table.links
      .filter((link) => link.table === target)
      .map((link) => {
        if ((table.rules.start || link.isDeclared) && depthOf(table.resource.collection) === 0) table.all()
        return { table, link, records: () => table.store.lists.flatMap(({ records }) => records) }
      }),
  )
}

function settleLinks(call: Call, target: Table, gone: Values, going: Set<Values>): void {
  for (const { table, link, records } of linksTo(call.data, target)) {
    const id = valueAt(gone, link.key)
    const holds = (record: Values): boolean =>
      !going.has(record) &&
      pointsAt(link, record, id) &&
      (link.isDeclared ? !link.isCopy : !holdsCopies(link, record))
    for (const record of records().filter(holds)) {
      if (link.onDelete === 'refuse')
        throw new Refusal(409, `Items of ${table.resource.collection.path} still point at this`)
      if (!isStored(table, record)) continue
      if (link.onDelete === 'cascade') destroy(call, table, record, going)
      else if (link.cleared) table.update(record, (wire) => withoutId(link, wire, id))
      else call.warn.ofDanglingLink(call, table, link)
    }
  }
}

/** Deletes a record with what belongs to it alone. What it only shares is detached. */
export function destroy(call: Call, table: Table, record: Values, going = new Set<Values>()): void {
  const { data } = call
  const addresses = addressesOf(call, table, record)
  const id = table.store.idOf(record)
  going.add(record)
  for (const [collection, values] of addresses) {
    // A link that points here is settled below, by what is declared of it.
    for (const nested of nestedBelow(data, collection).filter(({ nesting }) => !nesting.link?.onDelete)) {
      for (const child of nested.recordsOf(values).filter((one) => !going.has(one))) {
        if (!isStored(nested.table, child)) continue
        if (nested.owns(child)) destroy(call, nested.table, child, going)
        else if (nested.notedParents(child) || (!nested.nesting.link && !nested.nesting.parentLink))
          nested.detach(child, values)
      }
    }
    data.emptyBelow(collection, values)
  }
  settleLinks(call, table, record, going)

  const { records } = table.store.listWith(record) ?? { records: [] }
  refill(
    records,
    records.filter((one) => one !== record),
  )
  table.passwords.delete(id)
  if (table === data.users) call.afterwards.push(() => data.onUserChange?.(id, undefined))
}

function moveBelow(data: Data, [collection, from]: Address, to: string[]): void {
  const moved = (parents: string[]): string[] => [...to, ...parents.slice(to.length)]
  const lists = data.listsBelow(collection, from).map((list) => ({ ...list, records: [...list.records] }))
  const isOfIt = ({ key, values }: Data['touched'][0]): boolean =>
    `${key}/`.startsWith(`${collection.key}/`) && startsWith(values, from)
  const touched = data.touched.filter(isOfIt).map(({ key, values }) => ({ key, values: moved(values) }))
  // An id that another item once had must not keep its generated lists from this one.
  data.touched = [
    ...data.touched.filter(({ key, values }) => key !== collection.key || `${values}` !== `${to}`),
    ...touched,
  ]
  data.emptyBelow(collection, from)
  for (const { table, parents, records } of lists) {
    refill(table.store.list(parents), [])
    refill(table.store.list(moved(parents)), records)
    const fields = table.ofParents(moved(parents))
    if (Object.keys(fields).length > 0)
      for (const record of records) table.update(record, (wire) => ({ ...wire, ...fields }))
  }
}

/** Gives the function that makes all that belonged to a record, or pointed at it, follow it to its new id. */
export function renamed(call: Call, old: Values, next: Values, parents: string[]): () => void {
  const { data, table } = call
  const [from, to] = [old, next].map(table.store.idOf) as [string, string]
  const isMoved = ({ key }: BoundLink): boolean => `${valueAt(old, key)}` !== `${valueAt(next, key)}`
  const links = [...data.tables.values()].some((one) =>
    one.links.some((link) => link.table === table && isMoved(link)),
  )
    ? linksTo(data, table).filter(({ link }) => isMoved(link) && !link.isCopy)
    : []
  const { collection } = table.resource
  const [before, after] = [
    [...parents, from],
    [...parents, to],
  ]
  const children =
    from === to
      ? []
      : nestedBelow(data, collection).map((nested) => [nested, nested.recordsOf(before)] as const)

  return () => {
    if (from !== to) moveBelow(data, [collection, before], after)
    for (const [nested, records] of children) {
      moveSeeded(data, nested, before, after)
      for (const record of records) {
        const noted = nested.notedParents(record)
        const fields = nested.table.ofParents(after, nested.nesting.fields)
        if (noted)
          nested.noteParents(
            record,
            noted.map((one) => (one === JSON.stringify(before) ? JSON.stringify(after) : one)),
          )
        else if (Object.keys(fields).length > 0)
          nested.table.update(record, (wire) => ({ ...wire, ...fields }))
      }
    }
    for (const { table: holder, link, records } of links) {
      const [was, is] = [old, next].map((record) => valueAt(record, link.key))
      const repointed = (wire: Values) =>
        pointedAt(
          link,
          wire,
          idsIn(link, wire).map((id) => (`${id}` === `${was}` ? is : id)),
        )
      for (const record of records().filter(
        (one) => pointsAt(link, one, was) && (!link.objectField || !holdsCopies(link, one)),
      ))
        holder.update(record, repointed)
    }
    if (from === to || table !== data.users) return
    const { passwords } = table
    if (passwords.has(from)) passwords.set(to, passwords.get(from)!).delete(from)
    call.afterwards.push(() => data.onUserChange?.(from, to))
  }
}
