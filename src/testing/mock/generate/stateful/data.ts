// All of a backend's records: a table for each resource, the nested paths to them, and the first items of each.
import type { Values } from '../../../../core/values/kinds.ts'
import { valueAt, withValue } from '../overlay.ts'
import { Nested } from './nested.ts'
import type { Placed, Placing } from './placing.ts'
import { inTypeOf } from './projection.ts'
import type { Resource } from './recognise.ts'
import { depthOf, parentKeyOf } from './routes.ts'
import type { Family } from './routes.ts'
import { refill } from './store.ts'
import { FIRST_ITEMS, Table } from './table.ts'

/** Fields with these names point at users, where no resource has the name itself. */
const PEOPLE = /^(user|author|owner|creator|assignee|reporter|sender|member|(created|updated)by)$/

export class Data {
  readonly tables = new Map<Resource, Table>()
  /** The session's users. */
  users: Table | undefined
  /** Told when a user's id changes, as it can where a name is the id. */
  onRename: ((old: string, id: string) => void) | undefined
  /** The items that were created or deleted. What is nested in one has no generated items. */
  touched: { key: string; values: string[] }[] = []
  /** The nested lists that have had their generated items. A table's own key stands for all of its lists. */
  seeded = new Set<string>()
  readonly placing: Placing
  readonly #nested = new Map<Family, Nested>()
  readonly #seed: number
  readonly #seedOfRecord: (resource: Resource, parents: string[]) => string

  constructor(
    placing: Placing,
    seed: number,
    seedOfRecord: (resource: Resource, parents: string[]) => string,
  ) {
    this.placing = placing
    this.#seed = seed
    this.#seedOfRecord = seedOfRecord
  }

  tableOf(resource: Resource): Table {
    if (this.tables.has(resource)) return this.tables.get(resource)!
    const named = (noun: string): Table | undefined => {
      const other = this.placing.resourceNamed(noun, resource.family)
      return other && this.tableOf(other)
    }
    let views: Table['fullViews'] | undefined
    const table = new Table(resource, {
      seed: this.#seed,
      otherViews: () =>
        (views ??= this.placing
          .windowsOn(resource)
          .flatMap(({ members }) => members.flatMap(({ view }) => view ?? []))),
      tableNamed: (noun) => named(noun) ?? (PEOPLE.test(noun) ? (this.users ?? named('user')) : undefined),
      touchedIds: () =>
        new Set(
          this.touched.flatMap(({ key, values }) => (key === resource.family.key ? values.slice(-1) : [])),
        ),
      fill: (own, records, parents) => this.#fill(own, records, parents),
    })
    this.tables.set(resource, table)
    return table
  }

  /** Set where a family has more parents than the resource whose records it reaches. */
  nestedOf(placed: Placed): Nested | undefined {
    const { family, home, members } = placed
    if (!home || members[0]!.parents.length <= depthOf(home.family)) return undefined
    if (this.#nested.get(family)?.table.resource !== home) {
      const above = this.placing.familyAt(parentKeyOf(family))
      const parent = above && this.placing.place(above).home
      const isFlat = parent && parent.id.length > 0 && depthOf(parent.family) === 0
      this.#nested.set(
        family,
        new Nested(placed, this.tableOf(home), isFlat ? this.tableOf(parent) : undefined),
      )
    }
    return this.#nested.get(family)
  }

  get allNested(): Nested[] {
    return [...this.#nested.values()]
  }

  #nestedOn({ resource }: Table): Nested[] {
    return this.placing.windowsOn(resource).flatMap((placed) => this.nestedOf(placed) ?? [])
  }

  #isTouched({ key: nested }: Family, parents: string[]): boolean {
    return this.touched.some(
      ({ key, values }) =>
        nested.startsWith(`${key}/{}/`) && values.every((value, at) => parents[at] === value),
    )
  }

  /** Where only nested paths list the records, each parent has generated ones of its own. */
  #seedsByParent(table: Table): boolean {
    const isListed = table.resource.members.some(({ role }) => role === 'list')
    const hasNestedList = this.#nestedOn(table).some(({ placed }) =>
      placed.members.some(({ role }) => role === 'list'),
    )
    return !isListed && !table.rules.start && hasNestedList
  }

  #add(table: Table, records: Values[], all: Values[], family: Family): void {
    const { id, main } = table.resource
    const reserved = all.map((given) => `${valueAt(given, id)}`)
    const from = records.length
    for (const { password, ...given } of all) {
      const own = valueAt(given, id) ?? table.nextId(records, reserved)
      if (own === undefined) break
      const record = table.generated(
        withValue(given, id, inTypeOf(main.item.at(id), own)),
        `${this.#seed} ${family.key} ${own}`,
        records,
      )
      if (typeof password === 'string') table.passwords.set(`${own}`, password)
      records.push(table === this.users ? withValue(record, ['password'], undefined) : record)
    }
    // Only now, since another resource may point back at these.
    for (let at = from; at < records.length; at++)
      records[at] = main.fromWire(table.linked(records[at]!, all[at - from]!, at))
  }

  #fill(table: Table, records: Values[], parents: string[]): void {
    const { family, id, main } = table.resource
    const ofPath = table.ofParents(parents)
    const belongs = (given: Values): boolean =>
      Object.entries(ofPath).every(([name, value]) => `${given[name] ?? value}` === `${value}`)
    const start = table.rules.start?.map((given) => table.toWire(given)).filter(belongs)
    if (id.length === 0) {
      const record = table.generated(
        { ...start?.[0], ...ofPath },
        this.#seedOfRecord(table.resource, parents),
      )
      return void records.push(main.fromWire(table.linked(record, { ...start?.[0], ...ofPath }, 0)))
    }
    if (this.#isTouched(family, parents) || this.#seedsByParent(table)) return
    const first = start ?? Array.from({ length: FIRST_ITEMS }, () => ({}))
    this.#add(
      table,
      records,
      first.map((given) => ({ ...given, ...ofPath })),
      family,
    )
    for (const nested of start ? [] : this.#nestedOn(table)) {
      const all = this.#storedParents(nested, parents)
      if (Object.keys(nested.fieldsFor(all[0] ?? parents)).length > 0) continue
      records.forEach((record, index) => all.length > 0 && nested.adopt(record, all[index % all.length]!))
    }
  }

  #storedParents({ parent, placed }: Nested, above: string[]): string[][] {
    const isNext = depthOf(placed.family) === above.length + 1
    const ids = parent?.all().map(parent.store.idOf) ?? ['1']
    return isNext ? ids.map((id) => [...above, id]) : []
  }

  /** Gives a parent its generated records, if it is to have some and has had none. */
  seedBelow(nested: Nested, parents: string[]): void {
    const {
      table,
      placed: { family },
    } = nested
    const key = `${family.key} ${JSON.stringify(parents)}`
    if (this.seeded.has(key) || this.seeded.has(table.resource.family.key) || !this.#seedsByParent(table))
      return
    this.seeded.add(key)
    if (this.#isTouched(family, parents)) return
    const records = nested.home(parents)
    const from = records.length
    this.#add(
      table,
      records,
      Array.from({ length: FIRST_ITEMS }, () => nested.fieldsFor(parents)),
      family,
    )
    for (const record of records.slice(from)) nested.adopt(record, parents)
  }

  /** Before a path with no parent looks at the records, each stored parent gets its own. */
  seedAll(table: Table, above: string[], isForGood = false): void {
    if (!this.#seedsByParent(table)) return
    for (const nested of this.#nestedOn(table))
      for (const parents of this.#storedParents(nested, above)) this.seedBelow(nested, parents)
    // A test that holds all of them must not find more there later.
    if (isForGood) this.seeded.add(table.resource.family.key)
  }

  /** An item is new or gone, so nothing is nested in it. */
  emptyBelow(family: Family, values: string[], isGone: boolean): void {
    this.touched.push({ key: family.key, values })
    const isBelow = ({ key }: Family): boolean => key.startsWith(`${family.key}/{}/`)
    for (const [resource, { store }] of this.tables) {
      const lists = isBelow(resource.family) && resource.id.length > 0 ? store.lists : []
      for (const { parents, records } of lists)
        if (values.every((value, at) => parents[at] === value)) records.length = 0
    }
    const children = isGone
      ? this.placing.families.filter((one) => isBelow(one) && depthOf(one) === values.length)
      : []
    for (const nested of children.flatMap((one) => this.nestedOf(this.placing.place(one)) ?? [])) {
      const gone = new Set(nested.owns ? nested.recordsOf(values) : [])
      refill(
        nested.home(values),
        nested.home(values).filter((record) => !gone.has(record)),
      )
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
