// How a nested path says which records are a parent's, and whether they are that parent's alone.
import { plainName } from '../../names.ts'
import type { Collection, Fields, Member, Nesting, Resource } from './description.ts'
import { depthOf, hasRole, namesIn } from './routes.ts'
import { ANY_PLACEHOLDER } from './words.ts'

/** The fields that hold a placeholder of a nested path, each with that placeholder's index. */
export function fieldsOfParents(
  { path, routes }: Collection,
  { id }: Resource,
  names: string[],
): Map<string, number> {
  const placeholders = [namesIn(path), ...routes.map(({ parents }) => parents)].flatMap((parents) =>
    parents.map((name, index) => [plainName(name), index] as const),
  )
  // In `/posts/{id}/comments`, that is the comment's `postId`.
  const owners = [...path.matchAll(/([^/]*?)s?\/{[^{}]+}/g)].map(
    ([, noun], index) => [`${plainName(noun!)}id`, index] as const,
  )
  const byName = new Map([...owners, ...placeholders.filter(([name]) => !ANY_PLACEHOLDER.test(name))])
  const linked = names.filter((name) => name !== id[0] && byName.has(plainName(name)))
  return new Map(linked.map((name) => [name, byName.get(plainName(name))!]))
}

interface NestingSources {
  collection: Collection
  /** The classes that reach the resource through it. */
  members: Member[]
  /** Those that reach it with no parent. */
  flatMembers: Member[]
  resource: Resource
  parent: Resource | undefined
  isUsers: boolean
  /** A class of it has been declared to delete. */
  isDeclaredOwned: boolean
  fieldsOf(resource: Resource): Fields
}

/**
 * A record goes with its parent if it has no life apart from it, or if it names that one parent and cannot do without.
 * People never do, nor records that a list links.
 */
function isOwned({ link, parentLink, fields }: Omit<Nesting, 'isOwned'>, sources: NestingSources): boolean {
  const { members, flatMembers, resource, isUsers, fieldsOf } = sources
  if (link?.onDelete) return link.onDelete === 'cascade'
  if (link?.isList || parentLink || hasRole(members, 'attach')) return false
  const createsFlat = hasRole(flatMembers, 'create')
  if (!createsFlat && !hasRole(flatMembers, 'list') && !isUsers) return true
  const { isPeople, shapes, fullViews } = fieldsOf(resource)
  const name = (link?.idField ?? link?.objectField)?.name ?? [...fields.keys()].at(-1)
  if (isPeople || name === undefined) return false
  const mayBeNull = shapes.get(name)!.mayBe('null')
  if (!mayBeNull && fullViews[0]!.item.requires(name)) return true
  return hasRole(members, 'create') && !(mayBeNull && createsFlat)
}

export function nestingOf(sources: NestingSources): Nesting {
  const { collection, members, flatMembers, resource, fieldsOf } = sources
  const isFlat = sources.parent && sources.parent.id.length > 0 && depthOf(sources.parent.collection) === 0
  const parent = isFlat ? sources.parent : undefined
  const { links, names } = fieldsOf(resource)
  const link = parent && links.find(({ target }) => target === parent)
  const fields = fieldsOfParents(collection, resource, names)
  // Where no flat path lists the records, each parent has generated ones of its own, which its links do not know.
  const asksParent = parent && !link && fields.size === 0 && hasRole(flatMembers, 'list')
  const lists = asksParent
    ? fieldsOf(parent).links.filter((one) => one.isList && one.target === resource && !one.isCopy)
    : []
  const parentLink =
    lists.find(({ noun }) => plainName(collection.path.split('/').at(-1)!).startsWith(noun.slice(0, -1))) ??
    lists[0]
  const nesting = {
    collection,
    resource,
    parent,
    link,
    fields,
    parentLink,
    hasParents: !!sources.parent,
    hasList: hasRole(members, 'list'),
  }
  return { ...nesting, isOwned: sources.isDeclaredOwned || isOwned(nesting, sources) }
}
