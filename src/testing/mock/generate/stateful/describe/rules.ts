// The named rules by which a collection is read. The first that fits decides, and docs/backend.md has a sentence for each.
import type { Shape } from '../../../../shapes/shape.ts'
import { plainName } from '../../names.ts'
import { viewOf } from '../reply/view.ts'
import { hasUpload, membersOfRecord, readCollection } from './collection.ts'
import type { Collection, Member, Reading, Resource, Route } from './description.ts'
import { areAlike, givesBytes, itemIn, replyOf, takesFiles } from './locate.ts'
import {
  baseOf,
  depthOf,
  hasItemPath,
  hasRole,
  isBelowItem,
  lastWordOf,
  nounsOf,
  parentKeyOf,
} from './routes.ts'
import { ANY_LIST } from './words.ts'

/** What a rule may ask about the other collections. */
export interface Neighbours {
  readonly collections: Collection[]
  collectionAt(key: string): Collection | undefined
  readingOf(collection: Collection): Reading
  /** As it reads with no look at any other. */
  alone(collection: Collection): Reading
  /** Those with the same last word, the least nested first. */
  namesakesOf(collection: Collection): Collection[]
}

type Rule = (collection: Collection, around: Neighbours) => Reading | undefined

/** Finding the items of a list such as `/feed` reads the schema of each resource that it could be. */
const MAX_CANDIDATES = 40

export const readOnto = (collection: Collection, resource: Resource): Reading => ({
  ...readCollection(collection, resource),
  resource,
})

/** As `readOnto`, if every reply agrees. */
export function ifAlike(
  collection: Collection,
  resource: Resource | undefined,
  around: Neighbours,
): Reading | undefined {
  if (!resource || resource.id.length === 0) return undefined
  const reading = readOnto(collection, resource)
  const agrees = reading.members.every(({ view }) => !view || areAlike(view.item, resource.fullest.item))
  const losesNone = around.alone(collection).members.length <= reading.members.length
  return reading.members.length > 0 && agrees && losesNone ? reading : undefined
}

/** `/posts/{id}/comments` beside `/comments/{id}`. Two paths that are as deep, and both create, are two things. */
const sameName: Rule = (collection, around) => {
  const namesakes = around.namesakesOf(collection)
  const creates = ({ routes }: Collection): boolean => hasRole(routes, 'create')
  const isAbove = (other: Collection): boolean =>
    collection.key.startsWith(other.key.replace(/[^/]*$/, '')) &&
    (depthOf(other) < depthOf(collection) || !(creates(other) && creates(collection))) &&
    (hasItemPath(other) || (hasRole(other.routes, 'list') && !hasItemPath(collection)) || creates(other))
  // A parent may also attach and detach the items of a list that has no path for one.
  const isListAbove = (other: Collection): boolean =>
    depthOf(other) === 0 && hasRole(other.routes, 'list') && around.alone(collection).members.length === 0
  const earlier = namesakes.slice(0, namesakes.indexOf(collection))
  const above = earlier.find(isAbove) ?? earlier.find(isListAbove)
  const resource = above && around.readingOf(above).resource
  return resource?.collection === above ? ifAlike(collection, resource, around) : undefined
}

/** `/posts/top`, or `/feed` where only one resource has such items. */
const anotherList: Rule = (collection, around) => {
  const { routes, others, key } = collection
  if (routes.length !== 1 || !hasRole(routes, 'list') || others.length > 0) return undefined
  const word = lastWordOf(collection)
  const namesNoKind = !word.endsWith('s') || ANY_LIST.test(word)
  function hasAllItsFields({ members: [list], resource }: Reading): boolean {
    const [own, theirs] = [list!.view!.item.names, resource!.fullest.item.names]
    const namesIt = nounsOf(resource!.collection).includes(plainName(list!.view!.at.at(-1) ?? '-'))
    return (namesNoKind || namesIt) && own.filter((name) => theirs.includes(name)).length >= own.length * 0.8
  }

  const parentKey = parentKeyOf(collection)
  const parent = key.includes('{}/', parentKey.length) ? undefined : around.collectionAt(parentKey)
  const below = parent && ifAlike(collection, around.readingOf(parent).resource, around)
  if (below) return hasAllItsFields(below) ? below : undefined

  const candidates = around.collections.filter(
    (other) => depthOf(other) === 0 && hasItemPath(other) && baseOf(other) === baseOf(collection),
  )
  const reply = replyOf(routes[0]!.definition)
  const mayList = [[], ...reply.names.map((name) => [name])].some((at) => reply.at(at).mayBe('array'))
  if (depthOf(collection) > 0 || !mayList || candidates.length > MAX_CANDIDATES) return undefined
  const resources = new Set(candidates.map((other) => around.readingOf(other).resource))
  const fitting = [...resources]
    .flatMap((one) => ifAlike(collection, one, around) ?? [])
    .filter(hasAllItsFields)
  return fitting.length === 1 ? fitting[0] : undefined
}

/** `/posts`, with `/posts/{id}` below it. */
const ownCollection: Rule = (collection, around) => {
  const reading = around.alone(collection)
  return reading.members.length > 0 ? reading : undefined
}

/** GET with PUT or PATCH on a path with no id. */
const oneRecord: Rule = (collection, around) => {
  const reads = collection.routes.filter(({ role }) => role === 'list')
  const changes = collection.others.filter(({ role }) => role !== 'delete')
  if (reads.length !== 1 || changes.length === 0 || hasItemPath(collection)) return undefined
  const members = membersOfRecord(reads[0]!, changes, nounsOf(collection))
  if (typeof members === 'string' || members.length < 2) return undefined
  const resource = { collection, members, fullest: members[0]!.view!, id: [] }
  return { resource, members, reasons: around.alone(collection).reasons }
}

/** A class below an item's path, as one that does something with that item. */
function onItem(
  route: Route,
  collection: Collection,
  resource: Resource,
  via: Collection | undefined,
): Member {
  const isItem = (item: Shape): boolean =>
    !item.isOpen && item.at(resource.id).facts.length > 0 && areAlike(item, resource.fullest.item)
  const found =
    route.role === 'list'
      ? undefined
      : itemIn(replyOf(route.definition), isItem, nounsOf(resource.collection))
  const view = found && viewOf(route.definition, route.at ?? found, false)
  return {
    ...route,
    role: 'action',
    parents: route.parents.slice(0, -1),
    own: route.parents.at(-1),
    view: typeof view === 'object' ? view : undefined,
    via,
    file: { slot: lastWordOf(collection), isExact: true },
  }
}

/** The classes of a path such as `/posts/{id}/star` whose reply has the post. */
export function actionsOn(
  collection: Collection,
  resource: Resource,
  around: Neighbours,
): Reading | undefined {
  if (resource.id.length === 0 || hasItemPath(collection) || depthOf(collection) === 0) return undefined
  const via = around.collectionAt(parentKeyOf(collection))
  const members = [...collection.routes, ...collection.others]
    .map((route) => onItem(route, collection, resource, via))
    .filter(({ view }) => view)
  const isNestedCreate =
    lastWordOf(collection) === lastWordOf(resource.collection) || hasRole(collection.routes, 'list')
  return members.length > 0 && !isNestedCreate
    ? { resource, members, reasons: around.alone(collection).reasons }
    : undefined
}

function parentOf(collection: Collection, around: Neighbours): [Collection, Reading] | [] {
  const parent = around.collectionAt(parentKeyOf(collection))
  return parent ? [parent, around.readingOf(parent)] : []
}

const action: Rule = (collection, around) => {
  const [, above] = isBelowItem(collection) ? parentOf(collection, around) : []
  return above?.resource && actionsOn(collection, above.resource, around)
}

/** `GET /users/{id}/avatar` gives bytes, and they are uploaded there or with the user. */
const fileOfItem: Rule = (collection, around) => {
  const download = collection.routes.find(({ definition }) => givesBytes(definition))
  const [via, above] = download && !hasItemPath(collection) ? parentOf(collection, around) : []
  const resource = above?.resource
  if (!resource || !(above.isCaller || (isBelowItem(collection) && resource.id.length > 0))) return undefined
  const uploads = [...collection.routes, ...collection.others].filter(({ definition }) =>
    takesFiles(definition),
  )
  if (uploads.length === 0 && !hasUpload(resource) && !hasUpload(above)) return undefined
  const file = { slot: lastWordOf(collection), isExact: uploads.length > 0 }
  const [bytes, ...actions] = [download!, ...uploads].map((route) => onItem(route, collection, resource, via))
  const members = [{ ...bytes!, role: 'download' as const, file }, ...actions]
  return { resource, members, reasons: around.alone(collection).reasons, isCaller: above.isCaller }
}

/** A collection whose replies show no item, such as a lone `DELETE /comments/{id}`, takes it from a nested namesake. */
const itemPathAlone: Rule = (collection, around) => {
  const { resource: own, reasons } = around.alone(collection)
  if (own || !hasItemPath(collection)) return undefined
  const nested = around.namesakesOf(collection).filter((other) => depthOf(other) > depthOf(collection))
  const [lender] = nested.flatMap((other) => around.alone(other).resource ?? [])
  const { resource, members = [] } = lender ? readCollection(collection, lender) : {}
  if (members.length === 0) return undefined
  // A download alone changes nothing, so the records stay with their parents.
  const onlyDownloads = members.every(({ role }) => role === 'download')
  return {
    resource: onlyDownloads ? (around.readingOf(lender!.collection).resource ?? lender) : resource,
    members,
    reasons,
  }
}

export const RULES: Record<string, Rule> = {
  'same name': sameName,
  'another list': anotherList,
  collection: ownCollection,
  'one record': oneRecord,
  'file of an item': fileOfItem,
  action,
  'item path alone': itemPathAlone,
}
