// Reads the keys of a query that ask for a page, by the usual names, and cuts that page from a list.
import type { Values } from '../../../../../core/values/kinds.ts'
import type { Shape } from '../../../../shapes/shape.ts'
import type { View } from '../reply/view.ts'
import { nameOf } from './list-query.ts'
import type { Parameter } from './list-query.ts'
import { MAY_BE_A_FIELD, PAGING } from './words.ts'

const USUAL_PAGE_SIZE = 10

export interface Page {
  items: Values[]
  total: number
  offset: number
  size: number
  /** The number of the first page. */
  origin: number
  /** The words of the list's path, such as `songs`, after which a total may be named. */
  nouns: string[]
  next?: { url: string; cursor: string } | undefined
  previous?: { url: string } | undefined
}

/** The lists that have been asked for page 0. Where a schema is silent, only that shows how its client counts. */
const countedFromZero = new WeakSet<View>()

/** The number of the first page. */
function originOf(page: Parameter | undefined, query: Shape, view: View): number {
  const keyword = (name: string): number => Number(page?.declared.keyword(name))
  if (keyword('minimum') >= 1 || keyword('exclusiveMinimum') >= 0) return 1
  if (page?.values[0] === '0') countedFromZero.add(view)
  if (countedFromZero.has(view) || keyword('default') === 0) return 0
  if (keyword('default') === 1) return 1
  const isSpring = [...query.names, ...view.body.names].includes('pageable')
  return keyword('minimum') === 0 || isSpring ? 0 : 1
}

function numberIn(parameter: Parameter | undefined): number | undefined {
  const given = parameter?.values[0] ?? parameter?.declared.keyword('default')
  return /^\d+$/.test(given) ? Number(given) : undefined
}

/** The parameters for the page's number, its size, its offset, a cursor and its end. */
export type Paging = (Parameter | undefined)[]

export const cursorOf = (paging: Paging): Parameter | undefined => paging[3]

export function pagingOf(parameters: Parameter[], fields: string[]): Paging {
  const isFilter = ({ key }: Parameter): boolean => fields.includes(key) && MAY_BE_A_FIELD.test(key)
  return Object.entries(PAGING).map(([role, word]) =>
    parameters.find(
      (one) =>
        word.test(nameOf(one)) &&
        !isFilter(one) &&
        (role === 'cursor' || one.values.every((value) => /^-?\d+$/.test(value))),
    ),
  )
}

export function pageOf(
  found: Values[],
  [page, size, offset, cursor, end]: Paging,
  url: URL,
  declared: Shape,
  view: View,
  idOf: (item: Values) => string,
): Page {
  const origin = originOf(page, declared, view)
  const [number, skipped = 0, until] = [page, offset, offset && end].map(numberIn)
  const isNumbered = number !== undefined
  const usualLength = isNumbered ? USUAL_PAGE_SIZE : Infinity
  const askedLength = until === undefined ? numberIn(size) : Math.max(0, until - skipped)
  const length = Math.min(view.body.at(view.at).keyword('maxItems') ?? Infinity, askedLength ?? usualLength)
  // A cursor is the id of the last item seen.
  const after = cursor?.values[0]
  const start = after
    ? found.findIndex((item) => idOf(item) === after) + 1 || found.length
    : skipped || (isNumbered ? Math.max(0, number - origin) * length : 0)
  const items = found.slice(start, start + length)

  function linkTo(from: number): string {
    const link = new URL(url)
    if (cursor && (after || !(page ?? offset)))
      link.searchParams.set(cursor.key, found[from - 1] ? idOf(found[from - 1]!) : '')
    else if (offset && !isNumbered) link.searchParams.set(offset.key, `${from}`)
    else link.searchParams.set(page?.key ?? 'page', `${origin + Math.floor(from / length)}`)
    if (until !== undefined) link.searchParams.set(end!.key, `${from + length}`)
    return link.href
  }
  const stop = start + items.length
  return {
    items,
    total: found.length,
    offset: start,
    size: Number.isFinite(length) ? length : Math.max(found.length, 1),
    origin,
    nouns: url.pathname.split('/'),
    next:
      items.length > 0 && stop < found.length
        ? { url: linkTo(stop), cursor: idOf(items.at(-1)!) }
        : undefined,
    previous: start > 0 ? { url: linkTo(Math.max(0, start - length)) } : undefined,
  }
}
