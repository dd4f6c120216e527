// The first half of recognition: which classes share a collection's path, and the role of each. It reads no schema.
import type { RequestClass } from '../../../../core/request/contract.ts'
import { PLACEHOLDER, placeholdersIn } from '../../../../core/request/template.ts'
import type { Role } from './types.ts'

export interface Route {
  definition: RequestClass
  role: Role
  /** The placeholders of the collection's path, and then that of the item. */
  parents: string[]
  own: string | undefined
}

export interface Family {
  /** Equal for the paths of one collection, whatever their placeholders are called. */
  key: string
  path: string
  routes: Route[]
  /** The classes that change what is at its path, such as `PUT /settings`, and so have no role on a collection. */
  others: Route[]
}

const ON_COLLECTION: Record<string, Role | undefined> = { GET: 'list', POST: 'create' }
const ON_ITEM: Record<string, Role | undefined> = {
  GET: 'read',
  PUT: 'replace',
  PATCH: 'patch',
  POST: 'patch',
  DELETE: 'delete',
}

export const noRole = ({ method }: RequestClass, own?: string): string =>
  `${method} has no role on ${own ? "an item's" : "a collection's"} path`

export const depthOf = ({ key }: Family): number => key.split('{}').length - 1

/** The key of the collection whose item a family is nested in, or that it is a part of, as `/posts/top` is. */
export const parentKeyOf = ({ key }: Family): string => key.replace(/(\/{})?\/[^/]*$/, '')

/** Each class's family, or the reason why it has none. */
export function familiesOf(classes: readonly RequestClass[]): Map<RequestClass, Family | string> {
  const families = new Map<string, Family>()

  function place(definition: RequestClass): Family | string {
    if (/\?|{\*/.test(definition.path)) return 'its path has a query, or a placeholder that keeps slashes'
    const [, path = '', own] = /^(.*?)(?:\/{([^{}/]+)})?(?:\.json)?\/?$/s.exec(
      definition.path.replace(/^\/?/, '/'),
    )!
    const role = (own ? ON_ITEM : ON_COLLECTION)[definition.method]
    const other = !own && ON_ITEM[definition.method]
    if (!role && !other) return noRole(definition, own)
    const key = `${definition.settings?.baseUrl ?? ''} ${path.replace(PLACEHOLDER, '{}')}`
    if (!families.has(key)) families.set(key, { key, path: path || '/', routes: [], others: [] })
    const parents = placeholdersIn(path).map(({ name }) => name)
    const family = families.get(key)!
    if (role) family.routes.push({ definition, role, parents, own })
    else if (other) family.others.push({ definition, role: other, parents, own })
    return family
  }
  return new Map(classes.map((definition) => [definition, place(definition)]))
}
