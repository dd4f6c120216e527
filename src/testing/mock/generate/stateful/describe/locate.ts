// Finds things in a class's schemas: the item or the list in its reply, the id in an item, and the fields in its body.
import type { Codec } from '../../../../../core/formats/format.ts'
import { codecOf } from '../../../../../core/formats/json.ts'
import type { RequestClass } from '../../../../../core/request/contract.ts'
import { contentOf, shapeOf } from '../../../../shapes/shape.ts'
import type { Shape } from '../../../../shapes/shape.ts'
import { plainName } from '../../names.ts'
import type { Path } from '../../overlay.ts'
import type { Member, Resource } from './description.ts'
import { nounsOf } from './routes.ts'
import {
  BESIDE_A_PAGE,
  ENDS_AS_ID,
  ENVELOPE,
  LIST,
  nounOfIdField,
  says,
  SIDE_LIST,
  singularsOf,
  wordsOf,
} from './words.ts'

type HasId = (item: Shape) => unknown

export const replyOf = ({ response }: RequestClass): Shape => shapeOf(contentOf(response).schema)
export const bodyOf = ({ body }: RequestClass): Shape => shapeOf(contentOf(body).schema)

export const pathsBelow = (shape: Shape, path: Path): Path[] =>
  shape.at(path).names.map((name) => [...path, name])

/** Whether two schemas describe one thing, the one perhaps with fewer fields. */
export function areAlike(a: Shape, b: Shape): boolean {
  const common = a.names.filter((name) => b.names.includes(name)).length
  return a.isOpen || b.isOpen || (common >= 2 && common > Math.min(a.names.length, b.names.length) / 2)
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
export function itemIn(reply: Shape, hasId: HasId, nouns: string[]): Path | undefined {
  const holders = reply.names.filter(
    (name) => hasId(reply.at([name])) && (!reply.at([name]).isOpen || ENVELOPE.test(name)),
  )
  const named = holders.find((name) => says(ENVELOPE, name) || nouns.includes(plainName(name)))
  if (hasId(reply) && !reply.at(['id']).facts.length && named && !reply.at([named]).isOpen) return [named]
  if (hasId(reply)) return []
  const only = holders.length === 1 && reply.names.length <= 3 ? holders[0] : undefined
  if (named ?? only) return [(named ?? only)!]
  return reply.names
    .filter((name) => says(ENVELOPE, name))
    .flatMap((envelope) => pathsBelow(reply, [envelope]))
    .find((path) => nouns.includes(plainName(path[1]!)) && hasId(reply.at(path)))
}

/** Whether all that stands beside a list is about its pages. */
export function isPagedAlone(reply: Shape, list: Path): boolean {
  const others = reply.at(list.slice(0, -1)).names.filter((name) => name !== list.at(-1))
  return list.length > 0 && others.length > 0 && others.every((name) => says(BESIDE_A_PAGE, name))
}

/** Where a list of items sits in a reply: at its top, or up to two keys down. */
export function listIn(reply: Shape, hasId: HasId, nouns: string[]): Path | undefined {
  const below = (path: Path): Path[] => pathsBelow(reply, path)
  const mayBeItems = (path: Path, name = path.at(-1) ?? ''): boolean =>
    !SIDE_LIST.test(name) || nouns.includes(name) || isPagedAlone(reply, path)
  for (const level of [[[]], below([]), below([]).flatMap(below)] as Path[][]) {
    const lists = level.filter((path) => mayBeItems(path) && hasId(reply.at(path).item))
    const named = lists.filter(
      (path) => says(LIST, path.at(-1) ?? '') || nouns.includes(plainName(path.at(-1) ?? '')),
    )
    // An object with an id of its own is an item that has a list, and no envelope.
    const isEnvelope = !reply.names.includes('id')
    if (lists.length > 0)
      return named.length === 1 ? named[0] : lists.length === 1 && isEnvelope ? lists[0] : undefined
  }
  return undefined
}

/** Where a reply has its item, or with `isList` its list. Some APIs give one item as a list of one. */
export function locate(
  reply: Shape,
  isList: boolean,
  hasId: HasId,
  nouns: string[],
  declared?: Path,
): Path | undefined {
  if (declared) {
    const at = !isList && reply.at(declared).mayBe('array') ? [...declared, '0'] : declared
    return hasId(isList ? reply.at(at).item : reply.at(at)) ? at : undefined
  }
  const one = isList ? undefined : itemIn(reply, hasId, nouns)
  const list = one ? undefined : listIn(reply, hasId, nouns)
  return one ?? (isList ? list : list && [...list, '0'])
}

/** Where a reply has its one record: at the top, or in an envelope. */
export function recordIn(reply: Shape, nouns: string[]): Path {
  const holders = reply.names.filter((name) => reply.at([name]).names.length > 0)
  const named = holders.find((name) => says(ENVELOPE, name) || nouns.includes(plainName(name)))
  const isEnvelope = named !== undefined && !reply.names.includes('id') && reply.names.length <= 4
  return isEnvelope ? [named, ...recordIn(reply.at([named]), nouns)] : []
}

/** Where a reply that shows no item has an id: as all of it, or under a name that means nothing else in the item. */
export function newIdIn(
  reply: Shape,
  item: Shape,
  placeholder: string | undefined,
  nouns: string[],
): Path | undefined {
  if (reply.mayBe('string', 'integer', 'number')) return []
  const at = idIn(reply, placeholder, nouns)
  return at && !item.names.includes(at[0]!) ? at : undefined
}

export const isOnlyList = (shape: Shape): boolean => shape.mayBe('array') && !shape.mayBe('object')

/** A body may wrap the item's fields in its only key, or under the item's own name beside options. */
export function inputOf(
  definition: RequestClass,
  item: Shape,
  nouns: string[] = [],
): NonNullable<Member['input']> {
  const shape = bodyOf(definition)
  const { names } = shape
  const key = names.length === 1 ? names[0] : names.find((name) => nouns.includes(plainName(name)))
  const isWrapped =
    key !== undefined &&
    !item.isOpen &&
    !names.some((name) => item.names.includes(name)) &&
    shape.at([key]).names.length > 0
  const at = isWrapped ? [key] : []
  return { at, shape: shape.at(at) }
}

/** Whether a name stands for items of a resource: `userId`, `ids`, `users`, or the name of their id. */
export function namesItems(name: string, { collection, id }: Resource, moreNouns: string[] = []): boolean {
  const nouns = [...nounsOf(collection), ...moreNouns]
  const singulars = singularsOf(plainName(name))
  const ofId = plainName(id.at(-1) ?? '')
  return [nounOfIdField(name), ...singulars].some(
    (one) =>
      one && (one === 'id' || one === ofId || nouns.some((noun) => one === noun || one === noun + ofId)),
  )
}

/** Where a body has the ids of a resource's items: it is a list of them, or a field is named after them. */
export function idsInBody(
  definition: RequestClass,
  resource: Resource,
  nouns: string[] = [],
): Path | undefined {
  const body = bodyOf(definition)
  const holdsIds = (shape: Shape): boolean =>
    (shape.mayBe('array') ? shape.item : shape).mayBe('string', 'integer', 'number')
  if (holdsIds(body)) return []
  const name = body.names.find((one) => namesItems(one, resource, nouns) && holdsIds(body.at([one])))
  return name === undefined ? undefined : [name]
}

function isBytes(codec: Codec | undefined): boolean {
  if (!codec || codec.schema) return false
  const inner = codec.wraps ? [codec.wraps.codec] : Object.values(codec.variants ?? {})
  return inner.length > 0 ? inner.some(isBytes) : !!codec.binary || (!!codec.streams && !codec.items)
}

export const givesBytes = ({ method, response }: RequestClass): boolean =>
  method === 'GET' && isBytes(codecOf(response))

export function takesFiles({ body }: RequestClass): boolean {
  const codec = codecOf(body)
  return !!codec?.fields?.multipart || isBytes(codec)
}
