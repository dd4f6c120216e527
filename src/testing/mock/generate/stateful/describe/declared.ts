// Describes a class from what `configure` has said of it, where no rule has given it that role on that resource.
import type { RequestClass } from '../../../../../core/request/contract.ts'
import { shapeOf } from '../../../../shapes/shape.ts'
import type { Shape } from '../../../../shapes/shape.ts'
import { plainName } from '../../names.ts'
import { viewOf } from '../reply/view.ts'
import type { ClassRole } from '../types.ts'
import { viewIn, viewsOfAttachment } from './collection.ts'
import type { Collection, Declared, Described, Member, Resource } from './description.ts'
import { bodyOf, idIn, idsInBody, inputOf, locate, namesItems, newIdIn, recordIn, replyOf } from './locate.ts'
import { barePathOf, depthOf, keyOf, lastWordOf, namesIn, nounsOf, pathAt, routeOf } from './routes.ts'
import type { Neighbours } from './rules.ts'
import { ENDS_AS_ID, LABEL, says, singularsOf } from './words.ts'

const ON_COLLECTIONS: ClassRole[] = ['list', 'create', 'clear']

/** The role that a declaration gives or implies, or else that of the class's method. */
export function roleOf(definition: RequestClass, { role, change }: Declared): ClassRole | undefined {
  const route = routeOf(definition)
  return role || (change && 'action') || route.role || route.onRecord
}

/** The user has said that these are items, so any field that may name one will do. */
function anyIdIn(item: Shape, placeholder: string | undefined, nouns: string[]) {
  const scalars = item.names.filter((name) => item.at([name]).mayBe('string', 'integer', 'number'))
  const name = scalars.find((one) => says(ENDS_AS_ID, one)) ?? scalars.find((one) => says(LABEL, one))
  return idIn(item, placeholder, nouns) ?? idIn(item, undefined, nouns) ?? (name ? [name] : undefined)
}

/** A resource for a declared class whose collection has none. Otherwise the reason why it cannot found one. */
export function foundedBy(
  definition: RequestClass,
  declared: Declared,
  collection: Collection,
): Resource | string {
  const role = roleOf(definition, declared)
  const { own } = routeOf(definition)
  if (role !== 'list' && role !== 'create' && role !== 'read')
    return 'its path shows no resource; name a class of one with `of`'
  const [reply, declaredAt] = [replyOf(definition), pathAt(declared.at)]
  const nouns = [...nounsOf(collection), ...singularsOf(plainName(declaredAt?.at(-1) ?? ''))]
  const isOneRecord = role === 'read' && !own
  const at = isOneRecord
    ? (declaredAt ?? recordIn(reply, nouns))
    : locate(reply, role === 'list', (item) => anyIdIn(item, own, nouns), nouns, declaredAt)
  if (!at) {
    const what = role === 'list' ? 'list of items' : 'item'
    return declaredAt
      ? `its reply has no ${what} with an id at "${declared.at}"`
      : `its reply shows no ${what} with an id; say where with \`at\`, or name its resource with \`of\``
  }
  const fullest = viewOf(definition, at, role === 'list')
  if (typeof fullest === 'string') return fullest
  return { collection, members: [], fullest, id: isOneRecord ? [] : anyIdIn(fullest.item, own, nouns)! }
}

/** What a declared class works on. `via` is the nested collection of the class that `of` names, if it has one. */
export interface Target {
  resource: Resource
  isCaller?: boolean | undefined
  via?: Collection | undefined
}

type Address = Pick<Described, 'parents' | 'own' | 'via' | 'idsIn' | 'by' | 'isCaller'>

/** Where a call names its items, if its path does not. */
function idsOutsidePath(definition: RequestClass, resource: Resource, nouns: string[]): Member['idsIn'] {
  const inTemplate = [...new URLSearchParams(definition.path.split('?')[1]).keys()]
  const key = [...shapeOf(definition.query).names, ...inTemplate].find((name) =>
    namesItems(name, resource, nouns),
  )
  if (key !== undefined) return { place: 'query', at: [key] }
  const at = idsInBody(definition, resource, nouns)
  return at && { place: 'body', at }
}

/** How a call of this role finds its parents and its item. */
function addressOf(definition: RequestClass, role: ClassRole, target: Target, around: Neighbours): Address {
  const { resource } = target
  const path = barePathOf(definition)
  const names = namesIn(path)
  const collectionAt = (at: string): Collection =>
    around.collectionAt(keyOf(definition, at)) ?? {
      key: keyOf(definition, at),
      path: at,
      routes: [],
      others: [],
    }
  const nouns = nounsOf(collectionAt(routeOf(definition).path))
  const idsIn = role === 'list' || role === 'create' ? undefined : idsOutsidePath(definition, resource, nouns)

  const joins = role === 'attach' || role === 'detach'
  const parentCount = joins
    ? depthOf(target.via ?? resource.collection) + (target.via ? 0 : 1)
    : depthOf(resource.collection)
  const namesItem =
    !ON_COLLECTIONS.includes(role) &&
    resource.id.length > 0 &&
    names.length > (joins || idsIn ? parentCount : 0)
  if (!namesItem) {
    const via = target.via && depthOf(target.via) === names.length ? target.via : collectionAt(path)
    return { parents: names, own: undefined, via, idsIn, isCaller: target.isCaller && !idsIn }
  }
  const own = names.at(-1)!
  const via = collectionAt(path.slice(0, path.lastIndexOf('/', path.lastIndexOf(`{${own}}`))))
  const named = says(ENDS_AS_ID, own) ? undefined : idIn(resource.fullest.item, own, [])
  // Only a parent that has a list of its own narrows the search for an item.
  const isNested = joins || around.readingOf(via).resource === resource
  const by = named && `${named}` !== `${resource.id}` ? named : undefined
  return {
    parents: names.slice(0, -1),
    own,
    by,
    via: joins && target.via ? target.via : isNested ? via : resource.collection,
  }
}

function problemOf(member: Member & Address, resource: Resource, told: Declared): string | undefined {
  const { at, sent } = told
  const { role, view, parents, own, idsIn, isCaller } = member
  const { path } = resource.collection
  if (!view && (at !== undefined || role === 'list' || role === 'read')) {
    const what = role === 'list' ? 'list of the items' : 'item'
    return `its reply has no ${what} of ${path}${at === undefined ? '; say where with `at`' : ` at "${at}"`}`
  }
  if (resource.id.length === 0 && !['read', 'replace', 'patch', 'action', 'download'].includes(role))
    return `${path} has one record, and no list`
  const isGuess = !told.role && !sent && !told.change && member.definition.method === 'POST'
  if (isGuess && !view && !member.definition.body)
    return "neither its body nor its reply has the item's fields"
  const depth = depthOf(resource.collection)
  if ((role === 'attach' || role === 'detach') && parents.length <= depth)
    return `its path names no parent to ${role === 'attach' ? 'attach to' : 'detach from'}`
  if (role === 'create' && parents.length < depth) return `its path lacks the parents of ${path}`
  const needsId = !ON_COLLECTIONS.includes(role) && resource.id.length > 0 && !isCaller
  return needsId && !own && !idsIn && !sent && !holdsItems(member, resource)
    ? `neither its path, its query nor its body has the ${resource.id.join('.')} of an item; give it with \`sent\``
    : undefined
}

function holdsItems({ definition, input }: Member, { id }: Resource): boolean {
  const shape = input?.shape ?? bodyOf(definition)
  return [shape, shape.item].some((one) => one.isOpen || one.at(id).facts.length > 0)
}

/** The class as a member of its target, or the reason why that cannot work. */
export function declaredMember(
  definition: RequestClass,
  declared: Declared,
  collection: Collection,
  target: Target,
  around: Neighbours,
): Described | string {
  const { resource } = target
  const role = roleOf(definition, declared)
  if (!role) return `${definition.method} implies no role; give it one`
  const address = addressOf(definition, role, target, around)
  const nouns = [...nounsOf(collection), ...nounsOf(resource.collection)]
  const route = { definition, role, ...address, at: pathAt(declared.at) }
  const { item } = resource.fullest
  const shown = role === 'download' || role === 'clear' ? undefined : viewIn(route, { ...resource, nouns })
  if (typeof shown === 'string' && (role === 'list' || role === 'read')) return shown
  // With no id to look for, any reply would pass for the record.
  const showsIt =
    typeof shown === 'object' &&
    (shown.item.isOpen || shown.item.names.some((name) => item.isOpen || item.names.includes(name)))
  const view = showsIt ? shown : undefined
  const member = {
    ...route,
    view,
    ...((role === 'attach' || role === 'detach') && viewsOfAttachment(view, resource.fullest)),
    input: inputOf(definition, item, nouns),
    idAt: role === 'create' && !view ? newIdIn(replyOf(definition), item, undefined, nouns) : undefined,
    file: { slot: lastWordOf(collection), isExact: false },
  }
  return problemOf(member, resource, declared) ?? { ...member, collection, resource, rule: 'declared' }
}
