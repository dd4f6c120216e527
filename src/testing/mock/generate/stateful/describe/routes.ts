// Which classes share a collection's path, and the role that its method gives each. It reads no schema.
import type { RequestClass } from '../../../../../core/request/contract.ts'
import { PLACEHOLDER, placeholdersIn } from '../../../../../core/request/template.ts'
import { splitQuery } from '../../../../../core/split-query.ts'
import { plainName } from '../../names.ts'
import type { ClassRole } from '../types.ts'
import type { Collection, Declarations, Declared, Route } from './description.ts'
import { singularsOf, wordsOf } from './words.ts'

const ON_COLLECTION: Record<string, ClassRole | undefined> = { GET: 'list', POST: 'create' }
const ON_ITEM: Record<string, ClassRole | undefined> = {
  GET: 'read',
  PUT: 'replace',
  PATCH: 'patch',
  POST: 'patch',
  DELETE: 'delete',
}

export const noRole = ({ method }: RequestClass, own?: string): string =>
  `${method} has no role on ${own ? "an item's" : "a collection's"} path`

export const depthOf = ({ key }: Collection): number => key.split('{}').length - 1
export const baseOf = ({ key }: Collection): string => key.slice(0, key.indexOf(' '))
export const lastWordOf = ({ path }: Collection): string => plainName(path.split('/').at(-1)!)
export const hasItemPath = ({ routes }: Collection): boolean => routes.some(({ own }) => own)

export const hasRole = (routes: Route[], wanted: ClassRole): boolean =>
  routes.some(({ role }) => role === wanted)

/** The key of the collection whose item this one is nested in, or that it is a part of, as `/posts/top` is. */
export const parentKeyOf = ({ key }: Collection): string => key.replace(/(\/{})?\/[^/]*$/, '')

/** Whether its path is an item's and one word more, as `/posts/{id}/star` is. */
export const isBelowItem = ({ key }: Collection): boolean => /{}\/[^/]+$/.test(key)

/** A collection's name and its last word, in each way that their singular may be spelt. */
export function nounsOf({ path }: Collection): string[] {
  const name = path.split('/').at(-1)!
  return [name, wordsOf(name).at(-1)!].map(plainName).flatMap(singularsOf)
}

export const keyOf = ({ settings }: RequestClass, path: string): string =>
  `${settings?.baseUrl ?? ''} ${path.replace(PLACEHOLDER, '{}')}`

export const namesIn = (path: string): string[] => placeholdersIn(path).map(({ name }) => name)

/** A class's path with no query, no marks on its placeholders and no ending that says nothing. */
export const barePathOf = ({ path }: RequestClass): string =>
  splitQuery(path)[0]
    .replace(PLACEHOLDER, (whole, _, name) => (name ? `{${name}}` : whole))
    .replace(/^\/?/, '/')
    .replace(/(\.json)?\/?$/, '')

/** The collection's path and the item's placeholder in a class's path, and the role that its method has there. */
export function routeOf(definition: RequestClass) {
  const [, path = '', own] = /^(.*?)(?:\/{([^{}/]+)})?$/s.exec(barePathOf(definition))!
  const role = (own ? ON_ITEM : ON_COLLECTION)[definition.method]
  return { path, own, role, onRecord: own ? undefined : ON_ITEM[definition.method] }
}

/** Whether a declaration says that its class has state, whatever the rules make of it. */
export const insists = ({ role, of, at, sent, where, change }: Declared = {}): boolean =>
  role !== false && !!(role ?? of ?? at ?? sent ?? where ?? change)

export const pathAt = (at: string | undefined): string[] | undefined => at?.split('.').filter(Boolean)

/** Each class's collection, or the reason why it has none. One with another role than its method's is not among the routes. */
export function collectionsOf(
  classes: readonly RequestClass[],
  declarations: Declarations,
): Map<RequestClass, Collection | string> {
  const collections = new Map<string, Collection>()

  function collectionOf(definition: RequestClass): Collection | string {
    const declared = declarations.get(definition)
    if (declared?.role === false) return 'it was declared to have none'
    const { path, own, role, onRecord } = routeOf(definition)
    const isOdd = /\?|{\*/.test(definition.path)
    if (isOdd && !insists(declared)) return 'its path has a query, or a placeholder that keeps slashes'
    if (!role && !onRecord && !insists(declared)) return noRole(definition, own)

    const key = keyOf(definition, path)
    if (!collections.has(key)) collections.set(key, { key, path: path || '/', routes: [], others: [] })
    const collection = collections.get(key)!
    const usual = role ?? onRecord
    // A download still shows that the items have a path of their own.
    const isDownload = declared?.role === 'download' && role === 'read'
    if (!usual || isOdd || ((declared?.role ?? usual) !== usual && !isDownload)) return collection
    const route = { definition, role: usual, parents: namesIn(path), own, at: pathAt(declared?.at) }
    ;(role ? collection.routes : collection.others).push(route)
    return collection
  }
  return new Map(classes.map((definition) => [definition, collectionOf(definition)]))
}
