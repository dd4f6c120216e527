// Pages a list by the usual names, and makes the totals and links around it true.
import type { Definition } from '../../../../core/request/definition.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { plainName } from '../names.ts'
import { leavesOf, valueAt, withValue } from '../overlay.ts'
import type { Path } from '../overlay.ts'
import { isTotal } from '../totals.ts'
import { nameOf, parametersOf } from './list-query.ts'
import type { Parameter } from './list-query.ts'
import { selected } from './selection.ts'
import { shapeOf } from '../../../shapes/shape.ts'
import type { Shape } from '../../../shapes/shape.ts'
import type { View } from './view.ts'

const KEYS = {
  page: /^(page(number|no|num|index)?|currentpage)$/,
  size: /^((page)?(limit|size)|perpage|itemsperpage|max(results|items)|take|top|count|first)$/,
  offset: /^((page)?offset|skip|start(index|at)?)$/,
  cursor: /^((page)?cursor|(starting|page)?after|(next)?pagetoken|nexttoken|continuationtoken|marker)$/,
  end: /^end$/,
}
/** A key with one of these names filters, if the item has such a field. */
const MAY_BE_FIELDS = /^(size|count|first|start|end|top|after)$/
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

export function pageOf(
  all: Values[],
  url: URL,
  { query }: Definition,
  view: View,
  fields: string[],
  idOf: (item: Values) => string,
): Page {
  const declared = shapeOf(query)
  const parameters = parametersOf(url.searchParams, declared)
  const isFilter = ({ key }: Parameter): boolean => fields.includes(key) && MAY_BE_FIELDS.test(key)
  const paging = Object.values(KEYS).map((role) =>
    parameters.find((one) => role.test(nameOf(one)) && !isFilter(one)),
  )
  const [page, size, offset, cursor, end] = paging
  const others = parameters.filter((one) => !paging.includes(one))
  const found = selected(all, others, [...new Set(fields)])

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

const NOTHING = [null, undefined, '', false, 0]

/** What a field beside the list should be, best first. */
function truthsFor(path: Path, current: unknown, page: Page, totals: Path[]): unknown[] {
  const { items, total, offset, size, origin, next, previous } = page
  const name = plainName(path.at(-1)!).replace(/^(x|odata)/, '')
  const number = origin + Math.floor(offset / size)
  const pageCount = Math.ceil(total / size)
  if (/^(has(more|next)|more$|istruncated)/.test(name)) return [!!next]
  if (/^(hasprev)/.test(name)) return [!!previous]
  if (/^(is)?(last|first|empty)$/.test(name) && typeof current === 'boolean')
    return [name.endsWith('last') ? !next : name.endsWith('first') ? !previous : items.length === 0]
  if (/^(totalpages?|pagecount|pages|numpages|lastpage)$/.test(name)) return [pageCount, 1]
  if (totals.includes(path)) {
    // Beside a `total`, a `count` is that of the page.
    const saysTotal = (one: Path): boolean => /total/i.test(one.at(-1)!)
    return [!saysTotal(path) && totals.some(saysTotal) ? items.length : total]
  }
  if (KEYS.page.test(name) || name === 'number') return [number]
  if (KEYS.offset.test(name)) return [offset]
  if (KEYS.size.test(name)) return [size]
  const isForward = /^(next|endcursor|after$|cursor$|continu)/.test(name)
  if (!isForward && !/^(prev|before$)/.test(name)) return []
  const link = isForward ? next : previous
  if (!link) return NOTHING
  if (/page$|offset$/.test(name) && typeof current !== 'string')
    return [
      name.endsWith('offset') ? offset + (isForward ? size : -size) : number + (isForward ? 1 : -1),
      link.url,
    ]
  return /cursor|token|marker|after|before/.test(path.join().toLowerCase())
    ? isForward
      ? [next!.cursor]
      : NOTHING
    : [link.url, number + (isForward ? 1 : -1)]
}

/** The reply, with each total and link that its schema lets be true. */
export function withTotals(reply: unknown, view: View, page: Page): unknown {
  const fieldsAt = (path: Path): Path[] =>
    view.body.at(path).names.flatMap((name) => {
      const own = [...path, name]
      if (own.join() === view.at.join()) return []
      const inner = path.length < 2 && valueAt(reply, [...view.bodyAt, ...own]) ? fieldsAt(own) : []
      return [own, ...inner]
    })
  const paths = view.at.length > 0 ? fieldsAt([]).map((path) => [...view.bodyAt, ...path]) : []
  const countsItems = (path: Path): boolean => isTotal(path.at(-1)!, [...view.at, ...page.nouns])
  const totals = paths.filter(countsItems)
  // The items are valid already, and each try would check them all again.
  const place = [...view.bodyAt, ...view.at]
  let result = withValue(reply, place, valueAt(reply, place).slice(0, 1))
  for (const path of paths) {
    if (valueAt(result, path.slice(0, -1)) == null) continue
    const truths = truthsFor(path, valueAt(result, path), page, totals)
    const spelt = truths.flatMap((truth) =>
      typeof truth === 'number' ? [truth, `${truth}`, BigInt(truth)] : [truth],
    )
    result = spelt.map((truth) => withValue(result, path, truth)).find(view.isValid) ?? result
  }
  // A schema of headers has had values generated too.
  for (const path of view.bodyAt.length > 0
    ? leavesOf(result.headers ?? null, ['headers']).filter(({ length }) => length === 2)
    : []) {
    const truth =
      path[1] === 'link' ? linkHeader(page) : truthsFor(path, '', page, [path].filter(countsItems))[0]
    if (truth !== undefined) result = withValue(result, path, `${truth ?? ''}`)
  }
  return withValue(result, place, valueAt(reply, place))
}

export function linkHeader({ next, previous }: Page): string {
  return [next && `<${next.url}>; rel="next"`, previous && `<${previous.url}>; rel="prev"`]
    .filter(Boolean)
    .join(', ')
}
