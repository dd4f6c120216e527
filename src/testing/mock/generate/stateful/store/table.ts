// The records of one resource, and what a write makes of one. It joins a store to the schemas.
import type { Values } from '../../../../../core/values/kinds.ts'
import { shapeOf } from '../../../../shapes/shape.ts'
import { overlay, valueAt, withValue } from '../../overlay.ts'
import type { Path } from '../../overlay.ts'
import type { Fields, Link, Member, Resource } from '../describe/description.ts'
import { inTypeOf } from '../reply/projection.ts'
import type { View } from '../reply/view.ts'
import type { ResourceRules } from '../types.ts'
import { followed, hasOwnObjects, idsIn, idsSent, pointedAt } from './links.ts'
import type { BoundLink, Target } from './links.ts'
import { Store } from './store.ts'
import { written } from './written.ts'
import type { Write } from './written.ts'

/** What a table needs of the backend around it. */
export interface Surroundings {
  readonly seed: number
  fieldsOf(resource: Resource): Fields
  tableOf(resource: Resource): Table
  /** The ids of the records that calls have created or deleted. */
  touchedIds(table: Table): Set<string>
  /** Gives a list its first records. */
  fill(table: Table, records: Values[], parents: string[]): void
}

export class Table implements Target {
  /** A declaration describes the group anew, and the records stay. */
  resource: Resource
  readonly store: Store
  rules: ResourceRules = {}
  /** By the id of their record. No reply and no record has them. */
  passwords = new Map<string, string>()
  readonly #around: Surroundings
  readonly #bound = new WeakMap<Fields, BoundLink[]>()

  constructor(resource: Resource, around: Surroundings) {
    this.resource = resource
    this.store = new Store((record) => (this.id.length > 0 ? `${valueAt(record, this.id)}` : ''))
    this.#around = around
  }

  get id(): Path {
    return this.resource.id
  }

  get key(): string {
    return this.resource.collection.key
  }

  get fields(): Fields {
    return this.#around.fieldsOf(this.resource)
  }

  get links(): BoundLink[] {
    const { fields } = this
    if (!this.#bound.has(fields))
      this.#bound.set(
        fields,
        fields.links.map((link) => this.bind(link)),
      )
    return this.#bound.get(fields)!
  }

  bind(link: Link): BoundLink {
    return { ...link, table: link.target && this.#around.tableOf(link.target) }
  }

  list(parents: string[]): Values[] {
    return this.store.list(parents, (records) => this.#around.fill(this, records, parents))
  }

  all(): Values[] {
    return this.list([])
  }

  /** The records that no call created, if there are any. Generated items point at these, so a new user has no past. */
  older(records = this.all()): Values[] {
    const touched = this.#around.touchedIds(this)
    const older = touched.size > 0 ? records.filter((record) => !touched.has(this.store.idOf(record))) : []
    return older.length > 0 ? older : records
  }

  toWire(record: Values): Values {
    return this.resource.fullest.toWire(record)
  }

  fromWire(fields: Values): Values {
    return this.resource.fullest.fromWire(fields)
  }

  /** A record as replies show it. */
  shown(record: Values): Values {
    return followed(this.links, this.toWire(record))
  }

  /** Stores what `change` makes of a record as it is on the wire. */
  update(record: Values, change: (wire: Values) => Values): Values {
    return this.store.replace(record, this.fromWire(change(this.toWire(record))))
  }

  /** The fields that a path gives a record, such as its `postId`. */
  ofParents(parents: string[], places = this.fields.ofParents): Values {
    const entries = [...places].flatMap(([name, index]) => {
      const shape = this.fields.shapes.get(name)!
      const value = inTypeOf(shape, parents[index])
      const cannotHoldIt = typeof value === 'string' && shape.mayBe('integer') && !shape.mayBe('string')
      return cannotHoldIt || value === undefined ? [] : [[name, value]]
    })
    return Object.fromEntries(entries)
  }

  /** A record without the fields that hold a password, and that password. */
  withoutPassword(record: Values): [record: Values, password: string | undefined] {
    const names = Object.keys(record).filter(this.fields.isPassword)
    if (names.length === 0) return [record, undefined]
    const password = names.map((name) => record[name]).find((one) => one != null)
    const rest = Object.entries(record).filter(([name]) => !names.includes(name))
    return [Object.fromEntries(rest), password === undefined ? undefined : `${password}`]
  }

  /** Points each link at the ids in `given`, or else at those that `orElse` gives. */
  linked(
    record: Values,
    given: Values,
    orElse: (link: BoundLink, count: number) => Values[],
    like = record,
  ): Values {
    return this.links.reduce((current, link) => {
      const sent = idsSent(link, given)
      if (sent && hasOwnObjects(link, given))
        return pointedAt(
          { ...link, objectField: undefined },
          current,
          sent.filter((id) => id !== undefined),
        )
      if (sent) return pointedAt(link, current, sent, like)
      const ids = orElse(link, idsIn(link, current).length).map((target) => valueAt(target, link.key))
      return ids.length > 0 ? pointedAt(link, current, ids, like) : current
    }, record)
  }

  /** What a write leaves, on the wire. `fixed` are fields that the body cannot change. It stores nothing. */
  afterWrite(
    old: Values | undefined,
    sent: Values,
    fixed: Values,
    input: Member['input'],
    write: Write,
  ): Values {
    const { names, isLoose, isSecret, fullViews } = this.fields
    const given = Object.fromEntries(
      Object.entries(sent).filter(([name]) => names.includes(name) || (isLoose && !isSecret(name))),
    )
    for (const [name, value] of Object.entries(fixed))
      given[name] = name === this.id[0] && this.id.length > 1 ? overlay(given[name], value) : value
    const { fullest } = this.resource
    const seed = `${this.#around.seed} ${this.key} ${this.store.idOf({ ...old, ...given })}`
    const generated = Object.assign(
      {},
      ...fullViews.map((view) => view.generate(seed, { ...old, ...given })).toReversed(),
    )

    const place = {
      body: input?.shape ?? shapeOf(undefined),
      old,
      isPartial: write.kind === 'patch' || write.kind === 'merge',
    }
    const filled = (view: View) =>
      written(
        given,
        { ...place, reply: view.item, generated: view === fullest ? generated : view.generate(seed, given) },
        write,
      ) as Values
    const beyond = fullViews
      .slice(1)
      .flatMap((view) => Object.entries(filled(view)).filter(([name]) => !fullest.item.names.includes(name)))
    const unsent = old ? () => [] : (link: BoundLink, count: number) => forNewItem(link, count, write.caller)
    let record = this.linked(
      { ...filled(fullest), ...Object.fromEntries(beyond) },
      { ...sent, ...fixed },
      unsent,
      generated,
    )
    // A value that was not sent may break a rule that JSON Schema cannot show. The generated one keeps to it.
    for (const path of fullest.refusedIn(record, generated)) {
      if (valueAt(given, path) === undefined && valueAt(old, path) === undefined)
        record = withValue(record, path, valueAt(generated, path))
    }
    return this.withoutPassword(record)[0]
  }
}

/** `count` records in turn, from the `first`. */
export const inTurn = (records: Values[], first: number, count: number): Values[] =>
  Array.from({ length: Math.min(count, records.length) }, (_, at) => records[(first + at) % records.length]!)

/** What a link that was not sent points at: nothing if it may, unless it names the caller who makes the item. */
function forNewItem(link: BoundLink, count: number, caller: Values | undefined): Values[] {
  const stored = link.table?.all() ?? []
  const own = caller ? stored.indexOf(caller) : -1
  const needsOne = !link.cleared || (link.isMaker && own >= 0 && !!link.idField && !link.isList)
  return inTurn(stored, Math.max(0, own), needsOne ? 1 : count)
}
