// Filters and pages a list by the usual names, and makes the totals and links around it true.
import type { Definition } from '../../../../core/request/definition.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { textOf } from '../../../../core/values/text.ts'
import { leavesOf, valueAt, withValue } from '../overlay.ts'
import type { Path } from '../overlay.ts'
import { plainName, shapeOf } from './shapes.ts'
import type { View } from './view.ts'

const KEYS = {
  page: /^(page(number|no|num|index)?|currentpage)$/,
  size: /^((page)?(limit|size)|perpage|itemsperpage|max(results|items)|take|top|count|first)$/,
  offset: /^((page)?offset|skip|start(index|at)?)$/,
  cursor: /^((page)?cursor|(starting|page)?after|(next)?pagetoken|nexttoken|continuationtoken|marker)$/,
}
/** A key with one of these names filters, if the item has such a field. */
const MAY_BE_FIELDS = /^(size|count|first|start|top|after)$/
const USUAL_PAGE_SIZE = 10

export interface Page {
  items: Values[]
  total: number
  offset: number
  size: number
  /** The number of the first page. */
  origin: number
  next?: { url: string; cursor: string } | undefined
  previous?: { url: string } | undefined
}

function isMatch(value: unknown, wanted: string[]): boolean {
  const texts = [value].flat().map((one) => textOf(one) ?? `${one}`)
  return wanted.some((one) => [one, ...one.split(',')].some((part) => texts.includes(part)))
}

export function pageOf(
  all: Values[],
  url: URL,
  { query }: Definition,
  view: View,
  fields: string[],
  idOf: (item: Values) => string,
): Page {
  const asked = url.searchParams
  const declared = shapeOf(query)
  const isField = (key: string): boolean => fields.includes(key)
  const keyFor = (role: RegExp): string | undefined =>
    [...asked.keys(), ...declared.names].find(
      (key) => role.test(plainName(key)) && !(isField(key) && MAY_BE_FIELDS.test(key)),
    )
  const [page, size, offset, cursor] = Object.values(KEYS).map(keyFor)
  const numberAt = (key: string | undefined): number | undefined => {
    const given = (key && asked.get(key)) || (key && declared.at([key]).keyword('default'))
    return /^\d+$/.test(given) ? Number(given) : undefined
  }

  const filters = [...new Set(asked.keys())].filter(
    (key) => isField(key.replace('[]', '')) && asked.get(key) && ![page, size, offset, cursor].includes(key),
  )
  const found = all.filter((item) =>
    filters.every((key) => isMatch(item[key.replace('[]', '')], asked.getAll(key))),
  )

  const pageShape = declared.at([page ?? ''])
  const origin = [pageShape.keyword('minimum'), pageShape.keyword('default'), numberAt(page)].includes(0)
    ? 0
    : 1
  const isNumbered = numberAt(page) !== undefined
  const most = view.body.at(view.at).keyword('maxItems') ?? Infinity
  const length = Math.min(most, numberAt(size) ?? (isNumbered ? USUAL_PAGE_SIZE : Infinity))
  // A cursor is the id of the last item seen.
  const after = cursor && asked.get(cursor)
  const start = after
    ? found.findIndex((item) => idOf(item) === after) + 1 || found.length
    : numberAt(offset) || (isNumbered ? (numberAt(page)! - origin) * length : 0)
  const items = found.slice(start, start + length)

  function linkTo(from: number): string {
    const link = new URL(url)
    if (cursor && (after || !(page ?? offset)))
      link.searchParams.set(cursor, found[from - 1] ? idOf(found[from - 1]!) : '')
    else if (offset && !isNumbered) link.searchParams.set(offset, `${from}`)
    else link.searchParams.set(page ?? 'page', `${origin + Math.floor(from / length)}`)
    return link.href
  }
  const end = start + items.length
  return {
    items,
    total: found.length,
    offset: start,
    size: Number.isFinite(length) ? length : Math.max(found.length, 1),
    origin,
    next:
      items.length > 0 && end < found.length ? { url: linkTo(end), cursor: idOf(items.at(-1)!) } : undefined,
    previous: start > 0 ? { url: linkTo(Math.max(0, start - length)) } : undefined,
  }
}

const NOTHING = [null, undefined, '', false, 0]

/** What a field beside the list should be, best first. */
function truthsFor(path: Path, current: unknown, page: Page, hasTotal: boolean): unknown[] {
  const { items, total, offset, size, origin, next, previous } = page
  const name = plainName(path.at(-1)!).replace(/^(x|odata)/, '')
  const number = origin + Math.floor(offset / size)
  const pageCount = Math.ceil(total / size)
  if (/^(has(more|next)|more$|istruncated)/.test(name)) return [!!next]
  if (/^(hasprev)/.test(name)) return [!!previous]
  if (/^(is)?(last|first|empty)$/.test(name) && typeof current === 'boolean')
    return [name.endsWith('last') ? !next : name.endsWith('first') ? !previous : items.length === 0]
  if (/^(totalpages?|pagecount|pages|numpages|lastpage)$/.test(name)) return [pageCount, 1]
  if (name.startsWith('total') || name.endsWith('total')) return [total]
  if (/^(count|numberofelements|(results?|items?)count)$/.test(name)) return [hasTotal ? items.length : total]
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
  const hasTotal = paths.some((path) => /^total(?!page)/.test(plainName(path.at(-1)!)))
  // The items are valid already, and each try would check them all again.
  const place = [...view.bodyAt, ...view.at]
  let result = withValue(reply, place, valueAt(reply, place).slice(0, 1))
  for (const path of paths) {
    if (valueAt(result, path.slice(0, -1)) == null) continue
    const truths = truthsFor(path, valueAt(result, path), page, hasTotal)
    const spelt = truths.flatMap((truth) =>
      typeof truth === 'number' ? [truth, `${truth}`, BigInt(truth)] : [truth],
    )
    result = spelt.map((truth) => withValue(result, path, truth)).find(view.isValid) ?? result
  }
  // A schema of headers has had values generated too.
  for (const path of view.bodyAt.length > 0
    ? leavesOf(result.headers ?? null, ['headers']).filter(({ length }) => length === 2)
    : []) {
    const truth = path[1] === 'link' ? linkHeader(page) : truthsFor(path, '', page, false)[0]
    if (truth !== undefined) result = withValue(result, path, `${truth ?? ''}`)
  }
  return withValue(result, place, valueAt(reply, place))
}

export function linkHeader({ next, previous }: Page): string {
  return [next && `<${next.url}>; rel="next"`, previous && `<${previous.url}>; rel="prev"`]
    .filter(Boolean)
    .join(', ')
}
