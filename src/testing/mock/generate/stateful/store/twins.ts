// A record has the wire's keys. Where an app has others, a test gets a twin of it, and may change that at any time.
import type { Values } from '../../../../../core/values/kinds.ts'
import { withKeysOf } from '../../../../shapes/keys.ts'
import type { Shape } from '../../../../shapes/shape.ts'
import { refill } from './store.ts'
import { toText } from './stored-text.ts'
import type { Table } from './table.ts'

interface Link {
  record: Values
  twin: Values
  /** The twin, when the two last agreed. */
  text: string
}

/** The twins of one table. `takeChanges` and `showChanges` keep them in step with its records. */
export class Twins {
  readonly #table: Table
  readonly #shapes: () => Shape[]
  /** By its record, and also by its twin. */
  readonly #links = new Map<Values, Link>()
  /** For each list of records that a test holds: its twins, and those that it had when it was last shown. */
  readonly #lists = new Map<Values[], { twins: Values[]; before: Values[] }>()

  constructor(table: Table, shapes: () => Shape[]) {
    this.#table = table
    this.#shapes = shapes
  }

  #link(record: Values, twin: Values): Link {
    const link = { record, twin, text: toText(twin) }
    this.#links.set(record, link).set(twin, link)
    return link
  }

  of(record: Values): Values {
    return (this.#links.get(record) ?? this.#link(record, withKeysOf('app', this.#shapes(), record))).twin
  }

  #recordOf(twin: Values): Values {
    return (this.#links.get(twin) ?? this.#link(withKeysOf('wire', this.#shapes(), twin), twin)).record
  }

  /** The array is always the same one. */
  ofList(records: Values[]): Values[] {
    if (!this.#lists.has(records)) this.#lists.set(records, { twins: [], before: [] })
    this.showChanges()
    return this.#lists.get(records)!.twins
  }

  takeChanges(): void {
    for (const link of new Set(this.#links.values())) {
      const { record, twin } = link
      const text = toText(twin)
      if (text === link.text) continue
      link.text = text
      const fields: Values = withKeysOf('wire', this.#shapes(), twin)
      // The others stay the very same, since an object that stands for another item is known by its identity.
      for (const name of Object.keys({ ...record, ...fields }))
        if (!Object.hasOwn(fields, name)) delete record[name]
        else if (toText([fields[name]]) !== toText([record[name]])) record[name] = fields[name]
    }
    for (const [records, list] of this.#lists) {
      const { twins, before } = list
      if (twins.length === before.length && twins.every((twin, index) => twin === before[index])) continue
      refill(
        records,
        twins.map((twin) => this.#recordOf(twin)),
      )
      list.before = [...twins]
    }
  }

  showChanges(): void {
    const stored = new Set(this.#table.store.lists.flatMap(({ records }) => records))
    for (const [key, { record }] of this.#links) if (!stored.has(record)) this.#links.delete(key)
    for (const [records, list] of this.#lists)
      refill(list.twins, (list.before = records.map((one) => this.of(one))))
  }
}
