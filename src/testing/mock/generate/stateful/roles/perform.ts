// What each role does to the records, and what it replies. Nothing here waits, so no other call comes in between.
import { codecOf } from '../../../../../core/formats/json.ts'
import { file as fileFormat } from '../../../../../core/formats/file.ts'
import type { Values } from '../../../../../core/values/kinds.ts'
import { reply } from '../../../respond.ts'
import { createdStatus } from '../../../statuses.ts'
import { valueAt } from '../../overlay.ts'
import type { ClassRole } from '../types.ts'
import { allows, recordsOf } from './call.ts'
import type { Call } from './call.ts'
import { askedBy, list, selected } from './list.ts'
import { Refusal } from './refusal.ts'
import { attachBothWays, destroy, detachBothWays } from './relations.ts'
import { replyWith, show, withIds } from './reply.ts'
import { sentBy, valuesOf } from './sent.ts'
import type { Sent } from './sent.ts'
import { act, change, create } from './write.ts'

const notFound = (): Refusal => new Refusal(404, 'Not found')

/** The ids that a call names, each with what its body says of that item. */
function idsOf(
  { described: { own, idsIn }, declared, params, search, body, table }: Call,
  items: Sent[],
): [id: unknown, sent: Sent][] {
  if (own) return [[params[own], items[0]!]]
  const inItems = items.flatMap((sent): [unknown, Sent][] =>
    [valueAt(sent.fields, table.id) ?? []].flat().map((id) => [id, sent]),
  )
  if (!idsIn || (declared.sent && inItems.length > 0)) return inItems
  const ids =
    idsIn.place === 'body'
      ? [valueAt(body, idsIn.at) ?? []].flat()
      : search.getAll(idsIn.at[0]!).flatMap((one) => one.split(','))
  return ids.map((id) => [id, items[0]!])
}

/** The records that a call names, among `records`. It refuses if one is missing. */
function named(call: Call, items: Sent[], records: Values[]): [record: Values, sent: Sent][] {
  const { table, user, described } = call
  const { by } = described
  const namesUser = call.declared.of && call.declared.sent && idsOf(call, items).length > 0
  const isCaller = described.isCaller && !namesUser
  if (isCaller && !user) throw new Refusal(401, 'Nobody is signed in')
  if (isCaller) return [[user!, items[0]!]]
  const find = (id: unknown) =>
    by ? records.find((one) => `${valueAt(one, by)}` === `${id}`) : table.store.find(records, `${id}`)
  const found =
    table.id.length === 0
      ? [[records[0], items[0]!] as const]
      : idsOf(call, items).map(([id, sent]) => [find(id), sent] as const)
  if (found.length === 0 && items.length > 0 && call.declared.sent) call.warn.ofNoId(call)
  return found.map(([record, sent]) => {
    if (!record || !allows(call, 'visible', record)) throw notFound()
    return [record, sent]
  })
}

function changeable(call: Call, record: Values): Values {
  if (!call.described.isCaller && !allows(call, 'mayChange', record))
    throw new Refusal(403, 'You may not change this')
  return record
}

/** An earlier step of the same call may have replaced a record. */
const current = ({ table: { store } }: Call, record: Values): Values | undefined =>
  store.listWith(record)
    ? record
    : store.lists.map(({ records }) => store.find(records, store.idOf(record))).find(Boolean)

/** For a role that uses only the ids in its body. */
function warnOfBody(call: Call, items: Sent[]): void {
  const { described, params, table } = call
  const namesAnother = ({ fields }: Sent): boolean =>
    !!described.own && `${valueAt(fields, table.id)}` !== params[described.own]
  const isId = (sent: Sent, path: readonly string[]): boolean =>
    `${path}` === `${[...sent.at, table.id[0]]}` && !namesAnother(sent)
  for (const sent of items)
    call.warn.ofWrite(
      call,
      sent,
      valuesOf(sent).filter((path) => !isId(sent, path)),
    )
}

function read(call: Call): unknown {
  const [found] = named(call, sentBy(call).items, recordsOf(call))
  if (!found) throw notFound()
  return replyWith(call, [found[0]])
}

export function createAll(call: Call): { records: Values[]; isList: boolean } {
  const { items, isList } = sentBy(call)
  return {
    records: call.data.atomically(() =>
      items.map((sent) => create(call, sent)).filter((one) => one !== undefined),
    ),
    isList,
  }
}

async function created(call: Call, { records, isList }: ReturnType<typeof createAll>): Promise<unknown> {
  const { origin, pathname } = new URL(call.request.url)
  const id =
    records.length === 1 && !isList ? encodeURIComponent(call.table.store.idOf(records[0]!)) : undefined
  const headers: Record<string, string> =
    id === undefined ? {} : { location: `${origin}${pathname.replace(/\/$/, '')}/${id}` }
  const value = records.length === 0 && !isList ? call.generated() : replyWith(call, records, isList)
  return reply(createdStatus(call.described.definition), await value, { headers })
}

function changeAll(call: Call): unknown {
  const { items, isList } = sentBy(call)
  const found = named(call, items, recordsOf(call))
  const write = () =>
    found.map(([record, sent]) => change(call, changeable(call, current(call, record)!), sent))
  return replyWith(call, call.data.atomically(write), isList)
}

function action(call: Call): unknown {
  const { items } = sentBy(call)
  let found
  try {
    found = named(call, items, recordsOf(call))
  } catch (refusal) {
    // The page may have got this item from a mock.
    const byHand =
      refusal instanceof Refusal && refusal.status === 404 ? call.isServedByHand(call.table) : 'no'
    if (byHand === 'yes') return call.generated()
    if (byHand === 'maybe') call.warn.ofMissingItem(call.described)
    throw refusal
  }
  return replyWith(
    call,
    call.data.atomically(() => found.map(([record, sent]) => act(call, current(call, record)!, sent))),
  )
}

/** Under a parent, only what belongs to that parent alone is destroyed. */
function takeAway(call: Call, records: Values[]): Values[] {
  const { nested, table, data, described } = call
  return data.atomically(() =>
    records.map((given) => {
      const record = current(call, given)
      if (!record) return given
      changeable(call, record)
      if (!nested || (described.role !== 'detach' && nested.owns(record)))
        return (destroy(call, table, record), record)
      const { link, fields } = nested.nesting
      const detached = detachBothWays(call, record)
      if (nested.notedParents(detached)?.length === 0 && (link || fields.size > 0))
        call.warn.ofHalfDetached(described, nested)
      return detached
    }),
  )
}

/** A class that attaches or detaches may reply with the item, with the parent's list, or with the parent. */
function replyOfMembers(call: Call, records: Values[]): unknown {
  const { nested, parents, described } = call
  const parent = described.parentView && nested?.parentOf(parents)
  if (parent) return show(call, nested!.parent!, described.parentView!, [parent])
  if (!described.view) return withIds(call, records)
  const givesList = nested && described.view?.at.at(-1) === '0'
  return givesList ? replyWith(call, nested.recordsOf(parents), true) : replyWith(call, records)
}

function remove(call: Call): unknown {
  const { items } = sentBy(call)
  const records = named(call, items, recordsOf(call)).map(([record]) => record)
  // Where the path names the item, a body has only options, and nothing is left to read them back from.
  if (!call.described.own) warnOfBody(call, items)
  const taken = takeAway(call, records)
  return call.described.role === 'detach' ? replyOfMembers(call, taken) : replyWith(call, taken)
}

function clear(call: Call): unknown {
  const { parameters, values } = askedBy(call)
  const { found, unused } = selected(call, parameters, values)
  const ids = call.described.idsIn ? idsOf(call, sentBy(call).items).map(([id]) => `${id}`) : []
  call.warn.ofQuery(call.described, unused)
  // A key that is not understood may be meant to spare some.
  const doomed =
    unused.length > 0
      ? []
      : found.filter((record) => ids.length === 0 || ids.includes(call.table.store.idOf(record)))
  takeAway(call, doomed)
  return call.generated()
}

function attach(call: Call): unknown {
  const { parents, home, data, described } = call
  const nested = call.nested!
  const { items } = sentBy(call)
  const records = named(call, items, home).map(([record]) => record)
  warnOfBody(call, items)
  // A PUT on the parent's list says all that it is to have.
  const isWhole = described.definition.method === 'PUT' && !described.own
  const attached = data.atomically(() => {
    for (const other of isWhole ? nested.recordsOf(parents) : [])
      if (!records.includes(other)) detachBothWays(call, other)
    return records.map((record) => attachBothWays(call, current(call, record)!))
  })
  return replyOfMembers(call, attached)
}

async function bytesReply(call: Call, upload: File): Promise<unknown> {
  const codec = codecOf(call.described.definition.response)
  const headers = {
    'content-type': upload.type || 'application/octet-stream',
    ...codecOf(fileFormat()).replyHeaders!(upload),
  }
  if (codec?.wraps || codec?.variants)
    return reply(undefined, { ...((await call.generated()) as object), body: upload }, { headers })
  return new Response(await upload.arrayBuffer(), {
    headers: { ...headers, 'content-length': `${upload.size}` },
  })
}

function download(call: Call): unknown {
  const { table, data, described } = call
  const [found] = named(call, sentBy(call).items, recordsOf(call))
  if (!found) throw notFound()
  const files = table.store.notesOf(found[0]).files ?? {}
  const { slot = '', isExact = false } = described.file ?? {}
  const note =
    (Object.hasOwn(files, slot) ? files[slot] : undefined) ??
    (isExact ? undefined : Object.values(files).at(-1))
  // A generated item has a generated file.
  if (!note) return call.generated()
  const content = data.files.contents.get(note.id) ?? call.storedBytes(note)
  if (!content) throw new Refusal(404, 'The file was too large for the browser to keep')
  return bytesReply(call, new File([content], note.name, { type: note.type }))
}

const ROLES: Record<ClassRole, (call: Call) => unknown> = {
  list,
  create: (call) => created(call, createAll(call)),
  read,
  replace: changeAll,
  patch: changeAll,
  delete: remove,
  detach: remove,
  clear,
  attach,
  action,
  download,
}

/** What a mock returns for a call. It throws a `Refusal` for one that it refuses. */
export function perform(call: Call): unknown {
  const { described, declared } = call
  const answer = ROLES[described.role](call)
  if (described.role !== 'list' && described.role !== 'clear' && !declared.sent) {
    const sent = askedBy(call).parameters.filter(({ values }) => values.length > 0)
    call.warn.ofQuery(
      described,
      sent.map(({ key }) => key),
    )
  }
  for (const step of call.afterwards) step()
  return answer
}
