// The records of each parent on a nested path, where those are kept elsewhere.
import type { Values } from '../../../../../core/values/kinds.ts'
import { valueAt } from '../../overlay.ts'
import type { Link, Nesting } from '../describe/description.ts'
import { depthOf } from '../describe/routes.ts'
import { idsIn, pointedAt, pointsAt, withoutId } from './links.ts'
import { refill } from './store.ts'
import type { Table } from './table.ts'

export class Nested {
  nesting: Nesting
  readonly table: Table
  /** The resource that its last placeholder names. */
  parent: Table | undefined
  /** The lists that tests hold, each with what it had when the backend last wrote it. */
  readonly #held = new Map<string, { parents: string[]; records: Values[]; before: Values[] }>()

  constructor(nesting: Nesting, table: Table, parent: Table | undefined) {
    this.nesting = nesting
    this.table = table
    this.parent = parent
  }

  get key(): string {
    return this.nesting.collection.key
  }

  /** The list that keeps the records. */
  home(parents: string[]): Values[] {
    return this.table.list(parents.slice(0, depthOf(this.table.resource.collection)))
  }

  parentOf(parents: string[]): Values | undefined {
    return this.parent?.store.find(this.parent.all(), parents.at(-1)!)
  }

  /** A path may name a parent by its slug, while a link holds its id. */
  #linkedId({ key }: Link, parents: string[]): unknown {
    const stored = this.parentOf(parents)
    return stored ? valueAt(stored, key) : parents.at(-1)
  }

  /** The fields that put a record under these parents. */
  fieldsFor(parents: string[]): Values {
    const { link, fields } = this.nesting
    const own = this.table.ofParents(parents, fields)
    if (!link) return own
    const id = this.#linkedId(link, parents)
    return { ...own, [(link.idField ?? link.objectField)!.name]: link.isList ? [id] : id }
  }

  /** The parents that a record has by a note. A note overrules its fields. */
  notedParents(record: Values): string[] | undefined {
    return this.table.store.notesOf(record).nesting?.[this.key]
  }

  noteParents(record: Values, parents: string[] | undefined): void {
    const { store } = this.table
    const { [this.key]: _, ...others } = store.notesOf(record).nesting ?? {}
    store.note(record, { nesting: { ...others, ...(parents && { [this.key]: parents }) } })
  }

  /** The test for the records of these parents. */
  #isUnder(parents: string[]): (record: Values) => boolean {
    const { link, parentLink } = this.nesting
    const own = JSON.stringify(parents)
    const fields = Object.entries(this.table.ofParents(parents, this.nesting.fields))
    const id = link && this.#linkedId(link, parents)
    const parent = parentLink && this.parentOf(parents)
    return (record) => {
      if (parent && pointsAt(parentLink, parent, valueAt(record, parentLink.key))) return true
      const noted = this.notedParents(record)
      if (noted) return noted.includes(own)
      if (link) return pointsAt(link, record, id)
      return fields.length > 0 && fields.every(([name, value]) => `${record[name]}` === `${value}`)
    }
  }

  recordsOf(parents: string[]): Values[] {
    return this.home(parents).filter(this.#isUnder(parents))
  }

  /** Puts a stored record under these parents, and leaves its own fields alone. */
  adopt(record: Values, parents: string[]): void {
    if (this.#isUnder(parents)(record)) return
    const { parentLink } = this.nesting
    const parent = parentLink && this.parentOf(parents)
    if (!parent)
      return this.noteParents(record, [...(this.notedParents(record) ?? []), JSON.stringify(parents)])
    const id = valueAt(record, parentLink.key)
    this.parent!.update(parent, (wire) =>
      pointedAt(this.parent!.bind(parentLink), wire, [...idsIn(parentLink, wire), id]),
    )
  }

  /** As `adopt`, but by the record's own fields if it has some for that. Gives the record as it then is. */
  attach(record: Values, parents: string[]): Values {
    const { link, fields } = this.nesting
    if (this.#isUnder(parents)(record)) return record
    if (!link && fields.size === 0) return (this.adopt(record, parents), record)
    const moved = this.table.update(record, (wire) => {
      const own = { ...wire, ...this.table.ofParents(parents, fields) }
      if (!link) return own
      return pointedAt(this.table.bind(link), own, [
        ...(link.isList ? idsIn(link, wire) : []),
        this.#linkedId(link, parents),
      ])
    })
    this.noteParents(moved, undefined)
    this.adopt(moved, parents)
    return moved
  }

  /** Takes a record from these parents, and gives it as it then is. A field that must have a value keeps it. */
  detach(record: Values, parents: string[]): Values {
    const { link, parentLink, fields } = this.nesting
    const parent = parentLink && this.parentOf(parents)
    if (parent)
      this.parent!.update(parent, (wire) => withoutId(parentLink, wire, valueAt(record, parentLink.key)))
    const nullable = [...fields.keys()].filter((name) => this.table.fields.shapes.get(name)!.mayBe('null'))
    let current = record
    if (link?.cleared)
      current = this.table.update(record, (wire) => withoutId(link, wire, this.#linkedId(link, parents)))
    else if (!link && nullable.length > 0)
      current = this.table.update(record, (wire) => ({ ...wire, [nullable.at(-1)!]: null }))
    if (this.#isUnder(parents)(current))
      this.noteParents(
        current,
        (this.notedParents(current) ?? []).filter((one) => one !== JSON.stringify(parents)),
      )
    return current
  }

  /** Whether a record goes when it is taken from its parent. */
  owns(record: Values): boolean {
    return this.nesting.isOwned && (this.notedParents(record)?.length ?? 0) <= 1
  }

  /** A list that a test may change. `takeChanges` and `showChanges` keep it in step with the records. */
  hold(parents: string[]): Values[] {
    const key = JSON.stringify(parents)
    if (!this.#held.has(key)) this.#held.set(key, { parents, records: [], before: [] })
    this.showChanges()
    return this.#held.get(key)!.records
  }

  takeChanges(): void {
    const { idOf } = this.table.store
    for (const held of this.#held.values()) {
      const { parents, records, before } = held
      if (records.length === before.length && records.every((record, index) => record === before[index]))
        continue
      const [home, ids] = [this.home(parents), new Set(records.map(idOf))]
      const gone = before.filter((record) => !ids.has(idOf(record)) && home.includes(record))
      const shared = gone.filter((record) => !this.owns(record))
      // What other parents share stays, unless the test has put another record with its id here.
      const replaced = new Set([...before.filter((record) => !shared.includes(record)), ...records])
      for (const record of shared) this.detach(record, parents)
      const stays = (record: Values): boolean =>
        !replaced.has(record) && (this.nesting.isOwned || !ids.has(idOf(record)))
      refill(home, [...home.filter(stays), ...records])
      for (const record of records) this.adopt(record, parents)
      held.before = [...records]
    }
  }

  showChanges(): void {
    for (const held of this.#held.values()) refill(held.records, (held.before = this.recordsOf(held.parents)))
  }
}
