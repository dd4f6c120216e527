// What the replies of a resource say about its items, and what a sent field is called among them.
import type { RequestClass } from '../../../../../core/request/contract.ts'
import { isPlain } from '../../../../../core/values/kinds.ts'
import type { Values } from '../../../../../core/values/kinds.ts'
import type { Shape } from '../../../../shapes/shape.ts'
import { plainName } from '../../names.ts'
import type { Collection, Declarations, Described, Fields, Resource } from './description.ts'
import { linksOf } from './links.ts'
import type { DeclaredLink, LinkSources, Target } from './links.ts'
import { fieldsOfParents } from './nesting.ts'
import { nounsOf } from './routes.ts'
import type { SessionDescription } from './session.ts'
import {
  ADDRESS,
  FILE_FACTS,
  HOLDS_THE_FIELDS,
  MENTIONS_PASSWORD,
  PASSWORD,
  PERSON,
  says,
  spellingIn,
  USER_NOUNS,
} from './words.ts'

interface Around {
  readonly declarations: Declarations
  readonly session: SessionDescription | undefined
  stateOf(definition: RequestClass): Described | string
  classesOf(resource: Resource): Described[]
  fieldsOf(resource: Resource): Fields
  resourceNamed(noun: string, near: Collection): Resource | undefined
}

function declaredLinks(
  resource: Resource,
  around: Around,
  targetOf: (resource: Resource) => Target,
): LinkSources['declared'] {
  const resourceOf = (definition: RequestClass): Resource | undefined =>
    (around.stateOf(definition) as Described).resource
  const told = [...around.declarations].filter(([one, { links }]) => links && resourceOf(one) === resource)
  const entries = told.flatMap(([, { links }]) => Object.entries(links!))
  return new Map(
    entries.flatMap(([name, rule]): [string, DeclaredLink][] => {
      if (!rule) return [[name, false]]
      const { to, onDelete = undefined } = 'to' in rule ? rule : { to: rule }
      const target = resourceOf(to)
      return target ? [[name, { target: targetOf(target), onDelete }]] : []
    }),
  )
}

export function fieldsOf(resource: Resource, around: Around): Fields {
  const { session } = around
  const isUsers = resource === session?.users
  const classes = around.classesOf(resource)
  const fullViews = [...new Set([resource.fullest, ...(isUsers ? [session.members[0]!.view!] : [])])]
  const views = [...new Set([...fullViews, ...classes.flatMap(({ view }) => view ?? [])])]
  const names = [...new Set(views.flatMap(({ item }) => item.names))]
  const shapes = new Map(
    views.toReversed().flatMap(({ item }) => item.names.map((name) => [name, item.at([name])])),
  )

  const named = (noun: string) => around.resourceNamed(noun, resource.collection)
  const targetOf = (target: Resource): Target => ({ resource: target, names: around.fieldsOf(target).names })
  function targetNamed(noun: string): Target | undefined {
    const target = named(noun) ?? (PERSON.test(noun) ? (session?.users ?? named('user')) : undefined)
    return target && targetOf(target)
  }
  const sentNames = classes.flatMap(({ input }) => input?.shape.names ?? [])
  const isPeople = isUsers || nounsOf(resource.collection).some((noun) => USER_NOUNS.includes(noun))
  const isUsersPassword = (name: string): boolean =>
    session?.isPassword(name) ?? (isPeople && says(PASSWORD, name))
  let links: Fields['links'] | undefined
  return {
    fullViews,
    views,
    names,
    shapes,
    isLoose: views.some(({ item }) => item.isLoose),
    idIsName: resource.id.length > 0 && !plainName(resource.id.at(-1)!).endsWith('id'),
    isPeople,
    ofParents: fieldsOfParents(resource.collection, resource, names),
    // Only when they are asked for, since two resources may point at each other.
    get links() {
      return (links ??= linksOf({
        resource,
        shapes,
        views,
        sentNames,
        targetNamed,
        declared: declaredLinks(resource, around, targetOf),
      }))
    },
    isPassword: (name) => isUsers && session.isPassword(name),
    isSecret: (name) => !names.includes(name) && (says(MENTIONS_PASSWORD, name) || isUsersPassword(name)),
  }
}

/** A value with its fields under the names that a reply has for them, at any depth: `zipCode` may be `zip_code`. */
export function respelt(value: unknown, names: string[], shapeAt: (name: string) => Shape | undefined): any {
  if (!isPlain(value)) return value
  const inside = (inner: unknown, shape: Shape): unknown =>
    Array.isArray(inner)
      ? inner.map((one) => inside(one, shape.item))
      : respelt(inner, shape.names, (name) => shape.at([name]))
  const entries = Object.entries(value).map(([sent, inner]) => {
    const spelt = spellingIn(names, sent)
    // A field that was also sent under the reply's own name keeps that value.
    const name = spelt === undefined || Object.hasOwn(value, spelt) ? sent : spelt
    const shape = shapeAt(name)
    return [name, shape ? inside(inner, shape) : inner]
  })
  return Object.fromEntries(entries)
}

export const holdsTheFields = (name: string): boolean => HOLDS_THE_FIELDS.test(name)
export const isAddress = (name: string): boolean => says(ADDRESS, name)

/** The name under which a file that was sent in this field is kept. */
export const slotOf = (field: string): string => plainName(field)

/** The fields of an item that describe its file, filled in. */
export function factsOfFile(file: { name: string; size: number; type: string }, names: string[]): Values {
  const entries = Object.entries(FILE_FACTS).flatMap(([fact, word]) =>
    names.filter((name) => says(word, name)).map((name) => [name, file[fact as keyof typeof file]]),
  )
  return Object.fromEntries(entries.filter(([, value]) => value !== ''))
}
