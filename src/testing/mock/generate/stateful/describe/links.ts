// Which fields of an item point at the items of another resource: by their names, and then as declared.
import type { Shape } from '../../../../shapes/shape.ts'
import { plainName } from '../../names.ts'
import type { Path } from '../../overlay.ts'
import type { OnDelete } from '../types.ts'
import type { Fields, Link, Resource } from './description.ts'
import { LABEL, MAKER, nounOfIdField, says, singularsOf, spellingIn, wordsOf } from './words.ts'

/** A resource, with the fields that its replies list. */
export interface Target {
  resource: Resource
  names: string[]
}

export type DeclaredLink = false | { target: Target; onDelete: OnDelete | undefined }

export interface LinkSources extends Pick<Fields, 'shapes' | 'views'> {
  resource: Resource
  /** The fields that the bodies of its writes list. */
  sentNames: string[]
  declared: Map<string, DeclaredLink>
  targetNamed(noun: string): Target | undefined
}

interface Field {
  name: string
  /** Of one entry, if it is a list. */
  shape: Shape
  isList: boolean
  isObject: boolean
}

/** What a field's name may say that it points at. */
function nounsIn({ name, shape, isList, isObject }: Field): string[] {
  const ofId = isObject ? undefined : nounOfIdField(name)
  if (ofId) return [ofId]
  // Django gives an id under the bare name.
  if (!isObject && !(shape.mayBe('integer') && (isList || !name.endsWith('s')))) return []
  return isList ? singularsOf(plainName(name)) : [plainName(name)]
}

const keyOf = ({ shape, isObject }: Field, { resource, names }: Target): Path =>
  names.includes('id') && (!isObject || shape.names.includes('id')) ? ['id'] : resource.id

/** A declared field may also hold a slug or a name: the one that its own name ends in, or that has its type. */
function declaredKeyOf(field: Field, target: Target): Path | undefined {
  const { resource, names } = target
  const labels = names.filter((name) => says(LABEL, name)).map((name) => [name])
  const keys = [keyOf(field, target), resource.id, ...labels]
  if (field.isObject) return keys.find((key) => field.shape.names.includes(key[0]!))
  const named = spellingIn(names, wordsOf(field.name).at(-1)!) ?? spellingIn(names, field.name)
  const isText = (shape: Shape): boolean => shape.mayBe('string') && !shape.mayBe('integer', 'number')
  if (nounOfIdField(field.name)) return keys[0]
  return named
    ? [named]
    : (keys.find((key) => isText(resource.fullest.item.at(key)) === isText(field.shape)) ?? keys[0])
}

function clearedOf(link: Link, { shapes, views }: LinkSources): Link['cleared'] {
  const names = [link.idField, link.objectField].flatMap((field) => field?.name ?? [])
  if (link.isList) return 'empty'
  const mayBeNull = (name: string): boolean => shapes.get(name)!.mayBe('null')
  const isOptional = (name: string): boolean => views.every(({ item }) => !item.requires(name))
  if (names.every(mayBeNull)) return 'null'
  return names.every((name) => mayBeNull(name) || isOptional(name)) ? 'absent' : undefined
}

type Ends = Pick<Link, 'noun' | 'target' | 'key' | 'onDelete' | 'isCopy' | 'isDeclared'>

/** Where a field points, if anywhere. */
function endsOf(field: Field, fields: Field[], sources: LinkSources): Ends | undefined {
  const { declared, targetNamed, sentNames } = sources
  const nouns = nounsIn(field)
  const twins = fields.filter(
    (other) =>
      other.isList === field.isList &&
      other.isObject !== field.isObject &&
      nounsIn(other).some((noun) => nouns.includes(noun)),
  )
  const pairNoun = nouns.find((noun) => twins.some((twin) => nounsIn(twin).includes(noun)))
  const own = declared.get(field.name)
  const told = own ?? twins.map(({ name }) => declared.get(name)).find(Boolean)
  if (told) {
    const key = declaredKeyOf(field, told.target)
    const noun = pairNoun ?? nouns[0] ?? plainName(field.name)
    return key && { noun, target: told.target.resource, key, onDelete: told.onDelete, isDeclared: true }
  }
  if (own === false && !field.isObject) return undefined

  const isCopy = own === false
  const noun = nouns.find(targetNamed)
  const target = noun === undefined ? undefined : targetNamed(noun)
  const key = target ? keyOf(field, target) : ['id']
  if (field.isObject && !field.shape.names.includes(key[0]!)) return undefined
  if (target) return { noun: pairNoun ?? noun!, target: target.resource, key, isCopy }
  const sentNoun = field.isObject
    ? nouns.find((one) => sentNames.some((name) => nounOfIdField(name) === one))
    : undefined
  const agreed = pairNoun ?? sentNoun
  return agreed ? { noun: agreed, target: undefined, key, isCopy } : undefined
}

export function linksOf(sources: LinkSources): Link[] {
  const fields = [...sources.shapes]
    .filter(([name]) => name !== sources.resource.id[0])
    .map(([name, whole]): Field => {
      const shape = whole.mayBe('array') ? whole.item : whole
      return { name, shape, isList: shape !== whole, isObject: shape.names.length > 0 }
    })
  const links: Link[] = []
  for (const field of fields) {
    const ends = endsOf(field, fields, sources)
    if (!ends) continue
    const { name, shape, isList, isObject } = field
    const twin = links.find(
      (one) => one.noun === ends.noun && one.isList === isList && `${one.key}` === `${ends.key}`,
    )
    const link: Link = twin ?? { ...ends, isList }
    link[isObject ? 'objectField' : 'idField'] ??= { name, shape }
    link.isCopy ||= ends.isCopy
    if (!twin) links.push(link)
  }
  return links
    .filter(({ target, objectField }) => target ?? objectField)
    .map((link) => {
      const isMaker = MAKER.test(link.noun) && !sources.sentNames.some((name) => isSentAs(link, name))
      return { ...link, cleared: clearedOf(link, sources), isMaker }
    })
}

/** Whether a field of a body sets a link: as one of its own fields, or as `authorId` where replies have only `author`. */
export const isSentAs = ({ noun, isList, idField, objectField }: Link, name: string): boolean =>
  name === idField?.name ||
  name === objectField?.name ||
  (!idField && nounOfIdField(name) === noun && name.endsWith('s') === isList)
