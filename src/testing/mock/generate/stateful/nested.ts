// A nested path to records that are kept elsewhere: `/posts/{id}/comments`, beside `/comments/{id}`.
import type { Values } from '../../../../core/values/kinds.ts'
import { valueAt } from '../overlay.ts'
import { idsIn } from './links.ts'
import type { Link } from './links.ts'
import type { Placed } from './placing.ts'
import { depthOf } from './routes.ts'
import { refill } from './store.ts'
import type { Table } from './table.ts'

export class Nested {
  readonly placed: Placed
  readonly table: Table
  /** The resource that its last placeholder names. */
  readonly parent: Table | undefined
  /** The lists that tests hold, each with what it had when the backend last wrote it. */
  readonly #held = new Map<string, { parents: string[]; records: Values[]; before: Values[] }>()

  constructor(placed: Placed, table: Table, parent: Table | undefined) {
    this.placed = placed
    this.table = table
    this.parent = parent
  }

  get #link(): Link | undefined {
    return this.table.links.find(({ target }) => target === this.parent)
  }

  /** Whether its records go when their parent does. One that lists several parents, as a post does its tags, stays. */
  get owns(): boolean {
    return !this.#link?.isList
  }

  /** The list that has the records. */
  home(parents: string[]): Values[] {
    return this.table.list(parents.slice(0, depthOf(this.table.resource.family)))
  }

  /** A path may name a parent by its slug, while a link holds its id. */
  #linkedId(link: Link, parents: string[]): unknown {
    const stored = this.parent!.store.find(this.parent!.all(), parents.at(-1)!)
    return stored ? valueAt(stored, link.key) : parents.at(-1)
  }

  /** The fields that put a record under these parents. */
  fieldsFor(parents: string[]): Values {
    const link = this.#link
    const fields = this.table.ofParents(parents, this.placed)
    if (!link) return fields
    const id = this.#linkedId(link, parents)
    return { ...fields, [(link.idField ?? link.objectField)!.name]: link.isList ? [id] : id }
  }

  recordsOf(parents: string[]): Values[] {
    const link = this.#link
    const fields = Object.entries(this.table.ofParents(parents, this.placed))
    const id = link && `${this.#linkedId(link, parents)}`
    return this.home(parents).filter((record) => {
      const noted = this.table.store.nesting.get(record)?.[this.placed.family.key]
      if (noted !== undefined) return noted === JSON.stringify(parents)
      if (link) return idsIn(link, record).some((one) => `${one}` === id)
      return fields.length > 0 && fields.every(([name, value]) => `${record[name]}` === `${value}`)
    })
  }

  /** Puts a record that is in the list under these parents, if its own fields do not. */
  adopt(record: Values, parents: string[]): void {
    if (this.recordsOf(parents).includes(record)) return
    const { nesting } = this.table.store
    nesting.set(record, { ...nesting.get(record), [this.placed.family.key]: JSON.stringify(parents) })
  }

  /** A list that a test may change. `takeChanges` and `showChanges` keep it in step with the records. */
  hold(parents: string[]): Values[] {
    const key = JSON.stringify(parents)
    if (!this.#held.has(key)) this.#held.set(key, { parents, records: [], before: [] })
    this.showChanges()
    return this.#held.get(key)!.records
  }

  get heldParents(): string[][] {
    return Array.from(this.#held.values(), ({ parents }) => parents)
  }

  takeChanges(): void {
    for (const held of this.#held.values()) {
      const { parents, records, before } = held
      if (records.length === before.length && records.every((record, index) => record === before[index]))
        continue
      const [home, replaced] = [this.home(parents), new Set([...before, ...records])]
      refill(home, [...home.filter((record) => !replaced.has(record)), ...records])
      const inside = new Set(this.recordsOf(parents))
      for (const record of records) if (!inside.has(record)) this.adopt(record, parents)
      held.before = [...records]
    }
  }

  showChanges(): void {
    for (const held of this.#held.values()) refill(held.records, (held.before = this.recordsOf(held.parents)))
  }
}
