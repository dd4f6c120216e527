// The stored form of a backend's state, and the way there and back. Fields marked as optional were added to version 1.
import { isPlain } from '../../../../../core/values/kinds.ts'
import type { Values } from '../../../../../core/values/kinds.ts'
import { hash } from '../../plausible.ts'
import type { Link } from '../describe/description.ts'
import type { Data } from './data.ts'
import { follow, follows, hasOwnObjects } from './links.ts'
import type { BoundLink } from './links.ts'
import { refill } from './store.ts'
import type { Notes } from './store.ts'
import type { Table } from './table.ts'

const VERSION = 1

interface StoredList {
  parents: string[]
  /** As they are on the wire. The lists below have an entry for each. */
  records: Values[]
  nesting: (Record<string, string | string[]> | null)[]
  /** The fields whose objects show the changes of their items. */
  following?: string[][]
  files?: (Notes['files'] | null)[]
}

export interface Stored {
  version: typeof VERSION
  /** Grows with each write, so that a tab can tell whether it has seen the last. */
  revision?: number
  tables: {
    /** The base URL that the class sets, a space, and the path with empty placeholders. */
    key: string
    /** A hash of the item's schema. Records are checked only once that has changed. */
    schema: number
    serial: number
    passwords: [id: string, password: string][]
    lists: StoredList[]
  }[]
  touched: Data['touched']
  seeded: string[]
  tokens: [token: string, user: string | null][]
  /** For each token that cannot say so itself, the sign-in that it is from. */
  signIns?: [token: string, signIn: string][]
}

/** What a session keeps. */
export interface Tokens {
  tokens: Map<string, string | null>
  signIns: Map<string, string>
}

/** The state has a resource that the group lacks. A declaration may yet add it. */
export class UnknownResource extends Error {}

const hashes = new WeakMap<object, number>()

function schemaOf({ resource: { fullest } }: Table): number {
  if (!hashes.has(fullest)) hashes.set(fullest, hash(fullest.body.text))
  return hashes.get(fullest)!
}

function storedList(table: Table, parents: string[], records: Values[]): StoredList {
  const notes = records.map((record) => table.store.notesOf(record))
  const withObjects = table.links.filter(({ objectField }) => objectField)
  const single = (all: string[]): string | string[] => (all.length === 1 ? all[0]! : all)
  return {
    parents,
    records: records.map((record) => table.toWire(record)),
    nesting: notes.map(({ nesting }) =>
      nesting ? Object.fromEntries(Object.entries(nesting).map(([key, all]) => [key, single(all)])) : null,
    ),
    ...(withObjects.length > 0 && {
      following: records.map((record) =>
        withObjects.filter((link) => follows(link, record)).map(({ objectField }) => objectField!.name),
      ),
    }),
    ...(notes.some(({ files }) => files) && { files: notes.map(({ files }) => files ?? null) }),
  }
}

export function snapshotOf(data: Data, session: Tokens | undefined): Stored {
  const tables = [...data.tables.values()].filter(({ store }) => store.lists.length > 0)
  return {
    version: VERSION,
    tables: tables.map((table) => ({
      key: table.key,
      schema: schemaOf(table),
      serial: table.store.serial,
      passwords: [...table.passwords],
      lists: table.store.lists.map(({ parents, records }) => storedList(table, parents, records)),
    })),
    touched: data.touched,
    seeded: [...data.seeded],
    tokens: [...(session?.tokens ?? [])],
    signIns: [...(session?.signIns ?? [])],
  }
}

export const filesOf = ({ tables }: Stored) =>
  tables
    .flatMap(({ lists }) => lists)
    .flatMap(({ files = [] }) => files.flatMap((own) => Object.values(own ?? {})))

function tableFor(data: Data, { key, schema, lists }: Stored['tables'][0]): Table {
  const resource = data.description.resourceAt(key)
  if (!resource) throw new UnknownResource(`it has items of${key}, which is no resource of this group`)
  const table = data.tableOf(resource)
  const { fullest, collection } = resource
  for (const record of lists.flatMap(({ records }) => records)) {
    if (!isPlain(record)) throw new Error('it is not the state of a mock backend')
    const [refused] =
      schema === schemaOf(table) ? [] : fullest.refusedIn(record, fullest.generate('stored', record))
    if (refused && !table.fields.isPassword(refused[0]!))
      throw new Error(`"${refused.join('.')}" in an item of ${collection.path} does not fit the schema`)
  }
  return table
}

/** Where the state does not say whether an object follows, it does, unless a body may have sent it and it differs. */
function mayFollow(data: Data, table: Table, link: BoundLink, record: Values): boolean {
  const isSent = ({ objectField }: Link): boolean =>
    data.description
      .classesOf(table.resource)
      .some(({ input }) => input?.shape.names.includes(objectField!.name))
  return !isSent(link) || !hasOwnObjects(link, record)
}

function restoreList(table: Table, { parents, records, nesting, files }: StoredList): Values[] {
  const restored = records.map((record) => table.fromWire(record))
  for (const [at, record] of restored.entries()) {
    const parentsByPath = Object.entries(nesting[at] ?? {}).map(([key, all]) => [key, [all].flat()])
    table.store.note(record, {
      nesting: nesting[at] ? Object.fromEntries(parentsByPath) : undefined,
      files: files?.[at] ?? undefined,
    })
  }
  refill(table.store.list(parents), restored)
  return restored
}

/** It throws with the reason, in words, if the state cannot be used. */
export function restore(stored: Stored, data: Data, session: Tokens | undefined): void {
  if (typeof stored?.version === 'number' && stored.version !== VERSION)
    throw new Error(`it is of version ${stored.version}`)
  if (
    stored?.version !== VERSION ||
    ![stored.tables, stored.touched, stored.seeded, stored.tokens].every(Array.isArray)
  )
    throw new Error('it is not the state of a mock backend')
  const tables = stored.tables.map((one) => tableFor(data, one))

  data.clear()
  Object.assign(data, { touched: stored.touched, seeded: new Set(stored.seeded) })
  if (session) Object.assign(session, { tokens: new Map(stored.tokens), signIns: new Map(stored.signIns) })
  const lists = stored.tables.flatMap(({ serial, passwords, lists: own }, index) => {
    const table = tables[index]!
    table.store.serial = serial
    table.passwords = new Map(passwords)
    return own.map((list) => ({ table, following: list.following, records: restoreList(table, list) }))
  })
  // Only now, since an object is held against the item that it points at.
  for (const { table, following, records } of lists)
    for (const link of table.links.filter(({ objectField }) => objectField))
      for (const [at, record] of records.entries())
        if (
          following ? following[at]!.includes(link.objectField!.name) : mayFollow(data, table, link, record)
        )
          follow(link, record)
}
