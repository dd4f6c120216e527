// Whether the schemas of a collection's classes agree on an item, and what each class then does with it.
import type { RequestClass } from '../../../../../core/request/contract.ts'
import type { Shape } from '../../../../shapes/shape.ts'
import { plainName } from '../../names.ts'
import type { Path } from '../../overlay.ts'
import { viewOf } from '../reply/view.ts'
import type { View } from '../reply/view.ts'
import type { Collection, Member, Reading, Resource, Route } from './description.ts'
import {
  areAlike,
  bodyOf,
  givesBytes,
  idIn,
  idsInBody,
  inputOf,
  isOnlyList,
  isPagedAlone,
  locate,
  newIdIn,
  recordIn,
  replyOf,
  takesFiles,
} from './locate.ts'
import { depthOf, hasRole, nounsOf } from './routes.ts'
import { LIST, nounOfIdField, spellingIn } from './words.ts'

const FULLEST_FIRST = ['read', 'create', 'replace', 'patch', 'list']

/** What is known of the items while their classes are read. */
interface Items extends Pick<Resource, 'fullest' | 'id'> {
  nouns: string[]
  placeholder: string | undefined
}

const locateIn = (route: Route, hasId: (item: Shape) => unknown, nouns: string[]): Path | undefined =>
  locate(replyOf(route.definition), route.role === 'list', hasId, nouns, route.at)

/** Where a class's reply shows the items, or the reason why it cannot. `undefined` if it has none. */
export function viewIn(
  route: Route,
  { fullest, id, nouns }: Omit<Items, 'placeholder'>,
): View | string | undefined {
  const sharesFields = (item: Shape): boolean =>
    item.names.filter((name) => fullest.item.names.includes(name)).length > item.names.length / 2
  const mustShow = route.role === 'read' || route.role === 'list' || !!route.at
  const at =
    locateIn(route, (item) => item.at(id).facts.length > 0 || item.isOpen, nouns) ??
    (mustShow ? locateIn(route, sharesFields, nouns) : undefined)
  return at && viewOf(route.definition, at, route.role === 'list')
}

/** Of two classes with one role neither has it, except that a POST gives way. */
function hasRival(route: Route, { routes }: Collection): boolean {
  const isPost = ({ definition }: Route): boolean => definition.method === 'POST'
  return routes.some(
    (other) => other !== route && other.role === route.role && (isPost(route) || !isPost(other)),
  )
}

/** The route with the fullest item, and its view, or the reason why there is none. */
function fullestOf(
  routes: Route[],
  placeholder: string | undefined,
  nouns: string[],
): [Route, View] | string {
  if (!placeholder && !hasRole(routes, 'list')) return "it has no list and no item's path beside it"
  const hasId = (item: Shape) => idIn(item, placeholder, nouns)
  const shown = FULLEST_FIRST.flatMap((role) => routes.filter((route) => route.role === role))
  const route = shown.find((one) => locateIn(one, hasId, nouns))
  if (!route)
    return `no reply has an item with a field that ${placeholder ? `{${placeholder}} stands for` : 'is its id'}`
  const view = viewOf(route.definition, locateIn(route, hasId, nouns)!, route.role === 'list')
  if (typeof view === 'string') return view
  const key = view.at.at(-1)
  const isInDoubt = routes.length === 1 && view.isList && key !== undefined && !route.at
  return isInDoubt && !LIST.test(key) && !nouns.includes(plainName(key)) && !isPagedAlone(view.body, view.at)
    ? 'its reply has a list, but nothing shows that it is a collection'
    : [route, view]
}

function writerOf(
  route: Route,
  view: View | undefined,
  { fullest, nouns, placeholder }: Items,
): Member | string {
  const { role, definition } = route
  if (isOnlyList(bodyOf(definition))) return 'its body is a list'
  const input = inputOf(definition, fullest.item, nouns)
  const givesId = role === 'create' && placeholder && !view
  const idAt = givesId ? newIdIn(replyOf(definition), fullest.item, placeholder, nouns) : undefined
  // With a body, a bare number may as well be a count.
  const surelyGivesId = idAt && (idAt.length > 0 || !definition.body)
  const isAction =
    definition.method === 'POST' &&
    !surelyGivesId &&
    (!view || (view.at.at(-1) === '0' && fullest.at.at(-1) !== '0')) &&
    !input.shape.names.some((name) => spellingIn(fullest.item.names, name))
  return isAction ? "neither its body nor its reply has the item's fields" : { ...route, view, input, idAt }
}

function memberOf(route: Route, view: View | string | undefined, items: Items): Member | string {
  if (typeof view === 'string') return view
  if (route.role === 'delete') return { ...route, view }
  if (route.role !== 'list' && route.role !== 'read') return writerOf(route, view, items)
  return view
    ? { ...route, view }
    : `its reply has no ${route.role === 'list' ? 'one list of items' : 'item'}`
}

/** Under a parent, a write that only names stored items adds them to it, or takes them from it. */
function asAttachment(route: Route, known: Resource, nouns: string[]): Member | undefined {
  const { definition, own } = route
  const { method, body } = definition
  if (own) return /PUT|POST/.test(method) && !body ? { ...route, role: 'attach' } : undefined
  const at = method === 'GET' ? undefined : idsInBody(definition, known, nouns)
  if (!at) return undefined
  // Beside other fields, only a name such as `userId` surely means a stored item.
  const isField = (name: string): boolean => !!spellingIn(known.fullest.item.names, name)
  const { names } = bodyOf(definition)
  if (names.length > 1 && (isField(at[0]!) || !nounOfIdField(at[0]!))) return undefined
  // An id that is a name, sent alone, is all that a new item needs.
  if (at.length > 0 && isField(at[0]!) && plainName(at[0]!) !== 'id') return undefined
  return { ...route, role: method === 'DELETE' ? 'detach' : 'attach', idsIn: { place: 'body', at } }
}

/** A reply that is unlike the item is taken to be its parent. */
export function viewsOfAttachment(
  view: View | string | undefined,
  fullest: View,
): Pick<Member, 'view' | 'parentView'> {
  if (typeof view !== 'object') return { view: undefined }
  return areAlike(view.item, fullest.item) ? { view } : { view: undefined, parentView: view }
}

export const hasUpload = ({ members }: Pick<Resource, 'members'>): boolean =>
  members.some(({ definition }) => takesFiles(definition))

/** With `known`, the collection is read as more routes to that resource's items. */
export function readCollection(collection: Collection, known?: Resource): Reading {
  const nouns = [...nounsOf(collection), ...(known ? nounsOf(known.collection) : [])]
  const placeholder = collection.routes.find(({ own }) => own)?.own
  const reasons = new Map<RequestClass, string>()
  const leave = ({ definition }: Route, reason: string): [] => (reasons.set(definition, reason), [])
  const routes = collection.routes.flatMap((route) =>
    hasRival(route, collection) ? leave(route, `another class has the role "${route.role}"`) : [route],
  )
  const leaveAll = (reason: string): Reading => ({
    members: routes.flatMap((route) => leave(route, reason)),
    reasons,
  })

  const found = known ? ([undefined, known.fullest] as const) : fullestOf(routes, placeholder, nouns)
  if (typeof found === 'string') return leaveAll(found)
  const [fullestRoute, fullest] = found
  const id = known && !placeholder ? known.id : idIn(fullest.item, placeholder, nouns)!
  if (known && `${id}` !== `${known.id}`)
    return leaveAll(`{${placeholder}} does not stand for the id of ${known.collection.path}`)

  const items = { fullest, id, nouns, placeholder }
  const isNested = known && depthOf(collection) > depthOf(known.collection)
  const hasFiles = hasUpload({ members: [...routes, ...(known?.members ?? [])] })
  const members = [...routes, ...(isNested ? collection.others : [])].flatMap((route): Member[] => {
    if (route.own && hasFiles && givesBytes(route.definition)) return [{ ...route, role: 'download' }]
    const view = route === fullestRoute ? fullest : viewIn(route, items)
    const attachment = isNested ? asAttachment(route, known, nouns) : undefined
    if (attachment) return [{ ...attachment, ...viewsOfAttachment(view, fullest) }]
    if (!routes.includes(route)) return []
    const member = memberOf(route, view, items)
    return typeof member === 'string' ? leave(route, member) : [member]
  })
  return { resource: { collection, members, fullest, id }, members, reasons }
}

/** The classes of a path that has one record. The first is the read. */
export function membersOfRecord(read: Route, changes: Route[], nouns: string[]): Member[] | string {
  const viewFor = ({ definition, at }: Route) =>
    viewOf(definition, at ?? recordIn(replyOf(definition), nouns), false)
  const fullest = viewFor(read)
  if (typeof fullest === 'string') return fullest
  const { item } = fullest
  if (item.names.length === 0 && !item.isOpen) return 'its reply is not an object'
  const members = changes
    .filter(({ definition }) => !isOnlyList(bodyOf(definition)))
    .map((route): Member => {
      const view = viewFor(route)
      const showsIt =
        typeof view === 'object' && (item.isOpen || view.item.names.some((name) => item.names.includes(name)))
      return { ...route, input: inputOf(route.definition, item), view: showsIt ? view : undefined }
    })
  return [{ ...read, role: 'read', view: fullest }, ...members]
}
