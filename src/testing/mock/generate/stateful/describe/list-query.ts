// The query of a list, read in any of the styles that a client may write it in.
import type { Shape } from '../../../../shapes/shape.ts'
import { plainName } from '../../names.ts'
import { PAGING_GROUP, says } from './words.ts'

export interface Parameter {
  /** As it is in the URL. */
  key: string
  /** `a[b][0]` and `a.b` are both `['a', 'b']`. */
  path: string[]
  /** Without the empty ones. */
  values: string[]
  /** Its place in the class's schema of the query. */
  declared: Shape
}

/** A parameter's plain name, whatever group it is in: `pagination[page]` is `page`, and `page[size]` is `pagesize`. */
export const nameOf = ({ path }: Parameter): string =>
  plainName(path.slice(path.length > 1 && says(PAGING_GROUP, path[0]!) ? 1 : 0).join(''))

/** The parameters that were sent, and then those that are only declared. */
export function parametersOf(search: URLSearchParams, query: Shape): Parameter[] {
  const declaredPaths = query.names.flatMap((name) => {
    const inner = query.at([name]).names
    return inner.length > 0 ? inner.map((field) => [name, field]) : [[name]]
  })
  const parameters = new Map<string, Parameter>()
  for (const [key, value] of search) {
    const path = key.split(/[[\].]/).filter((step) => !/^\d*$/.test(step))
    if (path.length === 0) continue
    // The `flat` style leaves out an object's own name.
    const place =
      declaredPaths.find((one) => one.join('.') === path.join('.')) ??
      declaredPaths.find((one) => one.at(-1) === key)
    const parameter = parameters.get(path.join('.')) ?? {
      key,
      path,
      values: [],
      declared: query.at(place ?? path),
    }
    if (value) parameter.values.push(value)
    parameters.set(path.join('.'), parameter)
  }
  const unsent = declaredPaths.map((path) => ({
    key: path.length > 1 ? `${path[0]}[${path[1]}]` : path[0]!,
    path,
    values: [],
    declared: query.at(path),
  }))
  return [...parameters.values(), ...unsent]
}
