// The last step of recognition: which routes lead to the same items. A family is read only when something first needs it.
import type { RequestClass } from '../../../../core/request/contract.ts'
import { identityOf } from '../../../../core/request/identity.ts'
import type { Path } from '../overlay.ts'
import { ENVELOPES, inputOf, itemIn, nounsOf, recognise, replyOf } from './recognise.ts'
import type { Member, Recognised, Resource } from './recognise.ts'
import { depthOf, familiesOf, noRole, parentKeyOf } from './routes.ts'
import type { Family, Route } from './routes.ts'
import { plainName } from '../names.ts'
import type { Shape } from '../../../shapes/shape.ts'
import { viewOf } from './view.ts'

/** A family's classes, and the resource whose records they reach. That may be another family's. */
export interface Placed extends Recognised {
  family: Family
  home?: Resource | undefined
  members: Member[]
  /** Its item is the user who is signed in. */
  isCaller?: true
}

/** Lists whose name is in the plural, and still says nothing of what is in them. */
const ANY_LIST = /^(favou?rites|bookmarks|results|recommendations|suggestions|drafts|matches)$/
/** Finding the items of a list such as `/feed` reads the schema of each resource that it could be. */
const MAX_CANDIDATES = 40

const hasRole = ({ routes }: Family, wanted: string): boolean => routes.some(({ role }) => role === wanted)
const hasItemPath = ({ routes }: Family): boolean => routes.some(({ own }) => own)
const lastWordOf = ({ path }: Family): string => plainName(path.split('/').at(-1)!)
const baseOf = ({ key }: Family): string => key.slice(0, key.indexOf(' '))

/** Whether two schemas describe one thing, the one perhaps with fewer fields. */
export function areAlike(a: Shape, b: Shape): boolean {
  const common = a.names.filter((name) => b.names.includes(name)).length
  return a.isOpen || b.isOpen || (common >= 2 && common > Math.min(a.names.length, b.names.length) / 2)
}

/** Where a reply has its one record: at the top, or in an envelope. */
function recordIn(reply: Shape, nouns: string[]): Path {
  const holders = reply.names.filter((name) => reply.at([name]).names.length > 0)
  const named = holders.find((name) => ENVELOPES.test(plainName(name)) || nouns.includes(plainName(name)))
  const isEnvelope = named !== undefined && !reply.names.includes('id') && reply.names.length <= 4
  return isEnvelope ? [named, ...recordIn(reply.at([named]), nouns)] : []
}

export class Placing {
  readonly #ofClass: Map<RequestClass, Family | string>
  readonly #byKey: Map<string, Family>
  readonly #placed = new Map<Family, Placed>()
  readonly #joined = new Set<Family>()

  constructor(classes: readonly RequestClass[]) {
    this.#ofClass = familiesOf(classes)
    this.#byKey = new Map(
      [...this.#ofClass.values()].flatMap((one) => (typeof one === 'string' ? [] : [[one.key, one]])),
    )
  }

  get families(): Family[] {
    return [...this.#byKey.values()]
  }

  familyAt(key: string): Family | undefined {
    return this.#byKey.get(key)
  }

  familyOf(definition: RequestClass): Family | string {
    return this.#ofClass.get(definition) ?? 'it is not in this group'
  }

  /** A class's place, or the reason why it has none. */
  find(definition: RequestClass): (Placed & { home: Resource; member: Member }) | string {
    const family = this.familyOf(definition)
    if (typeof family === 'string') return family
    const placed = this.place(family)
    const member = placed.members.find((one) => one.definition === definition)
    return member
      ? { ...placed, home: placed.home!, member }
      : (placed.reasons.get(definition) ?? noRole(definition))
  }

  place(family: Family): Placed {
    if (!this.#placed.has(family)) {
      // So that two families which ask about each other come to an end.
      this.#placed.set(family, { family, members: [], reasons: new Map() })
      this.#placed.set(family, this.#workOut(family))
    }
    return this.#placed.get(family)!
  }

  /** For what a user has said, and recognition could not. */
  set(placed: Placed): void {
    this.#placed.set(placed.family, placed)
    this.#joined.add(placed.family)
  }

  join(definition: RequestClass, home: Resource): void {
    const family = this.familyOf(definition)
    if (family === home.family) return
    const placed =
      typeof family === 'string' ? undefined : (this.#action(family, home) ?? this.#onto(family, home))
    if (placed?.members.some((member) => member.definition === definition)) return this.set(placed)
    const reason =
      placed?.reasons.get(definition) ?? (typeof family === 'string' ? family : noRole(definition))
    throw new TypeError(
      `configure: ${identityOf(definition)} cannot have the items of ${home.family.path}, because ${reason}`,
    )
  }

  /** The other families through which a resource's records are written or nested. */
  windowsOn(home: Resource): Placed[] {
    const candidates = new Set([...this.#namesakesOf(home.family), ...this.#joined])
    return [...candidates]
      .map((family) => this.place(family))
      .filter((one) => one.home === home && one.family !== home.family)
  }

  /** The resource with no parent that a noun names. */
  resourceNamed(noun: string, near: Family): Resource | undefined {
    const fits = (family: Family): boolean =>
      depthOf(family) === 0 && baseOf(family) === baseOf(near) && nounsOf(family).slice(0, 4).includes(noun)
    const homes = this.families.filter(fits).map((family) => this.place(family).home)
    return homes.find((home) => home && home.id.length > 0 && depthOf(home.family) === 0)
  }

  /** Those with the same last word, the least nested first. */
  #namesakesOf(family: Family): Family[] {
    return this.families
      .filter((other) => lastWordOf(other) === lastWordOf(family) && baseOf(other) === baseOf(family))
      .toSorted(
        (a, b) => depthOf(a) - depthOf(b) || +hasItemPath(b) - +hasItemPath(a) || a.key.length - b.key.length,
      )
  }

  #workOut(family: Family): Placed {
    const shared = this.#asNamesake(family) ?? this.#asAnotherList(family)
    if (shared) return shared
    const own = recognise(family)
    const isCollection = own.resource && own.resource.members.length > 0
    const parent = () => this.#byKey.get(parentKeyOf(family))
    const above = !isCollection && /{}\/[^/]+$/.test(family.key) && parent() && this.place(parent()!).home
    const other = isCollection
      ? undefined
      : (this.#oneRecord(family) ?? (above ? this.#action(family, above) : undefined))
    const resource = own.resource ?? (other ? undefined : this.#borrowed(family))
    return other ?? { family, home: resource, members: resource?.members ?? [], reasons: own.reasons }
  }

  #onto(family: Family, home: Resource): Placed {
    const { resource, reasons } = recognise(family, home)
    return { family, home, members: resource?.members ?? [], reasons }
  }

  /** As `#onto`, if every reply agrees. */
  #ifAlike(family: Family, home: Resource | undefined): Placed | undefined {
    if (!home || home.id.length === 0) return undefined
    const placed = this.#onto(family, home)
    const agrees = placed.members.every(({ view }) => !view || areAlike(view.item, home.main.item))
    const losesNone = (recognise(family).resource?.members.length ?? 0) <= placed.members.length
    return placed.members.length > 0 && agrees && losesNone ? placed : undefined
  }

  /** `/posts/{id}/comments` beside `/comments/{id}`. Two paths that are as deep, and both create, are two things. */
  #asNamesake(family: Family): Placed | undefined {
    const namesakes = this.#namesakesOf(family)
    const isAbove = (other: Family): boolean =>
      family.key.startsWith(other.key.replace(/[^/]*$/, '')) &&
      (depthOf(other) < depthOf(family) || !(hasRole(other, 'create') && hasRole(family, 'create'))) &&
      (hasItemPath(other) || (hasRole(other, 'list') && !hasItemPath(family)) || hasRole(other, 'create'))
    const above = namesakes.slice(0, namesakes.indexOf(family)).find(isAbove)
    const home = above && this.place(above).home
    return home?.family === above ? this.#ifAlike(family, home) : undefined
  }

  /** A family whose replies show no item, such as a lone `DELETE /comments/{id}`, takes it from a nested namesake. */
  #borrowed(family: Family): Resource | undefined {
    if (!hasItemPath(family)) return undefined
    const nested = this.#namesakesOf(family).filter((other) => depthOf(other) > depthOf(family))
    const [lender] = nested.flatMap((other) => recognise(other).resource ?? [])
    const resource = lender && recognise(family, lender).resource
    return resource?.members.length ? resource : undefined
  }

  /** `/posts/top`, or `/feed` where only one resource has such items. */
  #asAnotherList(family: Family): Placed | undefined {
    if (family.routes.length !== 1 || !hasRole(family, 'list') || family.others.length > 0) return undefined
    const parent = family.key.includes('{}/', parentKeyOf(family).length)
      ? undefined
      : this.#byKey.get(parentKeyOf(family))
    const below = parent && this.#ifAlike(family, this.place(parent).home)
    const word = lastWordOf(family)
    const namesNoKind = !word.endsWith('s') || ANY_LIST.test(word)
    const hasAllItsFields = ({ members: [list], home }: Placed): boolean => {
      const [own, theirs] = [list!.view!.item.names, home!.main.item.names]
      const namesIt = nounsOf(home!.family).includes(plainName(list!.view!.at.at(-1) ?? '-'))
      return (
        (namesNoKind || namesIt) && own.filter((name) => theirs.includes(name)).length >= own.length * 0.8
      )
    }
    if (below) return hasAllItsFields(below) ? below : undefined
    const candidates = this.families.filter(
      (other) => depthOf(other) === 0 && hasItemPath(other) && baseOf(other) === baseOf(family),
    )
    const mayList = [[], ...replyOf(family.routes[0]!).names.map((name) => [name])].some((at) =>
      replyOf(family.routes[0]!).at(at).mayBe('array'),
    )
    if (depthOf(family) > 0 || !mayList || candidates.length > MAX_CANDIDATES) return undefined
    const homes = new Set(candidates.map((other) => this.place(other).home))
    const fitting = [...homes].flatMap((home) => this.#ifAlike(family, home) ?? []).filter(hasAllItsFields)
    return fitting.length === 1 ? fitting[0] : undefined
  }

  /** `POST /posts/{id}/star`, where the reply has the post. */
  #action(family: Family, home: Resource): Placed | undefined {
    if (home.id.length === 0 || hasItemPath(family) || depthOf(family) === 0) return undefined
    const isItem = (item: Shape): boolean =>
      !item.isOpen && item.at(home.id).facts.length > 0 && areAlike(item, home.main.item)
    const members = [...family.routes, ...family.others].flatMap((route): Member[] => {
      const at = route.role === 'list' ? undefined : itemIn(replyOf(route), isItem, nounsOf(home.family))
      const view = at && viewOf(route.definition, at, false)
      return typeof view === 'object'
        ? [{ ...route, role: 'action', parents: route.parents.slice(0, -1), own: route.parents.at(-1), view }]
        : []
    })
    const isNestedCreate = lastWordOf(family) === lastWordOf(home.family) || hasRole(family, 'list')
    return members.length > 0 && !isNestedCreate
      ? { family, home, members, reasons: recognise(family).reasons }
      : undefined
  }

  /** GET with PUT or PATCH on a path with no id. */
  #oneRecord(family: Family): Placed | undefined {
    const reads = family.routes.filter(({ role }) => role === 'list')
    const changes = family.others.filter(({ role }) => role !== 'delete')
    if (reads.length !== 1 || changes.length === 0 || hasItemPath(family)) return undefined
    const members = membersOfRecord(reads[0]!, changes, nounsOf(family))
    if (typeof members === 'string' || members.length < 2) return undefined
    const home = { family, members, main: members[0]!.view!, id: [] }
    return { family, home, members, reasons: recognise(family).reasons }
  }
}

/** The classes of a path that has one record. The first is the read. */
export function membersOfRecord(read: Route, changes: Route[], nouns: string[]): Member[] | string {
  const viewIn = (route: Route) => viewOf(route.definition, recordIn(replyOf(route), nouns), false)
  const main = viewIn(read)
  if (typeof main === 'string') return main
  if (main.item.names.length === 0 && !main.item.isOpen) return 'its reply is not an object'
  const members = changes.flatMap((route): Member[] => {
    const view = viewIn(route)
    const showsIt =
      typeof view === 'object' &&
      (main.item.isOpen || view.item.names.some((name) => main.item.names.includes(name)))
    const input = inputOf(route.definition, main.item)
    return input ? [{ ...route, input, view: showsIt ? view : undefined }] : []
  })
  return [{ ...read, role: 'read', view: main }, ...members]
}
