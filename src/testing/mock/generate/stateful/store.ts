// Plain records, in a list for each parent. It knows nothing of HTTP or of schemas. Tests hold these lists too, and
// may change them at any time.
import type { Values } from '../../../../core/values/kinds.ts'

export class Store {
  /** The last number that an id was made from. */
  serial = 0
  /** The parents of records that have no field for them, by the route that they are nested in. */
  readonly nesting = new WeakMap<Values, Record<string, string>>()
  readonly idOf: (record: Values) => string
  readonly #lists = new Map<string, { parents: string[]; records: Values[]; isFilled: boolean }>()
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

  /** The old record is left as it is, since it may be a test's own fixture. */
  replace(records: Values[], old: Values, next: Values): void {
    records[records.indexOf(old)] = next
    if (this.nesting.has(old)) this.nesting.set(next, this.nesting.get(old)!)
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
