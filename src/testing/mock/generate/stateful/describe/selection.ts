// Reads the keys of a query as filters, a search and an order, by the usual names.
import { isPlain } from '../../../../../core/values/kinds.ts'
import type { Values } from '../../../../../core/values/kinds.ts'
import { textOf } from '../../../../../core/values/text.ts'
import { plainName, stemOf } from '../../names.ts'
import { leavesOf, valueAt } from '../../overlay.ts'
import { nameOf } from './list-query.ts'
import type { Parameter } from './list-query.ts'
import {
  ASCENDING_OR_DESCENDING,
  DIRECTION,
  FILTER_GROUP,
  HOLDS_THE_FIELDS,
  LABEL,
  OPERATORS,
  OWNER_AND_LABEL,
  says,
  SEARCH,
  SORT,
  spellingIn,
  wordsOf,
} from './words.ts'

/** The fields that a query may name. JSON:API has most of them `inside` another. */
export interface Searchable {
  names: string[]
  inside(name: string): string[]
  isFlag(name: string): boolean
}

export type Test = (item: Values) => boolean

type Reader = (item: Values) => unknown[]

const textsOf = (values: unknown[]): string[] => values.map((one) => textOf(one) ?? `${one}`)

/** The values under a name in each of these objects, with lists spread. */
function under(values: unknown[], isWanted: (plain: string) => boolean): unknown[] {
  return values
    .filter(isPlain)
    .flatMap((object) => Object.keys(object).flatMap((key) => (isWanted(plainName(key)) ? object[key] : [])))
}

const fieldNamed = (name: string, fields: string[]): string | undefined =>
  spellingIn(fields, name) ?? fields.find((field) => stemOf(field) === stemOf(name))

/** Reads what a path means in an item: `tag` may be `tagList`, and `authorId` may be `author.id`. */
function readerOf([name = '', ...rest]: string[], fields: Searchable): Reader | undefined {
  const field = fieldNamed(name, fields.names)
  const holder = fields.names.find(
    (one) => HOLDS_THE_FIELDS.test(one) && fieldNamed(name, fields.inside(one)),
  )
  if (field === undefined && holder === undefined) {
    const [, owner, label] = OWNER_AND_LABEL.exec(plainName(name)) ?? []
    return owner && rest.length === 0 ? readerOf([owner, label!], fields) : undefined
  }
  const steps = field === undefined ? [fieldNamed(name, fields.inside(holder!))!, ...rest] : rest
  const start = field ?? holder!
  if (steps.length > 0 && !spellingIn(fields.inside(start), steps[0]!)) return undefined
  // JSON:API has a relationship's id under `data`.
  const unwrapped = (values: unknown[]): unknown[] =>
    field ? values : [...values, ...under(values, (key) => key === 'data')]
  return (item) =>
    unwrapped(
      steps.reduce((values, step) => under(values, (key) => key === plainName(step)), [item[start]].flat()),
    )
}

/** GitHub's `sort=created` means `created_at`, and so does `createdAfter`. */
const readerOfTime = (path: string[], fields: Searchable): Reader | undefined =>
  readerOf(path, fields) ?? readerOf([`${path.join('')}At`], fields)

/** The values that a filter allows. One text may be a list in the `comma`, `pipe` or `space` style. */
function allowedBy({ values, declared }: Parameter): Set<string> {
  const isList = declared.mayBe('array')
  if (!isList && declared.mayBe('string')) return new Set(values.flatMap((one) => [one, ...one.split(',')]))
  const separator = isList && values.length === 1 && !/[,|]/.test(values[0]!) ? ' ' : /[,|]/
  return new Set(values.flatMap((one) => [one, ...one.split(separator)]))
}

type Operator = keyof typeof OPERATORS

const operatorOf = (word = ''): Operator | undefined =>
  (Object.keys(OPERATORS) as Operator[]).find((operator) => says(OPERATORS[operator], word))

/** Each way to read a key as a field and a comparison: `price`, `price[gte]`, `price__gte`, `price_gte`, `minPrice`. */
function* comparisonsIn(steps: string[]): Iterable<[path: string[], operator: Operator | undefined]> {
  if (steps.length > 1) yield [steps.slice(0, -1), operatorOf(steps.at(-1))]
  yield [steps, 'equals']
  const [before, words] = [steps.slice(0, -1), wordsOf(steps.at(-1)!).filter(Boolean)]
  for (const length of [2, 1].filter((one) => one < words.length))
    yield [[...before, words.slice(0, -length).join('')], operatorOf(words.slice(-length).join(''))]
  if (words.length > 1) yield [[...before, words.slice(1).join('')], operatorOf(words[0])]
}

/** A day counts whole, so that `to=2026-01-31` has that evening too. */
function against(value: unknown, limit: string): number {
  const isDay = /^\d{4}-\d\d-\d\d$/.test(limit)
  return compare(isDay ? textOf(value)?.slice(0, limit.length) : value, limit)
}

function testOf(read: Reader, operator: Operator, parameter: Parameter): Test {
  const allowed = allowedBy(parameter)
  const [limit = ''] = parameter.values
  const equals: Test = (item) => {
    const values = read(item)
    return textsOf([...values, ...under(values, (key) => LABEL.test(key))]).some((text) => allowed.has(text))
  }
  const some =
    (holds: (value: unknown) => boolean): Test =>
    (item) =>
      read(item).some((value) => value != null && holds(value))
  const tests: Record<Operator, Test> = {
    equals,
    differs: (item) => !equals(item),
    atLeast: some((value) => against(value, limit) >= 0),
    atMost: some((value) => against(value, limit) <= 0),
    above: some((value) => against(value, limit) > 0),
    below: some((value) => against(value, limit) < 0),
    contains: some((value) =>
      `${textOf(value)}`.toLowerCase().includes(limit.toLowerCase().replace(/^%|%$/g, '')),
    ),
  }
  return tests[operator]
}

function filterOf(parameter: Parameter, fields: Searchable): Test | undefined {
  // `favorited=ada` asks whose, and a flag of that name cannot say.
  if (fields.isFlag(parameter.key) && parameter.values.some((one) => !/^(true|false|[01]|,)+$/i.test(one)))
    return undefined
  const steps = fields.names.includes(parameter.key)
    ? [parameter.key]
    : parameter.path.flatMap((step) => step.split(/(?<=.)__/))
  const isGrouped = steps.length > 1 && FILTER_GROUP.test(steps[0]!)
  for (const [path, operator] of comparisonsIn(steps.slice(isGrouped ? 1 : 0))) {
    const read = operator && (operator === 'equals' ? readerOf : readerOfTime)(path, fields)
    if (read) return testOf(read, operator, parameter)
  }
  return undefined
}

/** An item is found if each word is in one of its texts. */
function searchOf({ values }: Parameter, { names }: Searchable): Test {
  const words = values.join(' ').toLowerCase().split(/\s+/)
  const isProse = (value: unknown): boolean =>
    typeof value === 'string' && !/^(data:|\d{4}-\d\d-\d\dT)/.test(value)
  return (item: Values): boolean => {
    const paths = names.flatMap((field) => leavesOf(item[field], [field]))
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
  from: Parameter
}

/** Reads `-title`, `title,desc`, `title:desc`, `title desc`, `title_desc`, `sort[title]=desc`, and lists of them. */
function sortKeysOf(from: Parameter): SortKey[] {
  const { path, values } = from
  const isByField = path.length > 1 && values.every((value) => says(ASCENDING_OR_DESCENDING, value))
  const words = (isByField ? [path.slice(1).join('.'), ...values] : values).flatMap((value) =>
    value.split(/[,:|\s]+|[._-](?=(?:asc|desc)\b)/i),
  )
  const keys: SortKey[] = []
  for (const word of words.filter(Boolean)) {
    const last = keys.at(-1)
    if (last && says(ASCENDING_OR_DESCENDING, word)) last.direction = word
    else
      keys.push({
        name: word.replace(/^[+-]/, ''),
        direction: word.startsWith('-') ? 'desc' : undefined,
        from,
      })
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
  return Number.isNaN(difference) ? collator.compare(first, second) : difference
}

type Order = { read: Reader; sign: number }

/** Sorting is stable, so the key that counts most goes last. An item with no value ends the list. */
function sorted(items: Values[], orders: Order[]): Values[] {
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

export interface Selection {
  tests: Test[]
  /** Absent where the query asks for no order. */
  sort: ((items: Values[]) => Values[]) | undefined
  /** The parameters that mean nothing here. */
  unused: Parameter[]
}

export function selectionOf(parameters: Parameter[], fields: Searchable): Selection {
  const tests: Test[] = []
  const sortKeys: SortKey[] = []
  const directions: Parameter[] = []
  const unused: Parameter[] = []
  const wordsIn = ({ values }: Parameter): string[] => values.flatMap((value) => value.split(','))
  for (const parameter of parameters.filter(({ values }) => values.length > 0)) {
    const name = nameOf(parameter)
    const sorts = SORT.test(name) || says(SORT, parameter.path[0]!)
    if (DIRECTION.test(name) && wordsIn(parameter).every((word) => says(ASCENDING_OR_DESCENDING, word)))
      directions.push(parameter)
    else if (sorts && !fields.names.includes(parameter.key)) sortKeys.push(...sortKeysOf(parameter))
    else {
      const test =
        filterOf(parameter, fields) ?? (SEARCH.test(name) ? searchOf(parameter, fields) : undefined)
      if (test) tests.push(test)
      else unused.push(parameter)
    }
  }

  const ways = directions.flatMap(wordsIn)
  const orders = sortKeys.flatMap(({ name, direction, from }, index) => {
    const read = readerOfTime(name.split(/\.|__/), fields)
    if (!read) unused.push(from)
    return read ? [{ read, sign: /^desc/i.test(direction ?? ways[index] ?? ways[0] ?? '') ? -1 : 1 }] : []
  })
  if (sortKeys.length === 0) unused.push(...directions)
  return { tests, sort: orders.length > 0 ? (items) => sorted(items, orders) : undefined, unused }
}
