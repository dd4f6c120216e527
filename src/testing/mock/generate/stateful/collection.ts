// The items of one resource, in a list for each parent. Tests hold these lists too, and may change them at any time.
import { isBlob } from '../../../../core/values/kinds.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { invent } from '../invent.ts'
import { overlay, valueAt, withValue } from '../overlay.ts'
import { hash, plausible } from '../plausible.ts'
import type { Member, Resource } from './recognise.ts'
import { plainName, shapeOf } from './shapes.ts'
import { fitted } from './view.ts'

const FIRST_ITEMS = 3
const ID_TRIES = 50

export interface List {
  readonly items: Values[]
  /** The values of the placeholders in the collection's path. */
  readonly parents: string[]
  /** Where each id was last seen. */
  places: Map<string, number>
}

export type Collection = ReturnType<typeof collection>

/** `startsEmpty` says that a parent is new or gone, and so has no generated items. */
export function collection(
  { family, members, main, id }: Resource,
  seed: number,
  startsEmpty: (parents: string[]) => boolean,
) {
  const lists = new Map<string, List>()
  const idOf = (item: Values): string => `${valueAt(item, id)}`
  const addressed = members.find(({ own }) => own)
  const idShapes = [main.item.at(id), shapeOf(addressed?.definition.params).at([addressed?.own ?? ''])]
  const views = members.flatMap(({ view }) => view ?? [])
  const stored = new Set(views.flatMap(({ item }) => item.names))
  const { names, isOpen } = main.item
  let serial = 0

  function indexOf(list: List, wanted: string): number {
    const known = list.items[list.places.get(wanted) ?? -1]
    if (!known || idOf(known) !== wanted)
      list.places = new Map(list.items.map((item, index) => [idOf(item), index] as const).toReversed())
    return list.places.get(wanted) ?? -1
  }

  /** In the type and the format that the item and its placeholder both ask for. */
  function candidateId(): unknown {
    const limit = (name: string) =>
      idShapes.map((shape) => shape.keyword(name)).find((value) => value !== undefined)
    const [format, pattern, minLength, maxLength, choices] = [
      'format',
      'pattern',
      'minLength',
      'maxLength',
      'enum',
    ].map(limit)
    serial++
    if (choices) return choices[serial % choices.length]
    if (idShapes.some((shape) => shape.mayBe('integer', 'number') && !shape.mayBe('string')))
      return serial + Math.max(0, (limit('minimum') ?? 0) - 1)
    if (format || pattern || minLength > 1) {
      const node = {
        type: 'string',
        format,
        pattern,
        minLength: minLength ?? (format || pattern ? undefined : 1),
        maxLength,
      }
      const defined = Object.fromEntries(Object.entries(node).filter(([, value]) => value !== undefined))
      return invent(defined, {
        seed: hash(`${seed} ${family.key} ${serial}`),
        attempt: 0,
        refused: new Set(['']),
      })
    }
    return /id$/i.test(id.at(-1)!) || maxLength < 12
      ? `${serial}`
      : `${plausible({ type: 'string' }, '/word', serial)}-${serial}`
  }

  /** What the path says about an item, such as its `postId`. */
  function ofParents({ parents }: List): Values {
    const placeholders = members.flatMap((member) =>
      member.parents.map((name, index) => [plainName(name), parents[index]] as const),
    )
    // In `/posts/{id}/comments`, that is the comment's `postId`.
    const owners = [...family.path.matchAll(/([^/]*?)s?\/{[^{}]+}/g)].map(
      ([, noun], index) => [`${plainName(noun!)}id`, parents[index]] as const,
    )
    const byName = new Map([
      ...owners,
      ...placeholders.filter(([name]) => !/^(id|name|slug|key|number)$/.test(name)),
    ])
    const linked = [...stored].filter((name) => name !== id[0] && byName.has(plainName(name)))
    return Object.fromEntries(linked.map((name) => [name, byName.get(plainName(name))]))
  }

  /** An item with these fields, where its schema takes them. Those in `cleared` are left as empty as it allows. */
  function written(base: Values, sent: Values, cleared: string[]): Values {
    const own = Object.entries(sent).filter(
      ([name, value]) => (isOpen || stored.has(name)) && value !== undefined,
    )
    const isMain = ([name]: [string, unknown]): boolean => isOpen || names.includes(name)
    const takes = (item: unknown): boolean =>
      main.takes(Object.fromEntries(Object.entries(item as Values).filter(isMain)))
    let item: Values = fitted(base, { ...base, ...Object.fromEntries(own) }, takes)
    for (const name of cleared.filter((one) => one !== id[0] && one in item))
      item = [undefined, null, []].map((empty) => withValue(item, [name], empty)).find(takes) ?? item
    return item
  }

  /** A body may spell a field in another case than the reply does. */
  const nameFor = (sent: string): string =>
    stored.has(sent) ? sent : (names.find((name) => plainName(name) === plainName(sent)) ?? sent)

  const unsent = (member: Member | undefined, sent: Values): string[] =>
    member?.input?.names.map(nameFor).filter((name) => sent[name] === undefined) ?? []

  /** A new item, or nothing if its id is taken. */
  function make(list: List, sent: Values, member?: Member): Values | undefined {
    const givenId = valueAt(sent, id) ?? undefined
    const linked = ofParents(list)
    const highest = list.items.reduce((most, item) => Math.max(most, Number(idOf(item)) || 0), 0)
    if (Number.isSafeInteger(highest))
      serial = Math.max(serial, highest - Math.max(0, (idShapes[0]!.keyword('minimum') ?? 0) - 1))
    for (let tries = 0; tries < ID_TRIES; tries++) {
      const wanted = tries === 0 && givenId !== undefined && givenId !== '' ? givenId : candidateId()
      const fields = withValue({ ...sent, ...linked }, id, wanted)
      if (indexOf(list, `${wanted}`) >= 0) {
        if (wanted === givenId) return undefined
        continue
      }
      const base = main.complete(fields, `${seed} ${family.key} ${wanted}`)
      const item = written(base, fields, unsent(member, fields))
      if (indexOf(list, idOf(item)) < 0 && !/^(\.{0,2}|undefined|null)$/.test(idOf(item))) return item
    }
    return undefined
  }

  function fill(list: List): void {
    list.items.length = 0
    if (startsEmpty(list.parents)) return
    for (let item; list.items.length < FIRST_ITEMS && (item = make(list, {}));) list.items.push(item)
  }

  return {
    idOf,
    indexOf,
    make,
    /** A body's fields as an item has them. Of a file, only the name is kept. */
    fieldsIn: (body: Values): Values =>
      Object.fromEntries(
        Object.entries(body).map(([name, value]) => [
          nameFor(name),
          isBlob(value) ? ((value as File).name ?? 'blob') : value,
        ]),
      ),

    listOf(parents: string[]): List {
      const key = JSON.stringify(parents)
      if (!lists.has(key)) {
        lists.set(key, { items: [], parents, places: new Map() })
        fill(lists.get(key)!)
      }
      return lists.get(key)!
    },

    /** An item after a replace or a patch. An id that the server gave stays, and a name that is the id may change. */
    changed(item: Values, sent: Values, member: Member, isDeep: boolean): Values {
      const isRenamed = !/id$/i.test(id.at(-1)!) && valueAt(sent, id)
      const fields = withValue(isDeep ? overlay(item, sent) : sent, id, isRenamed || valueAt(item, id))
      const nulled = Object.keys(sent).filter((name) => sent[name] === null)
      const links = Object.keys(ofParents({ items: [], parents: [], places: new Map() }))
      const cleared =
        member.role === 'replace' ? unsent(member, sent).filter((name) => !links.includes(name)) : []
      // A test may have put in an item with only the fields of the list.
      const base = {
        ...item,
        ...(valueAt(main.show([item], idOf), [
          ...main.bodyAt,
          ...main.at,
          ...(main.isList ? ['0'] : []),
        ]) as Values),
      }
      const next = written(base, fields, cleared)
      return written(
        next,
        {},
        nulled.filter((name) => next[name] !== null),
      )
    },

    /** Empties the lists whose parents start with these. */
    forget(parents: string[]): void {
      for (const list of lists.values())
        if (parents.every((value, index) => list.parents[index] === value)) list.items.length = 0
    },

    /** In place, since a test may hold a list. */
    reset(held: WeakSet<object>): void {
      serial = 0
      for (const [key, list] of lists) {
        if (held.has(list.items)) fill(list)
        else lists.delete(key)
      }
    },
  }
}
