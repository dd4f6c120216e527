// What each role does to the records, and what it replies. Nothing here waits, so no other call comes in between.
import { isPlain } from '../../../../core/values/kinds.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { reply } from '../../respond.ts'
import { createdStatus } from '../../statuses.ts'
import { valueAt, withValue } from '../overlay.ts'
import { passes } from '../sampler.ts'
import type { Data } from './data.ts'
import { linkHeader, pageOf, withTotals } from './listing.ts'
import type { Placed } from './placing.ts'
import { inTypeOf, withoutOthers } from './projection.ts'
import type { Member, Resource } from './recognise.ts'
import { Refusal } from './refusal.ts'
import { depthOf } from './routes.ts'
import { allows, ask, refuseDuplicate } from './rules.ts'
import { contentOf, shapeOf } from '../../../shapes/shape.ts'
import type { Table } from './table.ts'

/** A call, as the backend has read it. */
export interface Visit {
  request: Request
  params: Record<string, string>
  /** As it was sent, with no default or transform applied. */
  body: unknown
  user: Values | undefined
  /** A generated reply, for a class that shows no item. It repeats these fields where it has them. */
  generated(fields?: Values): Promise<unknown>
}

export type Place = Placed & { home: Resource; member: Member }

/** The records that a call can reach. */
interface Reach {
  table: Table
  parents: string[]
  /** The list that keeps them, which may have other parents' too. */
  home: Values[]
  records: Values[]
}

function reachOf(data: Data, place: Place, { params }: Visit): Reach {
  const table = data.tableOf(place.home)
  const parents = place.member.parents.map((name) => params[name]!)
  const nested = data.nestedOf(place)
  const above = parents.slice(0, depthOf(place.home.family))
  if (nested) data.seedBelow(nested, parents)
  else data.seedAll(table, above)
  const home = table.list(above)
  return { table, parents, home, records: nested?.recordsOf(parents) ?? home }
}

export async function replyWith(
  table: Table,
  { view, idAt, definition }: Member,
  record: Values,
  visit: Visit,
): Promise<unknown> {
  const item = table.shown(record)
  if (view) return view.show([withoutOthers(view.item, item, table.names)], () => table.store.idOf(item))
  const generated = await visit.generated(item)
  if (!idAt) return generated
  const { schema, path } = contentOf(definition.response)
  const withId = withValue(
    generated,
    [...path, ...idAt],
    inTypeOf(shapeOf(schema).at(idAt), valueAt(item, table.id)),
  )
  return (await passes(schema!, valueAt(withId, path))) ? withId : generated
}

function sentBy(table: Table, { input }: Member, { body }: Visit): Values {
  const fields = valueAt(body, input?.at ?? [])
  return isPlain(fields) ? table.fieldsIn(fields) : {}
}

/** A user's password is kept beside the record, where no reply can show it. */
function withoutPassword(
  data: Data,
  table: Table,
  record: Values,
  { password }: Values,
): [record: Values, keep: () => void] {
  if (table !== data.users) return [record, () => {}]
  const keep = () =>
    void (typeof password === 'string' && table.passwords.set(table.store.idOf(record), password))
  return [withValue(record, ['password'], undefined), keep]
}

function list({ table, records }: Reach, { view, definition }: Member, { request, user }: Visit): unknown {
  const { idOf } = table.store
  const { names } = table
  const visible = table.rules.visible
    ? records.filter((record) => allows(table, 'visible', record, user))
    : records
  const page = pageOf(visible, new URL(request.url), definition, view!, [...names, ...view!.item.names], idOf)
  const link = linkHeader(page)
  const headers = { 'x-total-count': `${page.total}`, ...(link && { link }) }
  const shown = view!.show(
    page.items.map((record) => withoutOthers(view!.item, table.shown(record), names)),
    idOf,
  )
  return reply(undefined, withTotals(shown, view!, page), { headers })
}

export function create(data: Data, place: Place, visit: Visit): Values {
  const { table, parents, home } = reachOf(data, place, visit)
  const nested = data.nestedOf(place)
  const sent = sentBy(table, place.member, visit)
  const ofPath = { ...table.ofParents(parents), ...nested?.fieldsFor(parents) }
  const ofRule = table.toWire(ask(table, 'onCreate', { user: visit.user, sent }) ?? {})
  const { serial } = table.store
  try {
    const given = valueAt(ofRule, table.id) ?? valueAt(sent, table.id)
    const id = given == null || given === '' ? table.nextId(home) : given
    if (id === undefined) throw new Refusal(409, 'Every id is taken')
    const fixed = withValue({ ...ofPath, ...ofRule }, table.id, id)
    const wire = table.afterWrite(
      undefined,
      sent,
      fixed,
      place.member,
      { kind: 'create', now: Date.now() },
      visit.user,
    )
    const [record, keepPassword] = withoutPassword(data, table, table.resource.main.fromWire(wire), {
      ...sent,
      ...ofRule,
    })
    refuseDuplicate(table, home, record)
    home.push(record)
    keepPassword()
    nested?.adopt(record, parents)
    emptyBelow(data, place, parents, table.store.idOf(record), false)
    return record
  } catch (refusal) {
    table.store.serial = serial
    throw refusal
  }
}

function emptyBelow(
  data: Data,
  { family, home }: Place,
  parents: string[],
  id: string,
  isGone: boolean,
): void {
  data.emptyBelow(home.family, [...parents.slice(0, depthOf(home.family)), id], isGone)
  if (family !== home.family && depthOf(family) === parents.length)
    data.emptyBelow(family, [...parents, id], isGone)
}

/** A PUT whose body requires none of its fields is meant to name only what changes. */
function replaces({ role, input }: Member): boolean {
  const names = input?.shape.names ?? []
  return role === 'replace' && (names.length === 0 || names.some((name) => input!.shape.requires(name)))
}

function change(
  data: Data,
  place: Place,
  { table, home, parents }: Reach,
  old: Values,
  visit: Visit,
): Values {
  const { member } = place
  const sent = sentBy(table, member, visit)
  const before = table.shown(old)
  // An id that the server gave stays. A name that is the id may change.
  const isRenamed = table.id.length > 0 && !/id$/i.test(table.id.at(-1)!) && valueAt(sent, table.id)
  const ofPath = { ...table.ofParents(parents), ...data.nestedOf(place)?.fieldsFor(parents) }
  const unmoved = Object.fromEntries(
    Object.keys(ofPath).flatMap((name) =>
      sent[name] === undefined && name in before ? [[name, before[name]]] : [],
    ),
  )
  const fixed =
    table.id.length > 0 ? withValue(unmoved, table.id, isRenamed || valueAt(before, table.id)) : unmoved
  const isMerge = /merge-patch/.test(visit.request.headers.get('content-type') ?? '')
  const kind = replaces(member) ? 'replace' : isMerge ? 'merge' : 'patch'
  const wire = table.afterWrite(before, sent, fixed, member, { kind, now: Date.now() })
  const [record, keepPassword] = withoutPassword(data, table, table.resource.main.fromWire(wire), sent)
  refuseDuplicate(table, home, record, old)
  table.store.replace(home, old, record)
  if (table === data.users) data.onRename?.(table.store.idOf(old), table.store.idOf(record))
  keepPassword()
  return record
}

function recordFor({ table, records }: Reach, { member, isCaller }: Place, { params, user }: Visit): Values {
  if (isCaller && !user) throw new Refusal(401, 'Nobody is signed in')
  if (isCaller) return user!
  const record = table.id.length > 0 ? table.store.find(records, params[member.own!]!) : records[0]
  if (!record || !allows(table, 'visible', record, user)) throw new Refusal(404, 'Not found')
  const isChange = member.role !== 'read' && member.role !== 'action'
  if (isChange && !allows(table, 'mayChange', record, user)) throw new Refusal(403, 'You may not change this')
  return record
}

/** What a mock returns for a call. It throws a `Refusal` for one that it refuses. */
export function perform(data: Data, place: Place, visit: Visit): unknown {
  const { member } = place
  if (member.role === 'create') {
    const record = create(data, place, visit)
    const table = data.tableOf(place.home)
    const { origin, pathname } = new URL(visit.request.url)
    const location = `${origin}${pathname.replace(/\/$/, '')}/${encodeURIComponent(table.store.idOf(record))}`
    const status = createdStatus(member.definition)
    return replyWith(table, member, record, visit).then((value) =>
      reply(status, value, { headers: { location } }),
    )
  }

  const reach = reachOf(data, place, visit)
  if (member.role === 'list') return list(reach, member, visit)
  const { table, home, parents } = reach
  const record = recordFor(reach, place, visit)
  if (member.role === 'replace' || member.role === 'patch')
    return replyWith(table, member, change(data, place, reach, record, visit), visit)
  if (member.role === 'delete') {
    // First, while what is nested in it can still find it.
    emptyBelow(data, place, parents, table.store.idOf(record), true)
    if (home.includes(record)) home.splice(home.indexOf(record), 1)
    table.passwords.delete(table.store.idOf(record))
  }
  return replyWith(table, member, record, visit)
}
