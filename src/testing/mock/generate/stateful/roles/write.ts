// Creates and changes records.
import type { Values } from '../../../../../core/values/kinds.ts'
import { valueAt, withValue } from '../../overlay.ts'
import { factsOfFile } from '../describe/fields.ts'
import { depthOf } from '../describe/routes.ts'
import { nounOfIdField, spellingIn } from '../describe/words.ts'
import { idsFor, isBlankId } from '../store/ids.ts'
import { idsSent } from '../store/links.ts'
import { toText } from '../store/stored-text.ts'
import type { Table } from '../store/table.ts'
import type { Write } from '../store/written.ts'
import { askClass, askResource } from './call.ts'
import type { Call } from './call.ts'
import { Refusal } from './refusal.ts'
import { addressesOf, renamed } from './relations.ts'
import { landsNothing, lostBy, valuesOf } from './sent.ts'
import type { Sent } from './sent.ts'

/** Stands for the password of a user whom a call has created with none. Nobody can type it. */
export const NO_PASSWORD = '\0'

function refuseDuplicate({ store, rules, id }: Table, records: Values[], next: Values, old?: Values): void {
  const twin = id.length > 0 && store.find(records, store.idOf(next))
  if (twin && twin !== old && (!old || store.idOf(old) !== store.idOf(next)))
    throw new Refusal(409, 'An item with that id exists')
  const isTaken = (name: string): boolean =>
    next[name] != null &&
    toText(next[name]) !== toText(old?.[name]) &&
    records.some((other) => toText(other[name]) === toText(next[name]))
  const taken = rules.unique?.find(isTaken)
  if (taken) throw new Refusal(409, `An item with that ${taken} exists`)
}

/** Keeps what goes beside a record: its password and its files. */
function keepBeside(
  { table, data, described }: Call,
  record: Values,
  { files }: Sent,
  password: string | undefined,
): void {
  if (password !== undefined) table.passwords.set(table.store.idOf(record), password)
  if (files.length === 0) return
  const own = described.role === 'action' && files.length === 1 ? described.file?.slot : undefined
  const added = files.map(({ slot, upload }) => [own ?? slot, data.files.keep(upload)])
  table.store.note(record, { files: { ...table.store.notesOf(record).files, ...Object.fromEntries(added) } })
}

/** An item that is one file has that file's name, size and type. */
function factsOf({ table }: Call, { files: [file, ...more] }: Sent): Values {
  return file && !file.isListed && more.length === 0 && !table.fields.isPeople
    ? factsOfFile(file.upload, table.fields.names)
    : {}
}

/** Adds an item of a list that no call can change to the call's own list. A copy will do, since it cannot go stale. */
function join(call: Call, sent: Sent, from: Table): Values | undefined {
  const { table, home } = call
  const [name, other] = Object.keys(sent.values).filter(nounOfIdField)
  if (other || Array.isArray(sent.values[name!])) return undefined
  const item = from.store.find(from.all(), `${sent.values[name!]}`)
  if (!item) throw new Refusal(404, 'Not found')
  call.warn.ofWrite(
    call,
    sent,
    valuesOf(sent).filter((path) => path.at(-1) !== name),
  )
  const record = table.fromWire({ ...from.shown(item), ...table.ofParents(call.parents) })
  const twin = table.store.find(home, table.store.idOf(record))
  return twin ? table.store.replace(twin, record) : (home.push(record), record)
}

/** The new record. `undefined` where nothing of the body lands, so that it would be made up. */
export function create(call: Call, sent: Sent): Values | undefined {
  const { data, table, nested, parents, home, user, described } = call
  const joined =
    call.declared.sent || table.rules.onCreate
      ? undefined
      : data.description.attachmentIn(described, Object.keys(sent.values))
  const isFixedList =
    joined && !nested && data.description.classesOf(joined).every(({ role }) => role === 'list')
  const member = isFixedList && join(call, sent, data.tableOf(joined))
  if (member) return member

  const ofPath = { ...table.ofParents(parents), ...nested?.fieldsFor(parents) }
  const answer = askResource(table, 'onCreate', { user, sent: sent.fields })
  const [ofRule, rulesPassword] = table.withoutPassword(table.toWire(answer ?? {}))
  const { serial } = table.store
  const given = valueAt(ofRule, table.id) ?? valueAt(sent.fields, table.id)
  const id = isBlankId(given) ? idsFor(table, data.seed, home)() : given
  if (id === undefined) throw new Refusal(409, 'Every id is taken')

  const fixed = withValue({ ...ofPath, ...ofRule }, table.id, id)
  const fields = { ...factsOf(call, sent), ...sent.fields }
  const wire = table.afterWrite(undefined, fields, fixed, described.input, {
    kind: 'create',
    now: Date.now(),
    caller: user,
  })
  const lost = joined ? valuesOf(sent) : lostBy(call, sent, wire, fixed)
  const storesNothing = !table.rules.onCreate && landsNothing(sent, lost)
  call.warn.ofWrite(call, sent, lost, { storesNothing, joined })
  if (storesNothing) return void (table.store.serial = serial)

  const record = table.fromWire(wire)
  refuseDuplicate(table, home, record)
  home.push(record)
  keepBeside(
    call,
    record,
    sent,
    rulesPassword ?? sent.password ?? (table === data.users ? NO_PASSWORD : undefined),
  )
  nested?.adopt(record, parents)
  for (const [collection, values] of addressesOf(call, table, record)) data.emptyBelow(collection, values)
  return record
}

/** A PUT whose body requires none of its fields is meant to name only what changes, unless it was declared to replace. */
function kindOf({ described: { role, input }, declared, request }: Call): Write['kind'] {
  const names = input?.shape.names ?? []
  const isWhole =
    declared.role === 'replace' || names.length === 0 || names.some((name) => input!.shape.requires(name))
  if (role === 'replace' && isWhole) return 'replace'
  return /merge-patch/.test(request.headers.get('content-type') ?? '') ? 'merge' : 'patch'
}

/** The fields of a record that a change leaves as they are: its id, its parents and what is ignored. */
function unmovedBy({ table, nested, parents, declared }: Call, before: Values, sent: Values): Values {
  const ofPath = Object.keys({ ...table.ofParents(parents), ...nested?.fieldsFor(parents) })
  const ignored = (declared.ignore ?? []).flatMap((name) => spellingIn(table.fields.names, name) ?? [])
  const kept = [...ofPath, ...ignored].filter((name) => sent[name] === undefined && name in before)
  const unmoved = Object.fromEntries(kept.map((name) => [name, before[name]]))
  if (table.id.length === 0) return unmoved
  // An id that the server gave stays. A name that is the id may change.
  return withValue(
    unmoved,
    table.id,
    (table.fields.idIsName && valueAt(sent, table.id)) || valueAt(before, table.id),
  )
}

function stored(call: Call, old: Values, wire: Values, sent: Values): Values {
  const { table, data } = call
  const record = table.fromWire(wire)
  const { records, parents } = table.store.listWith(old)!
  refuseDuplicate(table, records, record, old)
  // While the old record is still there, so that what is nested in it can find it.
  const move = renamed(call, old, record, parents.slice(0, depthOf(table.resource.collection)))
  table.store.replace(old, record)
  move()
  for (const nested of data.nestedOn(table))
    if (nested.nesting.link && idsSent(nested.nesting.link, sent)) nested.noteParents(record, undefined)
  return table.store.find(records, table.store.idOf(record)) ?? record
}

export function change(call: Call, old: Values, sent: Sent): Values {
  const { table, described } = call
  const before = table.shown(old)
  const fixed = unmovedBy(call, before, sent.fields)
  const input = call.declared.sent && kindOf(call) !== 'replace' ? undefined : described.input
  const wire = table.afterWrite(before, sent.fields, fixed, input, { kind: kindOf(call), now: Date.now() })
  call.warn.ofWrite(
    call,
    sent,
    lostBy(call, sent, wire, table.fields.idIsName ? withValue(fixed, table.id, undefined) : fixed),
  )
  const record = stored(call, old, wire, sent.fields)
  keepBeside(call, record, sent, sent.password)
  return record
}

/** An action keeps its files, and sets what its `change` gives. */
export function act(call: Call, old: Values, sent: Sent): Values {
  const { table, declared, user } = call
  if (!declared.change) {
    call.warn.ofWrite(call, sent, [...valuesOf(sent), ...(sent.password === undefined ? [] : [['password']])])
    keepBeside(call, old, sent, undefined)
    return old
  }
  const before = table.shown(old)
  // A copy, so that a rule which throws has changed nothing.
  const item = structuredClone(table.fromWire(before))
  const body = declared.sent ? sent.fields : call.body
  const [fields, password] = table.withoutPassword(
    table.toWire(askClass(call, 'change', declared.change, item, { user, sent: body }) ?? {}),
  )
  const wire = table.afterWrite(before, fields, unmovedBy(call, before, fields), undefined, {
    kind: 'patch',
    now: Date.now(),
  })
  call.warn.ofChange(
    call,
    Object.keys(fields).filter(
      (name) => fields[name] != null && !table.fields.isLoose && !table.fields.names.includes(name),
    ),
  )
  const record = stored(call, old, wire, fields)
  keepBeside(call, record, sent, password)
  return record
}
