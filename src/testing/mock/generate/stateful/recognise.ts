// The second half of recognition: whether the schemas of a family agree on an item. docs/backend.md has the rules.
import type { RequestClass } from '../../../../core/request/contract.ts'
import type { Path } from '../overlay.ts'
import type { Family, Route } from './routes.ts'
import { plainName } from '../names.ts'
import { contentOf, shapeOf } from '../../../shapes/shape.ts'
import type { Shape } from '../../../shapes/shape.ts'
import { viewOf } from './view.ts'
import type { View } from './view.ts'

export interface Member extends Route {
  /** Where its reply shows the item, or the list. */
  view?: View | undefined
  /** Where its body has the item's fields, and which it may have. */
  input?: { at: Path; shape: Shape } | undefined
  /** Where the reply of a create has the new id, if it shows no item. */
  idAt?: Path | undefined
}

export interface Resource {
  family: Family
  members: Member[]
  /** The fullest view of an item. */
  main: View
  /** Where an item has its id. Empty where the path has one record, as `/settings` does. */
  id: Path
}

export interface Recognised {
  resource?: Resource
  /** Why a class stays stateless. */
  reasons: Map<RequestClass, string>
}

export const ENVELOPES = /^(data|result|item|value|payload|response|resource|record|entity)$/
const LISTS = /^(data|results?|items|values?|content|entries|records|rows|list|resources|elements|docs|hits)$/
const NO_LISTS = /^(errors|warnings|messages|links|included|facets|order)$/
const ENDS_AS_ID = /(id|pk|identifier)$/

const wordsOf = (name: string): string[] => name.split(/[_.-]|(?<=[a-z])(?=[A-Z])/)

/** A collection's name and its last word, in each way that their singular may be spelt. */
export function nounsOf({ path }: Family): string[] {
  const name = path.split('/').at(-1)!
  return [name, wordsOf(name).at(-1)!].map(plainName).flatMap(singularsOf)
}

export function singularsOf(name: string): string[] {
  if (name === 'people') return ['person', name]
  return [name.replace(/ies$/, 'y'), name.replace(/s$/, ''), name.replace(/es$/, ''), name]
}

/** The field that a placeholder stands for. */
export function idIn(item: Shape, placeholder: string | undefined, nouns: string[]): Path | undefined {
  const whole = plainName(placeholder ?? 'id')
  const words = wordsOf(placeholder ?? '')
  const endings = words.map((_, at) => plainName(words.slice(at + 1).join('')))
  const ids = ['id', ...nouns.map((noun) => `${noun}id`), 'uuid', 'guid', 'sid', 'gid', 'uid']
  // As in `{post}` or `{post_token}`.
  const namesItem = nouns.some((noun) => noun && (noun.endsWith(whole) || whole.includes(noun)))
  const names = [
    whole,
    ...nouns.map((noun) => noun + whole),
    ...endings,
    ...(ENDS_AS_ID.test(whole) ? [...ids, 'entityid'] : []),
    ...(whole.endsWith('name') ? ['name'] : []),
    ...(namesItem ? [...ids, 'entityid', 'slug', 'name', `${whole}name`, 'key'] : []),
  ]
  const isScalar = (path: Path): boolean => item.at(path).mayBe('string', 'integer', 'number')
  const fields = item.names.filter((name) => isScalar([name]))
  // `id` comes before `_id`.
  const found = names
    .map((name) => fields.find((one) => one === name) ?? fields.find((one) => plainName(one) === name))
    .find(Boolean)
  if (found) return [found]
  if (item.isOpen && ENDS_AS_ID.test(whole) && placeholder) return ['id']
  // As Kubernetes has it.
  return placeholder && isScalar(['metadata', placeholder]) ? ['metadata', placeholder] : undefined
}

/** Where one item sits in a reply: at its top, under one key, or under its own name in an envelope. */
export function itemIn(reply: Shape, hasId: (item: Shape) => unknown, nouns: string[]): Path | undefined {
  const holders = reply.names.filter(
    (name) => hasId(reply.at([name])) && (!reply.at([name]).isOpen || ENVELOPES.test(name)),
  )
  const named = holders.find((name) => ENVELOPES.test(plainName(name)) || nouns.includes(plainName(name)))
  if (hasId(reply) && !reply.at(['id']).facts.length && named && !reply.at([named]).isOpen) return [named]
  if (hasId(reply)) return []
  const only = holders.length === 1 && reply.names.length <= 3 ? holders[0] : undefined
  if (named ?? only) return [(named ?? only)!]
  return reply.names
    .filter((name) => ENVELOPES.test(plainName(name)))
    .flatMap((envelope) => reply.at([envelope]).names.map((name) => [envelope, name]))
    .find((path) => nouns.includes(plainName(path[1]!)) && hasId(reply.at(path)))
}

/** Where a list of items sits in a reply: at its top, or up to two keys down. */
function listIn(reply: Shape, hasId: (item: Shape) => unknown, nouns: string[]): Path | undefined {
  const below = (path: Path): Path[] => reply.at(path).names.map((name) => [...path, name])
  for (const level of [[[]], below([]), below([]).flatMap(below)] as Path[][]) {
    const mayBeItems = (name = ''): boolean => !NO_LISTS.test(name) || nouns.includes(name)
    const lists = level.filter((path) => mayBeItems(path.at(-1)) && hasId(reply.at(path).item))
    const named = lists.filter(
      (path) => LISTS.test(plainName(path.at(-1) ?? '')) || nouns.includes(plainName(path.at(-1) ?? '')),
    )
    // An object with an id of its own is an item that has a list, and no envelope.
    const isEnvelope = !reply.names.includes('id')
    if (lists.length > 0)
      return named.length === 1 ? named[0] : lists.length === 1 && isEnvelope ? lists[0] : undefined
  }
  return undefined
}

/** Where a reply that shows no item has an id: as all of it, or under a name that means nothing else in the item. */
function newIdIn(reply: Shape, item: Shape, placeholder: string, nouns: string[]): Path | undefined {
  if (reply.mayBe('string', 'integer', 'number')) return []
  const at = idIn(reply, placeholder, nouns)
  return at && !item.names.includes(at[0]!) ? at : undefined
}

/** A body may wrap the item's fields in its only key, or under the item's own name beside options. */
export function inputOf({ body }: RequestClass, item: Shape, nouns: string[] = []): Member['input'] {
  const shape = shapeOf(contentOf(body).schema)
  const { names } = shape
  const key = names.length === 1 ? names[0] : names.find((name) => nouns.includes(plainName(name)))
  const isWrapped =
    key !== undefined &&
    !item.isOpen &&
    !names.some((name) => item.names.includes(name)) &&
    shape.at([key]).names.length > 0
  const at = isWrapped ? [key] : []
  return shape.mayBe('array') && !shape.mayBe('object') ? undefined : { at, shape: shape.at(at) }
}

export const replyOf = ({ definition }: Pick<Route, 'definition'>): Shape =>
  shapeOf(contentOf(definition.response).schema)
const FULLEST_FIRST = ['read', 'create', 'replace', 'patch', 'list']

/** With `known`, the family is read as more routes to that resource's items. */
export function recognise(family: Family, known?: Resource): Recognised {
  const nouns = [...nounsOf(family), ...(known ? nounsOf(known.family) : [])]
  const placeholder = family.routes.find(({ own }) => own)?.own
  const reasons = new Map<RequestClass, string>()
  const leave = ({ definition }: Route, reason: string): [] => (reasons.set(definition, reason), [])
  const leaveAll = (reason: string): Recognised => {
    for (const route of family.routes) if (!reasons.has(route.definition)) leave(route, reason)
    return { reasons }
  }

  const routes = family.routes.flatMap((route) => {
    const rivals = family.routes.filter(
      ({ role, definition }) => role === route.role && definition !== route.definition,
    )
    const isPost = ({ definition }: Route): boolean => definition.method === 'POST'
    return rivals.some((rival) => isPost(route) || !isPost(rival))
      ? leave(route, `another class has the role "${route.role}"`)
      : [route]
  })
  if (!known && !placeholder && !routes.some(({ role }) => role === 'list'))
    return leaveAll("it has no list and no item's path beside it")

  function locate(route: Route, hasId: (item: Shape) => unknown): Path | undefined {
    const one = route.role === 'list' ? undefined : itemIn(replyOf(route), hasId, nouns)
    const list = one ? undefined : listIn(replyOf(route), hasId, nouns)
    // Some APIs give one item as a list of one.
    return one ?? (route.role === 'list' ? list : list && [...list, '0'])
  }
  const shown = FULLEST_FIRST.flatMap((role) => routes.filter((route) => route.role === role))
  const fullest = known
    ? undefined
    : shown.find((route) => locate(route, (item) => idIn(item, placeholder, nouns)))
  if (!known && !fullest)
    return leaveAll(
      `no reply has an item with a field that ${placeholder ? `{${placeholder}} stands for` : 'is its id'}`,
    )

  const viewAt = (route: Route, at: Path) => viewOf(route.definition, at, route.role === 'list')
  const main =
    known?.main ??
    viewAt(
      fullest!,
      locate(fullest!, (item) => idIn(item, placeholder, nouns))!,
    )
  if (typeof main === 'string') return leaveAll(main)
  const id = known && !placeholder ? known.id : idIn(main.item, placeholder, nouns)!
  if (known && `${id}` !== `${known.id}`)
    return leaveAll(`{${placeholder}} does not stand for the id of ${known.family.path}`)
  const isLoneEnvelope =
    !known &&
    routes.length === 1 &&
    main.isList &&
    main.at.length > 0 &&
    !LISTS.test(main.at.at(-1)!) &&
    !nouns.includes(plainName(main.at.at(-1)!))
  if (isLoneEnvelope) return leaveAll('its reply has a list, but nothing shows that it is a collection')

  const members = routes.flatMap((route): Member[] => {
    const { role, definition } = route
    const sharesFields = (item: Shape): boolean =>
      item.names.filter((name) => main.item.names.includes(name)).length > item.names.length / 2
    const at =
      route === fullest
        ? main.at
        : (locate(route, (item) => item.at(id).facts.length > 0 || item.isOpen) ??
          (role === 'read' || role === 'list' ? locate(route, sharesFields) : undefined))
    const view = route === fullest ? main : at && viewAt(route, at)
    if (typeof view === 'string') return leave(route, view)
    if (role === 'list' || role === 'read')
      return view
        ? [{ ...route, view }]
        : leave(route, `its reply has no ${role === 'list' ? 'one list of items' : 'item'}`)
    if (role === 'delete') return [{ ...route, view }]

    const input = inputOf(definition, main.item, nouns)
    if (!input) return leave(route, 'its body is a list')
    const idAt =
      role === 'create' && placeholder && !view
        ? newIdIn(replyOf(route), main.item, placeholder, nouns)
        : undefined
    // With a body, a bare number may as well be a count.
    const surelyGivesId = idAt && (idAt.length > 0 || !definition.body)
    const isAction =
      definition.method === 'POST' &&
      !surelyGivesId &&
      (!view || (view.at.at(-1) === '0' && main.at.at(-1) !== '0')) &&
      !input.shape.names.some((name) => main.item.names.map(plainName).includes(plainName(name)))
    return isAction
      ? leave(route, "neither its body nor its reply has the item's fields")
      : [{ ...route, view, input, idAt }]
  })
  return { resource: { family, members, main, id }, reasons }
}
