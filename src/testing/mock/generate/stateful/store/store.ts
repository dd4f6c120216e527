// Plain records, in a list for each parent. It knows nothing of HTTP or of schemas. Tests hold these lists too, and
// may change them at any time.
import type { Values } from '../../../../../core/values/kinds.ts'

/** A file of a record. Its bytes are kept apart, under its id. */
export interface FileNote {
  id: string
  name: string
  type: string
}

/** What is known of a record, and is in none of its fields. */
export interface Notes {
  /** Its parents on each nested path, where no field says that. Each is a list of placeholders, as JSON. */
  nesting?: Record<string, string[]> | undefined
  files?: Record<string, FileNote> | undefined
}

interface List {
  parents: string[]
  records: Values[]
  isFilled: boolean
}

export class Store {
  /** The last number that an id was made from. */
  serial = 0
  readonly idOf: (record: Values) => string
  readonly #lists = new Map<string, List>()
  readonly #notes = new WeakMap<Values, Notes>()
  /** Where each id was last seen. */
  readonly #places = new WeakMap<Values[], Map<string, number>>()

  constructor(idOf: (record: Values) => string) {
    this.idOf = idOf
  }

  /** `fill` gives a list its first records. The array is always the same one. */
  list(parents: string[], fill?: (records: Values[]) => void): Values[] {
    const key = JSON.stringify(parents)
    const list = this.#lists.get(key) ?? { parents, records: [], isFilled: false }
    this.#lists.set(key, list)
    if (!list.isFilled) {
      list.isFilled = true
      fill?.(list.records)
    }
    return list.records
  }

  get lists(): { parents: string[]; records: Values[] }[] {
    return [...this.#lists.values()].filter(({ isFilled }) => isFilled)
  }

  listWith(record: Values): { parents: string[]; records: Values[] } | undefined {
    return this.lists.find(({ records }) => records.includes(record))
  }

  find(records: Values[], id: string): Values | undefined {
    const at = () => records[this.#places.get(records)?.get(id) ?? -1]
    const known = at()
    if (known && this.idOf(known) === id) return known
    this.#places.set(
      records,
      new Map(records.map((record, index) => [this.idOf(record), index] as const).toReversed()),
    )
    return at()
  }

  notesOf(record: Values): Notes {
    return this.#notes.get(record) ?? {}
  }

  note(record: Values, notes: Notes): void {
    this.#notes.set(record, { ...this.notesOf(record), ...notes })
  }

  /** The old record is left as it is, since it may be a test's own fixture. */
  replace(old: Values, next: Values): Values {
    const { records } = this.listWith(old)!
    records[records.indexOf(old)] = next
    this.note(next, this.notesOf(old))
    return next
  }

  /** Gives the function that puts everything back as it is now. */
  snapshot(): () => void {
    const { serial } = this
    const saved = new Map(
      this.lists.map((list) => [list, list.records.map((one) => [one, this.notesOf(one)] as const)]),
    )
    return () => {
      this.serial = serial
      for (const list of this.#lists.values()) {
        const entries = saved.get(list)
        list.isFilled = !!entries
        refill(list.records, entries?.map(([record]) => record) ?? [])
        for (const [record, notes] of entries ?? []) this.#notes.set(record, notes)
      }
    }
  }

  /** Empties each list in place. It is filled again when it is next asked for. */
  clear(): void {
    this.serial = 0
    for (const list of this.#lists.values()) Object.assign(list, { isFilled: false }).records.length = 0
  }
}

/** Changes an array in place. A spread would overflow the stack for a long one. */
export function refill(records: Values[], next: readonly Values[]): void {
  const copy = [...next]
  records.length = 0
  for (const record of copy) records.push(record)
}
