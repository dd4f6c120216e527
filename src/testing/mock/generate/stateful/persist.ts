// Keeps a backend's state in `localStorage`, over reloads and across tabs.
import { isPlain } from '../../../../core/values/kinds.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { hash } from '../plausible.ts'
import type { Data } from './data.ts'
import { follow } from './links.ts'
import type { Session } from './session.ts'
import { refill } from './store.ts'
import { fromText, toText } from './stored-text.ts'
import type { Table } from './table.ts'

const VERSION = 1

/** The stored form. Records are as they are on the wire. */
interface Stored {
  version: typeof VERSION
  tables: {
    /** The base URL that the class sets, a space, and the path with empty placeholders. */
    key: string
    /** A hash of the item's schema. Records are checked only once that has changed. */
    schema: number
    serial: number
    passwords: [id: string, password: string][]
    lists: { parents: string[]; records: Values[]; nesting: (Record<string, string> | null)[] }[]
  }[]
  touched: Data['touched']
  seeded: string[]
  tokens: [token: string, user: string | null][]
}

const hashes = new WeakMap<Table, number>()

function schemaOf(table: Table): number {
  if (!hashes.has(table)) hashes.set(table, hash(table.resource.main.body.text))
  return hashes.get(table)!
}

function snapshotOf(data: Data, session: Session | undefined): Stored {
  const tables = [...data.tables.values()].filter(({ store }) => store.lists.length > 0)
  return {
    version: VERSION,
    tables: tables.map((table) => ({
      key: table.resource.family.key,
      schema: schemaOf(table),
      serial: table.store.serial,
      passwords: [...table.passwords],
      lists: table.store.lists.map(({ parents, records }) => ({
        parents,
        records: records.map((record) => table.toWire(record)),
        nesting: records.map((record) => table.store.nesting.get(record) ?? null),
      })),
    })),
    touched: data.touched,
    seeded: [...data.seeded],
    tokens: [...(session?.tokens ?? [])],
  }
}

function tableFor(data: Data, { key, schema, lists }: Stored['tables'][0]): Table {
  const family = data.placing.familyAt(key)
  const home = family && data.placing.place(family).home
  if (!home || home.family !== family)
    throw new Error(`it has items of${key}, which is no resource of this group`)
  const table = data.tableOf(home)
  for (const record of lists.flatMap(({ records }) => records)) {
    if (!isPlain(record)) throw new Error('it is not the state of a mock backend')
    const [refused] =
      schema === schemaOf(table) ? [] : home.main.refusedIn(record, home.main.generate('stored', record))
    if (refused)
      throw new Error(`"${refused.join('.')}" in an item of ${family.path} does not fit the schema`)
  }
  return table
}

/** It throws with the reason, in words, if the text cannot be used. */
function restore(text: string, data: Data, session: Session | undefined): void {
  const stored: Stored = fromText(text)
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
  if (session) session.tokens = new Map(stored.tokens)
  for (const [index, { serial, passwords, lists }] of stored.tables.entries()) {
    const table = tables[index]!
    table.store.serial = serial
    for (const [id, password] of passwords) table.passwords.set(id, password)
    for (const { parents, records, nesting } of lists) {
      const restored = records.map((record) => table.resource.main.fromWire(record))
      restored.forEach(
        (record, at) => (
          follow(table.links, record),
          nesting[at] && table.store.nesting.set(record, nesting[at])
        ),
      )
      refill(table.store.list(parents), restored)
    }
  }
}

export function persistence(name: string, data: Data, session: Session | undefined) {
  const key = `request-group:mock:${name}`
  const warned = new Set<string>()
  /** What this tab last read or wrote. Anything else is another tab's. */
  let seen: string | null = null

  function warn(problem: string): void {
    if (!warned.has(problem)) console.warn(`mockFromSchemas: the state "${name}" ${problem}`)
    warned.add(problem)
  }

  function withStorage(use: (storage: Storage) => void): void {
    try {
      use(localStorage)
    } catch (error: any) {
      const isFull = /quota/i.test(`${error?.name}`)
      warn(
        isFull
          ? 'is too large for the browser. Changes from here on last only until a reload.'
          : 'is not kept, because there is no localStorage here.',
      )
    }
  }

  return {
    /** Gives whether it has replaced the records. */
    load(): boolean {
      const before = seen
      withStorage((storage) => {
        const text = storage.getItem(key)
        if (text === seen) return
        try {
          if (text === null) data.clear()
          else restore(text, data, session)
          seen = text
        } catch (error: any) {
          const reason =
            error instanceof SyntaxError
              ? 'it is cut, or is not JSON'
              : error instanceof TypeError
                ? 'it is damaged'
                : error.message
          warn(`was set aside as "${key}:set-aside", because ${reason}. The backend starts afresh.`)
          data.clear()
          seen = null
          storage.removeItem(key)
          storage.setItem(`${key}:set-aside`, text!)
        }
      })
      return seen !== before
    },

    save(): void {
      withStorage((storage) => {
        const text = toText(snapshotOf(data, session))
        if (text !== seen) storage.setItem(key, text)
        seen = text
      })
    },

    forget(): void {
      withStorage((storage) => storage.removeItem(key))
      seen = null
    },
  }
}
