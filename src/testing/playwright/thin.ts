// Takes out of a reply all that its schema lets a server leave out. The schema itself judges each change.
import type { Schema } from '../../core/schema.ts'
import { isPlain } from '../../core/values/kinds.ts'
import { valueAt, withValue } from '../mock/generate/overlay.ts'
import type { Path } from '../mock/generate/overlay.ts'
import { withTrueTotals } from '../mock/generate/totals.ts'

type Judge = (value: unknown) => Promise<boolean>

/** What to try in place of a value, thinnest first. */
type Thinner = (value: unknown, isField: boolean) => unknown[]

const THINNERS = {
  // Where a list needs some items, it keeps as few as it can.
  empty: (value) => (Array.isArray(value) ? [0, 1, 2, 3].map((length) => value.slice(0, length)) : []),
  sparse: (_, isField) => (isField ? [undefined, null] : []),
} satisfies Record<string, Thinner>

/** A long list would have its schema run for each field of each item. */
const MAX_ITEMS = 20

async function thinAt(whole: unknown, path: Path, thinner: Thinner, isValid: Judge): Promise<unknown> {
  const isField = path.length > 0 && !Array.isArray(valueAt(whole, path.slice(0, -1)))
  let result = whole
  for (const thinned of thinner(valueAt(whole, path), isField)) {
    if (!(await isValid(withValue(whole, path, thinned)))) continue
    result = withValue(whole, path, thinned)
    break
  }
  const value = valueAt(result, path)
  const keys = Array.isArray(value)
    ? Object.keys(value.slice(0, MAX_ITEMS))
    : isPlain(value)
      ? Object.keys(value)
      : []
  for (const key of keys) result = await thinAt(result, [...path, key], thinner, isValid)
  return result
}

const hasList = (value: unknown): boolean =>
  Array.isArray(value) || (isPlain(value) && Object.values(value).some(hasList))

function recounted(value: unknown): unknown {
  if (!isPlain(value)) return value
  return withTrueTotals(
    Object.fromEntries(Object.entries(value).map(([name, one]) => [name, recounted(one)])),
  )
}

/** `undefined` if the reply has nothing of that kind to lose. */
export async function thin(
  fault: keyof typeof THINNERS,
  value: unknown,
  schema: Schema,
): Promise<{ value: unknown } | undefined> {
  const isValid: Judge = async (candidate) => !(await schema['~standard'].validate(candidate)).issues
  const thinned = await thinAt(value, [], THINNERS[fault], isValid)
  if (fault === 'sparse')
    return JSON.stringify(thinned) === JSON.stringify(value) ? undefined : { value: thinned }
  if (!hasList(value)) return undefined
  return { value: (await isValid(recounted(thinned))) ? recounted(thinned) : thinned }
}
