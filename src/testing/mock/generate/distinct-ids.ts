// The rows of a list may all come from one example, and an app needs a key for each.
import { isPlain } from '../../../core/values/kinds.ts'
import { valueAt, withValue } from './overlay.ts'
import type { Path } from './overlay.ts'

export const OWN_ID = /^_?(id|uuid|guid)$/i

/** Where a row has what tells it from the others. Beside an `id`, a `teamId` is another object's. */
function idPathsOf(row: unknown): Path[] {
  if (!isPlain(row)) return []
  const names = Object.keys(row)
  const unique = names.filter((name) => OWN_ID.test(name) || /^(slug|sku)$/i.test(name))
  if (unique.length > 0) return unique.map((name) => [name])
  const likely = names.find((name) => /^(key|code|number)$|(Id|ID|_id)$/.test(name))
  if (likely) return [[likely]]
  const wrapper = names.find((name) => /^(node|data|item)$/.test(name))
  return wrapper ? idPathsOf(row[wrapper]).map((path) => [wrapper, ...path]) : []
}

/** Another id of the same form. */
function successorOf(id: string | number): string | number {
  if (typeof id === 'number') return Number.isSafeInteger(id + 1) ? id + 1 : 1
  const [, start, digits] = /^(.*?)(\d*)$/s.exec(id) as string[]
  const isHex = /^[\da-f-]{24,}$/i.test(id)
  if (isHex) return id.slice(0, -4) + (0x10001 + parseInt(id.slice(-4), 16)).toString(16).slice(-4)
  return digits ? start + `${BigInt(digits) + 1n}`.padStart(digits.length, '0') : `${id}2`
}

/** The first row with an id keeps it. With `areIds`, the rows are themselves ids. */
export function withDistinctIds(
  rows: unknown[],
  mayChange: (index: number, path: Path) => boolean,
  areIds = false,
): unknown[] {
  const taken = new Set<string>()
  return rows.map((row, index) =>
    (areIds ? [[]] : idPathsOf(row)).reduce((changed: unknown, path: Path) => {
      let id = valueAt(row, path)
      if (!/^(string|number)$/.test(typeof id) || !mayChange(index, path)) return changed
      while (taken.has(`${path} ${id}`)) id = successorOf(id)
      taken.add(`${path} ${id}`)
      return withValue(changed, path, id)
    }, row),
  )
}
