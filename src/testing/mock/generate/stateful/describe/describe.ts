// Describes a group: by the named rules, and then by the declarations. A collection is read only when something first
// needs it, since a large spec has hundreds that no test will call.
import type { RequestClass } from '../../../../../core/request/contract.ts'
import type { SessionClasses } from '../types.ts'
import { readCollection } from './collection.ts'
import { declaredMember, foundedBy, roleOf } from './declared.ts'
import type { Target } from './declared.ts'
import type {
  Collection,
  Declarations,
  Declared,
  Described,
  Fields,
  Nesting,
  Reading,
  Resource,
} from './description.ts'
import { fieldsOf } from './fields.ts'
import { areAlike } from './locate.ts'
import { nestingOf } from './nesting.ts'
import {
  baseOf,
  collectionsOf,
  depthOf,
  hasItemPath,
  insists,
  lastWordOf,
  noRole,
  nounsOf,
  parentKeyOf,
} from './routes.ts'
import { actionsOn, ifAlike, readOnto, RULES } from './rules.ts'
import type { Neighbours } from './rules.ts'
import { describeSession } from './session.ts'
import type { SessionDescription } from './session.ts'
import { nounOfIdField, spellingIn } from './words.ts'

type Ruled = Reading & { rule: string }

const NO_READING: Ruled = { members: [], reasons: new Map(), rule: '' }

function cached<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value, meanwhile?: Value): Value {
  if (!known.has(key)) {
    // So that two which ask about each other come to an end.
    if (meanwhile !== undefined) known.set(key, meanwhile)
    known.set(key, make())
  }
  return known.get(key)!
}

export class Description implements Neighbours {
  readonly classes: readonly RequestClass[]
  readonly declarations: Declarations
  readonly collections: Collection[]
  readonly session: SessionDescription | undefined
  readonly #given: SessionClasses | undefined
  readonly #collectionOf: Map<RequestClass, Collection | string>
  readonly #byKey: Map<string, Collection>
  readonly #alone = new Map<Collection, Reading>()
  readonly #readings = new Map<Collection, Ruled>()
  readonly #described = new Map<RequestClass, Described | string>()
  readonly #reaching = new Map<Resource, Described[]>()
  readonly #fields = new Map<Resource, Fields>()
  readonly #nestings = new Map<Resource, Map<string, Nesting>>()

  constructor(
    classes: readonly RequestClass[],
    declarations: Declarations,
    session: SessionClasses | undefined,
  ) {
    this.classes = classes
    this.declarations = declarations
    this.#collectionOf = collectionsOf(classes, declarations)
    this.collections = [...new Set(this.#collectionOf.values())].filter((one) => typeof one !== 'string')
    this.#byKey = new Map(this.collections.map((one) => [one.key, one]))
    this.#given = session
    if (session) this.session = this.#describeSession(session)
    // First, so that a rule which looks at these from the class that `of` names cannot decide otherwise.
    for (const [definition, { of }] of declarations) if (of) this.of(definition)
  }

  #describeSession(given: SessionClasses): SessionDescription {
    const session = describeSession(given, this.collectionOf(given.me), this.declarations, this)
    const { collection, users: resource, members } = session
    // What was read on the way to the users could not know them yet. Only the users' own reading must stay.
    for (const known of this.#readings.keys()) if (known !== resource.collection) this.#readings.delete(known)
    this.#described.clear()
    const { reasons } = this.alone(collection)
    this.#readings.set(collection, { resource, members, reasons, isCaller: true, rule: 'session' })
    return session
  }

  /** The same group with more rules for one class. Each replaces an earlier one, except that lists and objects add up. */
  with(definition: RequestClass, rules: Declared): Description {
    const old = this.declared(definition)
    const merged = {
      ...old,
      ...rules,
      ...(rules.ignore && { ignore: [...(old.ignore ?? []), ...rules.ignore] }),
      ...(rules.where && { where: { ...old.where, ...rules.where } }),
      ...(rules.links && { links: { ...old.links, ...rules.links } }),
    }
    return new Description(this.classes, new Map([...this.declarations, [definition, merged]]), this.#given)
  }

  declared(definition: RequestClass): Declared {
    return this.declarations.get(definition) ?? {}
  }

  collectionOf(definition: RequestClass): Collection | string {
    return this.#collectionOf.get(definition) ?? 'it is not in this group'
  }

  collectionAt(key: string): Collection | undefined {
    return this.#byKey.get(key)
  }

  alone(collection: Collection): Reading {
    return cached(this.#alone, collection, () => readCollection(collection))
  }

  namesakesOf(collection: Collection): Collection[] {
    return this.collections
      .filter((other) => lastWordOf(other) === lastWordOf(collection) && baseOf(other) === baseOf(collection))
      .toSorted(
        (a, b) => depthOf(a) - depthOf(b) || +hasItemPath(b) - +hasItemPath(a) || a.key.length - b.key.length,
      )
  }

  readingOf(collection: Collection): Ruled {
    const read = () => this.#joined(collection) ?? this.#byRules(collection) ?? this.#founded(collection)
    return cached(this.#readings, collection, read, NO_READING)
  }

  #declaredIn(collection: Collection): [RequestClass, Declared][] {
    return [...this.declarations].filter(
      ([one, told]) => this.collectionOf(one) === collection && insists(told),
    )
  }

  /** `of` takes the other classes on its path along: always if it stands alone, and otherwise where their replies agree. */
  #joined(collection: Collection): Ruled | undefined {
    const readings = this.#declaredIn(collection).map(([, { of, role, change }]) => {
      const resource = of && this.collectionOf(of) !== collection ? this.#targetOf(of)?.resource : undefined
      if (!resource || resource.collection === collection) return undefined
      return (
        actionsOn(collection, resource, this) ??
        ((role ?? change) ? ifAlike(collection, resource, this) : readOnto(collection, resource))
      )
    })
    const reading = readings.findLast((one) => one && one.members.length > 0)
    return reading && { ...reading, rule: 'declared' }
  }

  #byRules(collection: Collection): Ruled | undefined {
    for (const [rule, read] of Object.entries(RULES)) {
      const reading = read(collection, this)
      if (reading) return { ...reading, rule }
    }
    return undefined
  }

  /** A declared class whose path shows no resource has one of its own, which the other classes there may share. */
  #founded(collection: Collection): Ruled {
    const [resource] = this.#declaredIn(collection)
      .filter(([one, told]) => !told.of && !this.#isOfParent(one, collection))
      .map(([one, told]) => foundedBy(one, told, collection))
      .filter((one) => typeof one !== 'string')
    if (!resource) return { ...this.alone(collection), rule: '' }
    const { members, reasons } =
      resource.id.length > 0 ? readCollection(collection, resource) : this.alone(collection)
    return { resource: Object.assign(resource, { members }), members, reasons, rule: 'declared' }
  }

  #parentTarget(collection: Collection): Target | undefined {
    const parent = this.collectionAt(parentKeyOf(collection))
    const { resource, isCaller } = parent ? this.readingOf(parent) : NO_READING
    return resource && { resource, isCaller }
  }

  /** Whether a declared class has the items of the path above its own, as `POST /posts/search` does. */
  #isOfParent(definition: RequestClass, collection: Collection): boolean {
    const target = this.#parentTarget(collection)
    const role = roleOf(definition, this.declared(definition))
    if (
      !target ||
      ((role === 'list' || role === 'create') && depthOf(collection) > depthOf(target.resource.collection))
    )
      return false
    return typeof declaredMember(definition, this.declared(definition), collection, target, this) !== 'string'
  }

  #targetOf(definition: RequestClass): Target | undefined {
    const described = this.stateOf(definition)
    if (typeof described === 'string') return undefined
    const { resource, isCaller, collection, via = collection } = described
    return { resource, isCaller, via: depthOf(via) > depthOf(resource.collection) ? via : undefined }
  }

  /** A class's description, or the reason why it has no state. */
  of(definition: RequestClass): Described | string {
    return cached(
      this.#described,
      definition,
      () => this.#describe(definition),
      'its `of` leads back to itself',
    )
  }

  /** The same, except that a class of the session has its role there. */
  stateOf(definition: RequestClass): Described | string {
    return this.session?.classes.get(definition) ?? this.of(definition)
  }

  #describe(definition: RequestClass): Described | string {
    const collection = this.collectionOf(definition)
    if (typeof collection === 'string') return collection
    const { members, reasons, resource, isCaller, rule } = this.readingOf(collection)
    const member = members.find((one) => one.definition === definition)
    const found = member && { ...member, collection, resource: resource!, isCaller, rule }
    const told = this.declared(definition)
    if (!insists(told) || this.session?.classes.has(definition))
      return found ?? reasons.get(definition) ?? noRole(definition)

    const named = told.of && this.#targetOf(told.of)
    if (told.of && !named) return `the class that \`of\` names has no state: ${this.of(told.of) as string}`
    const role = told.role || (told.change && found?.role !== 'action' ? 'action' : found?.role)
    const isAsTold =
      found && found.role === role && (!named || named.resource === resource) && (!told.at || found.view)
    if (isAsTold)
      return told.role || told.of || told.at !== undefined ? { ...found, rule: 'declared' } : found

    const isAction = roleOf(definition, told) === 'action' && !members.some(({ own }) => own)
    const own = resource && { resource, isCaller }
    const target = named ?? (isAction || !own ? (this.#parentTarget(collection) ?? own) : own)
    if (target) return declaredMember(definition, told, collection, target, this)
    return foundedBy(definition, told, collection) as string
  }

  /** The resource that is kept under a collection's key. */
  resourceAt(key: string): Resource | undefined {
    const collection = this.collectionAt(key)
    const resource = collection && this.readingOf(collection).resource
    return resource?.collection === collection ? resource : undefined
  }

  /** The resource with no parent that a noun names. */
  resourceNamed(noun: string, near: Collection): Resource | undefined {
    const fits = (one: Collection): boolean =>
      depthOf(one) === 0 && baseOf(one) === baseOf(near) && nounsOf(one).slice(0, 4).includes(noun)
    const resources = this.collections.filter(fits).map((one) => this.readingOf(one).resource)
    return resources.find((one) => one && one.id.length > 0 && depthOf(one.collection) === 0)
  }

  /** The resource whose items a nested create seems to name, and not to make: with `userId`, under `/teams/{id}/members`. */
  attachmentIn({ collection, resource, rule }: Described, sentNames: string[]): Resource | undefined {
    const { names } = this.fieldsOf(resource)
    if (depthOf(collection) === 0 || rule === 'declared' || sentNames.some((name) => spellingIn(names, name)))
      return undefined
    const named = sentNames
      .flatMap((name) => nounOfIdField(name) ?? [])
      .map((noun) => this.resourceNamed(noun, collection))
    return named.find(
      (one) => one && !one.fullest.item.isOpen && areAlike(one.fullest.item, resource.fullest.item),
    )
  }

  #describedIn(collections: (Collection | string | undefined)[]): Described[] {
    const wanted = new Set(collections)
    return this.classes
      .filter((one) => wanted.has(this.collectionOf(one)))
      .map((one) => this.of(one))
      .filter((one) => typeof one !== 'string')
  }

  /** The classes through which a resource's records are written or nested: its own, its namesakes', and those declared. */
  classesOf(resource: Resource): Described[] {
    return cached(this.#reaching, resource, () => {
      const declared = [...this.declarations]
        .filter(([, told]) => insists(told))
        .map(([one]) => this.collectionOf(one))
      const collections = [
        resource.collection,
        ...this.namesakesOf(resource.collection),
        this.session?.collection,
        ...declared,
      ]
      return this.#describedIn(collections)
        .filter((one) => one.resource === resource)
        .toSorted((a, b) => collections.indexOf(a.collection) - collections.indexOf(b.collection))
    })
  }

  fieldsOf(resource: Resource): Fields {
    return cached(this.#fields, resource, () => fieldsOf(resource, this))
  }

  /** The nested paths to a resource's records, by their keys. */
  nestingsOf(resource: Resource): Map<string, Nesting> {
    return cached(this.#nestings, resource, () => {
      const classes = this.classesOf(resource)
      const viaOf = ({ collection, via = collection }: Described): Collection => via
      const isNested = (one: Described): boolean => depthOf(viaOf(one)) > depthOf(resource.collection)
      const flatMembers = classes.filter(
        (one) => !isNested(one) && (one.collection === resource.collection || one.rule === 'declared'),
      )
      const collections = new Map(classes.filter(isNested).map((one) => [viaOf(one).key, viaOf(one)]))
      const nestings = [...collections].map(([key, collection]) => {
        const members = classes.filter((one) => viaOf(one).key === key)
        const above = this.collectionAt(parentKeyOf(collection))
        const nesting = nestingOf({
          collection,
          members,
          flatMembers,
          resource,
          parent: above && this.readingOf(above).resource,
          isUsers: resource === this.session?.users,
          isDeclaredOwned: members.some(({ definition }) => this.declared(definition).role === 'delete'),
          fieldsOf: (one) => this.fieldsOf(one),
        })
        return [key, nesting] as const
      })
      return new Map(nestings)
    })
  }

  /** Set where a class has more parents than the resource whose records it reaches. */
  nestingOf({ resource, collection, via = collection }: Described): Nesting | undefined {
    return depthOf(via) > depthOf(resource.collection) ? this.nestingsOf(resource).get(via.key) : undefined
  }

  /** The nested paths directly below an item of a collection. */
  nestingsBelow(parent: Collection): Nesting[] {
    const isBelow = (one: Collection): boolean => one.key.startsWith(`${parent.key}/{}/`)
    const nestings = this.#describedIn(this.collections.filter(isBelow)).flatMap(
      (one) => this.nestingOf(one) ?? [],
    )
    return [...new Set(nestings)].filter(
      ({ collection }) => isBelow(collection) && depthOf(collection) === depthOf(parent) + 1,
    )
  }
}
