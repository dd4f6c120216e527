// All of a backend's records: a table for each resource, and the nested paths to them.
import type { Values } from '../../../../../core/values/kinds.ts'
import type { Description } from '../describe/describe.ts'
import type { Collection, Fields, Nesting, Resource } from '../describe/description.ts'
import { Files } from './files.ts'
import { Nested } from './nested.ts'
import { Table } from './table.ts'
import type { Surroundings } from './table.ts'

export class Data implements Surroundings {
  readonly seed: number
  /** By the key of their collection. */
  readonly tables = new Map<string, Table>()
  readonly files = new Files()
  /** Told when a user's id changes, as it can where a name is the id, or when the user goes. */
  onUserChange: ((old: string, id: string | undefined) => void) | undefined
  /** The items that were created or deleted. What is nested in one has no generated items. */
  touched: { key: string; values: string[] }[] = []
  /** The nested lists that have had their generated items. A table's own key stands for all of its lists. */
  seeded = new Set<string>()
  readonly fill: Surroundings['fill']
  #description: Description
  readonly #nested = new Map<string, Nested>()

  constructor(description: Description, seed: number, fill: Surroundings['fill']) {
    this.#description = description
    this.seed = seed
    this.fill = fill
  }

  get description(): Description {
    return this.#description
  }

  /** Records stay wherever the new description has the same items under the same key. */
  set description(next: Description) {
    this.#description = next
    for (const [key, table] of this.tables) {
      const resource = next.resourceAt(key)
      const placesOf = (one: Resource | undefined): string =>
        JSON.stringify([one?.id, one?.fullest.item.names])
      if (placesOf(resource) !== placesOf(table.resource)) table.store.clear()
      if (resource) table.resource = resource
      else this.tables.delete(key)
    }
    for (const [key, { table, nesting }] of this.#nested) {
      const same =
        this.tables.get(table.key) === table && next.nestingsOf(table.resource).get(nesting.collection.key)
      if (same) this.nestedOf(same)
      else this.#nested.delete(key)
    }
  }

  /** The session's users. */
  get users(): Table | undefined {
    const { session } = this.#description
    return session && this.tableOf(session.users)
  }

  fieldsOf(resource: Resource): Fields {
    return this.#description.fieldsOf(resource)
  }

  tableOf(resource: Resource): Table {
    const { key } = resource.collection
    if (!this.tables.has(key)) this.tables.set(key, new Table(resource, this))
    return this.tables.get(key)!
  }

  nestedOf(nesting: Nesting): Nested {
    const table = this.tableOf(nesting.resource)
    const parent = nesting.parent && this.tableOf(nesting.parent)
    const key = `${nesting.collection.key} ${table.key}`
    if (!this.#nested.has(key)) this.#nested.set(key, new Nested(nesting, table, parent))
    return Object.assign(this.#nested.get(key)!, { nesting, parent })
  }

  get allNested(): Nested[] {
    return [...this.#nested.values()]
  }

  /** The nested paths to a table's records. */
  nestedOn({ resource }: Table): Nested[] {
    return [...this.#description.nestingsOf(resource).values()].map((nesting) => this.nestedOf(nesting))
  }

  touchedIds({ key: own }: Table): Set<string> {
    return new Set(this.touched.flatMap(({ key, values }) => (key === own ? values.slice(-1) : [])))
  }

  /** Whether one of these parents was created or deleted by a call. */
  isTouched({ key: nested }: Collection, parents: string[]): boolean {
    return this.touched.some(
      ({ key, values }) => nested.startsWith(`${key}/{}/`) && startsWith(parents, values),
    )
  }

  /** The lists of other resources that lie below an item, at any depth. */
  listsBelow(
    { key }: Collection,
    values: string[],
  ): { table: Table; parents: string[]; records: Values[] }[] {
    return [...this.tables.values()]
      .filter((table) => table.key.startsWith(`${key}/{}/`))
      .flatMap((table) => table.store.lists.map((list) => ({ ...list, table })))
      .filter(({ parents }) => startsWith(parents, values))
  }

  /** An item is new or gone, so no list below it has anything. */
  emptyBelow(collection: Collection, values: string[]): void {
    this.touched.push({ key: collection.key, values })
    for (const { table, records } of this.listsBelow(collection, values))
      if (table.id.length > 0) records.length = 0
  }

  /** Runs a write. If it throws, nothing has changed. */
  atomically<T>(write: () => T): T {
    const known = new Map(
      [...this.tables.values()].map((one) => [one, [one.store.snapshot(), new Map(one.passwords)] as const]),
    )
    const before = { touched: [...this.touched], seeded: new Set(this.seeded) }
    try {
      return write()
    } catch (error) {
      Object.assign(this, before)
      for (const table of this.tables.values()) {
        const [restore = () => table.store.clear(), passwords = new Map()] = known.get(table) ?? []
        restore()
        table.passwords = passwords
      }
      throw error
    }
  }

  clear(): void {
    this.touched = []
    this.seeded = new Set()
    for (const table of this.tables.values()) {
      table.store.clear()
      table.passwords.clear()
    }
  }
}

export const startsWith = (parents: string[], values: string[]): boolean =>
  values.every((value, at) => parents[at] === value)
