// The records of one resource: its first ones, and what a write makes of them. It joins a store to the schemas.
import { isBlob } from '../../../../core/values/kinds.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { overlay, valueAt, withValue } from '../overlay.ts'
import type { Path } from '../overlay.ts'
import { idMaker } from './ids.ts'
import { followed, hasOwnObjects, idsIn, idsSent, linksIn, pointedAt } from './links.ts'
import type { Link, Target } from './links.ts'
import { fieldsOfParents } from './parents.ts'
import { inTypeOf } from './projection.ts'
import type { Member, Resource } from './recognise.ts'
import { plainName } from '../names.ts'
import { shapeOf } from '../../../shapes/shape.ts'
import type { Shape } from '../../../shapes/shape.ts'
import { Store } from './store.ts'
import type { Rules } from './types.ts'
import type { View } from './view.ts'
import { written } from './written.ts'
import type { Write } from './written.ts'

export const FIRST_ITEMS = 3

/** What a table needs of the backend around it. */
export interface Surroundings {
  seed: number
  /** The views of its records on other paths. */
  otherViews(): View[]
  tableNamed(noun: string): Table | undefined
  /** The ids of the records that calls have created or deleted. */
  touchedIds(): Set<string>
  /** Gives a list its first records. */
  fill(table: Table, records: Values[], parents: string[]): void
}

export class Table implements Target {
  readonly resource: Resource
  readonly store: Store
  rules: Rules = {}
  /** By the id of their record. No reply and no record has them. */
  readonly passwords = new Map<string, string>()
  /** The views whose fields each record has from the start. */
  readonly fullViews: View[]
  readonly nextId: ReturnType<typeof idMaker>
  readonly #around: Surroundings
  #links: Link[] | undefined

  constructor(resource: Resource, around: Surroundings) {
    this.resource = resource
    this.store = new Store((record) => (resource.id.length > 0 ? `${valueAt(record, resource.id)}` : ''))
    this.fullViews = [resource.main]
    this.nextId = resource.id.length > 0 ? idMaker(resource, this.store, around.seed) : () => undefined
    this.#around = around
  }

  get id(): Path {
    return this.resource.id
  }

  get #views(): View[] {
    return [
      ...this.fullViews,
      ...this.resource.members.flatMap(({ view }) => view ?? []),
      ...this.#around.otherViews(),
    ]
  }

  /** Each field that some reply shows. */
  get fields(): Map<string, Shape> {
    return new Map(
      this.#views.toReversed().flatMap(({ item }) => item.names.map((name) => [name, item.at([name])])),
    )
  }

  get names(): string[] {
    return [...new Set(this.#views.flatMap(({ item }) => item.names))]
  }

  get links(): Link[] {
    return (this.#links ??= linksIn(this.fields, this.id, this.#around.tableNamed))
  }

  list(parents: string[]): Values[] {
    return this.store.list(parents, (records) => this.#around.fill(this, records, parents))
  }

  all(): Values[] {
    return this.list([])
  }

  /** The records that no call created, if there are any. Generated items point at these, so a new user has no past. */
  older(): Values[] {
    const touched = this.#around.touchedIds()
    const older = touched.size > 0 ? this.all().filter((record) => !touched.has(this.store.idOf(record))) : []
    return older.length > 0 ? older : this.all()
  }

  toWire(record: Values): Values {
    return this.resource.main.toWire(record)
  }

  /** A record as replies show it. */
  shown(record: Values): Values {
    return followed(this.links, this.toWire(record))
  }

  /** The fields that the path gives a record, such as its `postId`. */
  ofParents(
    parents: string[],
    { family, members }: Pick<Resource, 'family' | 'members'> = this.resource,
  ): Values {
    const { fields } = this
    const entries = [...fieldsOfParents(family, members, this.names, this.id)].map(([name, index]) => {
      const value = inTypeOf(fields.get(name)!, parents[index])
      return typeof value === 'string' &&
        fields.get(name)!.mayBe('integer') &&
        !fields.get(name)!.mayBe('string')
        ? []
        : [[name, value]]
    })
    return Object.fromEntries(entries.flat())
  }

  /** A body's fields under the names that replies have. Of a file, only the name is kept. */
  fieldsIn(body: Values): Values {
    const { names } = this
    const nameFor = (sent: string): string =>
      names.includes(sent) ? sent : (names.find((name) => plainName(name) === plainName(sent)) ?? sent)
    const withoutFiles = (value: unknown): unknown =>
      isBlob(value)
        ? ((value as File).name ?? 'blob')
        : Array.isArray(value)
          ? value.map(withoutFiles)
          : value
    return Object.fromEntries(
      Object.entries(body).map(([name, value]) => [nameFor(name), withoutFiles(value)]),
    )
  }

  /** A generated record with these fields on top, as `fake` makes it. `seed` is for its other fields. */
  generated(given: Values, seed: string, others: Values[] = []): Values {
    const baseOf = (isFirst: boolean): Values => {
      const like = this.id.length > 0 || this.rules.start ? given : undefined
      return Object.assign(
        {},
        ...this.fullViews.map((view) => view.generate(seed, like, isFirst)).toReversed(),
      )
    }
    // There are few generated names, so an address that another record has gets a number.
    const first = baseOf(true)
    const isTaken = (name: string) =>
      /mail|user_?name|login/i.test(name) && others.some((other) => other[name] === first[name])
    return overlay(Object.keys(first).some(isTaken) ? baseOf(false) : first, given) as Values
  }

  /** Points each link at the ids in `given`, or else at stored items: the `turn`th, or the caller. */
  linked(record: Values, given: Values, turn: number | Values | undefined, like = record): Values {
    return this.links.reduce((current, link) => {
      const sent = idsSent(link, given)
      if (sent && hasOwnObjects(link, given))
        return pointedAt(
          { ...link, objectField: undefined },
          current,
          sent.filter((id) => id !== undefined),
        )
      if (sent) return pointedAt(link, current, sent, like)
      const stored =
        turn === undefined ? [] : typeof turn === 'number' ? link.target.older() : link.target.all()
      const count = Math.min(idsIn(link, current).length, stored.length)
      const first = typeof turn === 'number' ? turn : Math.max(0, stored.indexOf(turn!))
      const ids = Array.from({ length: count }, (_, at) =>
        valueAt(stored[(first + at) % stored.length], link.key),
      )
      return count > 0 ? pointedAt(link, current, ids, like) : current
    }, record)
  }

  /** What a write leaves, on the wire. `fixed` are fields that the body cannot change. It stores nothing. */
  afterWrite(
    old: Values | undefined,
    sent: Values,
    fixed: Values,
    member: Member,
    write: Write,
    caller?: Values,
  ): Values {
    const { names } = this
    const takesAny = this.#views.some(({ item }) => item.isLoose)
    const isKept = ([name]: [string, unknown]): boolean =>
      names.includes(name) || (takesAny && !/password/i.test(name))
    const given = Object.fromEntries(Object.entries(sent).filter(isKept))
    for (const [name, value] of Object.entries(fixed))
      given[name] = name === this.id[0] && this.id.length > 1 ? overlay(given[name], value) : value
    const { main, family } = this.resource
    const seed = `${this.#around.seed} ${family.key} ${this.store.idOf({ ...old, ...given })}`
    const generated = Object.assign(
      {},
      ...this.fullViews.map((view) => view.generate(seed, { ...old, ...given })).toReversed(),
    )

    const place = {
      body: member.input?.shape ?? shapeOf(undefined),
      generated,
      isPartial: write.kind === 'patch' || write.kind === 'merge',
    }
    const filled = (view: View) =>
      written(
        given,
        {
          ...place,
          reply: view.item,
          old,
          generated: view === main ? generated : view.generate(seed, given),
        },
        write,
      )
    const others = this.fullViews.slice(1).map(filled)
    let record = Object.assign(
      filled(main) as Values,
      ...others.map((own) => onlyBeyond(own as Values, main.item)),
    )
    record = this.linked(record, { ...sent, ...fixed }, old ? undefined : (caller ?? {}), generated)
    // A value that was not sent may break a rule that JSON Schema cannot show. The generated one keeps to it.
    for (const path of main.refusedIn(record, generated)) {
      if (valueAt(given, path) === undefined && valueAt(old, path) === undefined)
        record = withValue(record, path, valueAt(generated, path))
    }
    return record
  }
}

const onlyBeyond = (record: Values, { names }: Shape): Values =>
  Object.fromEntries(Object.entries(record).filter(([name]) => !names.includes(name)))
