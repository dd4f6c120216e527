// What a total is, for generated values, the backend's lists and the sweep's empty replies.
import type { Values } from '../../../core/values/kinds.ts'
import { plainName, stemOf } from './names.ts'

/** Words that stand for the items of any list. */
const ANY_ITEMS = [
  '',
  'items',
  'results',
  'elements',
  'records',
  'rows',
  'entries',
  'hits',
  'docs',
  'objects',
  'matches',
  'found',
  'filtered',
].map(stemOf)

/** The stem of what a field counts: that of `songs` for `songsCount`, and nothing for `total`. */
function countedBy(name: string): string | undefined {
  const plain = plainName(name).replace(/^(x|odata)(?=total|count)/, '')
  if (plain === 'totalsize') return ''
  const [, before, noun, after] = /^(total|numberof|num|nb)?(.*?)(totalcount|count|total)?$/.exec(plain)!
  return (before ?? after) && plain !== 'num' ? stemOf(noun!) : undefined
}

/** Whether a field counts the items of a list with one of these names. `totalPrice` does not. */
export function isTotal(name: string, listNames: string[]): boolean {
  const counted = countedBy(name)
  return counted !== undefined && [...ANY_ITEMS, ...listNames.map(stemOf)].includes(counted)
}

/** An object whose totals agree with their lists: the one that a total names, or else the only one. */
export function withTrueTotals(object: Values): Values {
  const lists = Object.keys(object).filter((name) => Array.isArray(object[name]))
  if (lists.length === 0) return object
  const entries = Object.entries(object).map(([name, value]) => {
    if (typeof value !== 'number') return [name, value]
    const counted = lists.filter((list) => isTotal(name, [list]))
    const list = counted.length === 1 ? counted[0] : counted.find((one) => stemOf(one) === countedBy(name))
    return [name, list === undefined ? value : (object[list] as unknown[]).length]
  })
  return Object.fromEntries(entries)
}
