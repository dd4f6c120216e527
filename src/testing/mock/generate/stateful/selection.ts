// Filters, searches and sorts a list by the usual names.
import { isPlain } from '../../../../core/values/kinds.ts'
import type { Values } from '../../../../core/values/kinds.ts'
import { textOf } from '../../../../core/values/text.ts'
import { plainName, stemOf } from '../names.ts'
import { leavesOf, valueAt } from '../overlay.ts'
import { nameOf } from './list-query.ts'
import type { Parameter } from './list-query.ts'

const SEARCH = /^(q|query|search(term|text|query|string)?|keywords?|term)$/
const SORT = /^(sort(by|field|key|column)?|order(by|ing)?)$/
const DIRECTION = /^(sort|order)?(order|dir|direction)?$/
const ASCENDING_OR_DESCENDING = /^(asc|desc)(ending)?$/i
const FILTER_GROUP = /^(filters?|where)$/
const EQUALS = /^\$?(eq|in|equals|exact)$/
/** The fields by which a filter may name an object. */
const LABEL = /^(id|uuid|slug|key|code|name|username|login|handle|title|label|email)$/

type Reader = (item: Values) => unknown[]

const textsOf = (values: unknown[]): string[] => values.map((one) => textOf(one) ?? `${one}`)

/** The values under a name in each of these objects, with lists spread. */
function under(values: unknown[], isWanted: (plain: string) => boolean): unknown[] {
  return values
    .filter(isPlain)
    .flatMap((object) => Object.keys(object).flatMap((key) => (isWanted(plainName(key)) ? object[key] : [])))
}

function fieldNamed(name: string, fields: string[]): string | undefined {
  return (
    fields.find((field) => field === name) ??
    fields.find((field) => plainName(field) === plainName(name)) ??
    fields.find((field) => stemOf(field) === stemOf(name))
  )
}

/** Reads what a path means in an item: `tag` may be `tagList`, and `authorId` may be `author.id`. */
function readerOf([name = '', ...rest]: string[], fields: string[], items: Values[]): Reader | undefined {
  const field = fieldNamed(name, fields)
  if (field !== undefined) {
    const own: Reader = (item) => [item[field]].flat()
    const read: Reader = (item) =>
      rest.reduce((values, step) => under(values, (key) => key === plainName(step)), own(item))
    // What follows a scalar is an operator, as in `price[gte]`.
    return rest.length === 0 || items.some((item) => own(item).some(isPlain)) ? read : undefined
  }
  const [, owner, label] =
    /^(.+?)(uuid|id|username|name|slug|key|code|login|email)s?$/.exec(plainName(name)) ?? []
  return owner && rest.length === 0 ? readerOf([owner, label!], fields, items) : undefined
}

/** The values that a filter allows. One text may be a list in the `comma`, `pipe` or `space` style. */
function allowedBy({ values, declared }: Parameter): Set<string> {
  const isList = declared.mayBe('array')
  if (!isList && declared.mayBe('string')) return new Set(values.flatMap((one) => [one, ...one.split(',')]))
  const separator = isList && values.length === 1 && !/[,|]/.test(values[0]!) ? ' ' : /[,|]/
  return new Set(values.flatMap((one) => [one, ...one.split(separator)]))
}

function filterOf(parameter: Parameter, fields: string[], items: Values[]) {
  const steps = fields.includes(parameter.key)
    ? [parameter.key]
    : parameter.path.flatMap((step) => step.split(/(?<=.)__/))
  const path = steps.filter(
    (step, index) => !(index === 0 ? steps.length > 1 && FILTER_GROUP.test(step) : EQUALS.test(step)),
  )
  const read = readerOf(path, fields, items)
  if (!read) return undefined
  const allowed = allowedBy(parameter)
  return (item: Values): boolean => {
    const values = read(item)
    const labels = under(values, (key) => LABEL.test(key))
    return textsOf([...values, ...labels]).some((text) => allowed.has(text))
  }
}

/** An item is found if each word is in one of its texts. */
function searchOf({ values }: Parameter, fields: string[]) {
  const words = values.join(' ').toLowerCase().split(/\s+/)
  const isProse = (value: unknown): boolean =>
    typeof value === 'string' && !/^(data:|\d{4}-\d\d-\d\dT)/.test(value)
  return (item: Values): boolean => {
    const paths = fields.flatMap((field) => leavesOf(item[field], [field]))
    const text = paths
      .map((path) => valueAt(item, path))
      .filter(isProse)
      .join('\n')
      .toLowerCase()
    return words.every((word) => text.includes(word))
  }
}

interface SortKey {
  name: string
  direction: string | undefined
}

/** Reads `-title`, `title,desc`, `title:desc`, `title desc`, `title_desc`, `sort[title]=desc`, and lists of them. */
function sortKeysOf({ path, values }: Parameter): SortKey[] {
  const isByField = path.length > 1 && values.every((value) => ASCENDING_OR_DESCENDING.test(value))
  const words = (isByField ? [path.slice(1).join('.'), ...values] : values).flatMap((value) =>
    value.split(/[,:|\s]+|[._-](?=(?:asc|desc)\b)/i),
  )
  const keys: SortKey[] = []
  for (const word of words.filter(Boolean)) {
    const last = keys.at(-1)
    if (last && ASCENDING_OR_DESCENDING.test(word)) last.direction = word
    else keys.push({ name: word.replace(/^[+-]/, ''), direction: word.startsWith('-') ? 'desc' : undefined })
  }
  return keys
}

const collator = new Intl.Collator('en', { numeric: true })

function compare(a: unknown, b: unknown): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b
  const [first = '', second = ''] = textsOf([a, b])
  // Decimals often travel as text, and so do moments with different offsets.
  const difference = /^\d{4}-\d\d-/.test(first)
    ? Date.parse(first) - Date.parse(second)
    : Number(first) - Number(second)
  return difference || collator.compare(first, second)
}

function sorted(items: Values[], keys: SortKey[], directions: string[], fields: string[]): Values[] {
  const orders = keys.flatMap(({ name, direction }, index) => {
    // GitHub's `sort=created` means `created_at`.
    const read = readerOf(name.split(/\.|__/), fields, items) ?? readerOf([`${name}At`], fields, items)
    const sign = /^desc/i.test(direction ?? directions[index] ?? directions[0] ?? '') ? -1 : 1
    return read ? [{ read, sign }] : []
  })
  // Sorting is stable, so the key that counts most goes last. An item with no value ends the list.
  return orders.reduceRight(
    (list, { read, sign }) =>
      list
        .map((item) => ({ item, value: read(item)[0] }))
        .toSorted(({ value: a }, { value: b }) =>
          a == null || b == null ? Number(a == null) - Number(b == null) : sign * compare(a, b),
        )
        .map(({ item }) => item),
    items,
  )
}

/** The items that these parameters ask for, in their order. A parameter that means nothing here is ignored. */
export function selected(items: Values[], parameters: Parameter[], fields: string[]): Values[] {
  const tests: ((item: Values) => boolean)[] = []
  const sortKeys: SortKey[] = []
  const directions: string[] = []
  for (const parameter of parameters.filter(({ values }) => values.length > 0)) {
    const name = nameOf(parameter)
    const words = parameter.values.flatMap((value) => value.split(','))
    const isField = fields.includes(parameter.key)
    const sorts = SORT.test(name) || SORT.test(plainName(parameter.path[0]!))
    if (DIRECTION.test(name) && words.every((word) => ASCENDING_OR_DESCENDING.test(word)))
      directions.push(...words)
    else if (sorts && !isField) sortKeys.push(...sortKeysOf(parameter))
    else {
      const test = filterOf(parameter, fields, items)
      if (test) tests.push(test)
      else if (SEARCH.test(name.replace(/^filters?/, ''))) tests.push(searchOf(parameter, fields))
    }
  }
  const found = items.filter((item) => tests.every((test) => test(item)))
  return sorted(found, sortKeys, directions, fields)
}
