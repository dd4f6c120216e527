// Reads the fields beside a list, by the usual names, and makes its totals and links true.
import { plainName } from '../../names.ts'
import { leavesOf, valueAt, withValue } from '../../overlay.ts'
import type { Path } from '../../overlay.ts'
import { isTotal } from '../../totals.ts'
import type { View } from '../reply/view.ts'
import type { Page } from './paging.ts'
import { PAGE_FACTS, PAGING } from './words.ts'

const NOTHING = [null, undefined, '', false, 0]

/** What a field beside the list should be, best first. */
function truthsFor(path: Path, current: unknown, page: Page, totals: Path[]): unknown[] {
  const { items, total, offset, size, origin, next, previous } = page
  const name = plainName(path.at(-1)!).replace(/^(x|odata)/, '')
  const number = origin + Math.floor(offset / size)
  const pageCount = Math.ceil(total / size)
  if (PAGE_FACTS.hasNext.test(name)) return [!!next]
  if (PAGE_FACTS.hasPrevious.test(name)) return [!!previous]
  if (PAGE_FACTS.isAtAnEnd.test(name) && typeof current === 'boolean')
    return [name.endsWith('last') ? !next : name.endsWith('first') ? !previous : items.length === 0]
  if (PAGE_FACTS.pageCount.test(name)) return [pageCount, 1]
  if (totals.includes(path)) {
    // Beside a `total`, a `count` is that of the page.
    const saysTotal = (one: Path): boolean => /total/i.test(one.at(-1)!)
    return [!saysTotal(path) && totals.some(saysTotal) ? items.length : total]
  }
  if (PAGING.page.test(name) || name === 'number') return [number]
  if (PAGING.offset.test(name)) return [offset]
  if (PAGING.size.test(name)) return [size]
  const isForward = PAGE_FACTS.next.test(name)
  if (!isForward && !PAGE_FACTS.previous.test(name)) return []
  const link = isForward ? next : previous
  if (!link) return NOTHING
  if (PAGE_FACTS.isNumber.test(name) && typeof current !== 'string')
    return [
      name.endsWith('offset') ? offset + (isForward ? size : -size) : number + (isForward ? 1 : -1),
      link.url,
    ]
  return PAGE_FACTS.isCursor.test(path.join().toLowerCase())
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
