// --keys camel: which declared names the app spells in another way than the wire.
import { PLACEHOLDER } from '../../../core/request/template.ts'
import { camelKey } from '../../../testing/camel-key.ts'
import type { Warn } from '../../../testing/problem.ts'
import type { Endpoint } from './endpoint.ts'
import type { Names } from './shape.ts'

/** The wire's name for each of the app's, where the two differ. */
export function namesOf(fields: { name: string }[], warn?: Warn): Names {
  const wanting = new Map<string, string[]>()
  for (const { name } of fields) wanting.set(camelKey(name), [...(wanting.get(camelKey(name)) ?? []), name])
  const names: Names = new Map()
  for (const [wanted, [name, ...rivals]] of wanting) {
    if (rivals.length > 0)
      warn?.(`"${[name, ...rivals].join('" and "')}" would share the name ${wanted}, so they are not renamed`)
    else if (name === wanted) continue
    else if (wanted in {})
      warn?.(`"${name}" would be ${wanted}, which every object has, so it is not renamed`)
    else names.set(wanted, name!)
  }
  return names
}

export const appName = (names: Names | undefined, name: string): string =>
  names?.get(camelKey(name)) === name ? camelKey(name) : name

/** A placeholder's name is never sent, so it is renamed in the templates themselves. */
export function withCamelParams(endpoint: Endpoint): Endpoint {
  const names = namesOf(endpoint.params)
  const renamed = (template: string): string =>
    template.replace(PLACEHOLDER, (whole, _, name?: string) =>
      name === undefined ? whole : whole.replace(name, () => appName(names, name)),
    )
  return {
    ...endpoint,
    path: renamed(endpoint.path),
    headers: endpoint.headers.map(([header, template]) => [header, renamed(template)]),
    params: endpoint.params.map((field) => ({ ...field, name: appName(names, field.name) })),
  }
}
