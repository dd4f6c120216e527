// Reads a class's templates backwards: from a request on the wire to its placeholders.
import type { Definition } from '../../core/request/definition.ts'
import { PLACEHOLDER, placeholdersIn, withoutAbsent } from '../../core/request/template.ts'
import { baseOf, joinUrl } from '../../core/request/url.ts'
import { splitQuery } from '../../core/split-query.ts'

export interface Matched {
  params: Record<string, string>
  /** The query without the pairs of the base URL and of the path's template. */
  query: URLSearchParams
  /** The same as it was written, where a separator still differs from an encoded one. */
  search: string
}

interface Slot {
  name: string
  keepsSlashes: boolean
  isOptional: boolean
}

/** Stands for a placeholder while a template passes through the URL parser, which leaves it as it is. */
const MARK = /x0slot(\d+)x/
/** One character of a URL. A capture must not end inside the bytes of an encoded one. */
const character = (excluded: string): string =>
  `(?:%[\\dA-Fa-f]{2}(?:%[89ABab][\\dA-Fa-f])*(?!%[89ABab])|[^%${excluded}])`

function mark(template: string, slots: Slot[]): string {
  return template.replace(PLACEHOLDER, (_, star: string, name: string | undefined, optional: string) =>
    name ? `x0slot${slots.push({ name, keepsSlashes: !!star, isOptional: !!optional }) - 1}x` : '{',
  )
}

/** The placeholders of `text`, or `undefined` if it does not fit the marked template. */
function capture(
  marked: string,
  text: string,
  slots: Slot[],
  place: 'path' | 'query' | 'header',
): [string, string][] | undefined {
  const used: Slot[] = []
  const source = marked.split(MARK).map((piece, index) => {
    if (index % 2 === 0) return piece.replace(/[^\w\s]/g, '\\$&')
    const slot = slots[Number(piece)]!
    const earlier = used.findIndex(
      ({ name, keepsSlashes }) => name === slot.name && keepsSlashes === slot.keepsSlashes,
    )
    if (earlier >= 0) return `(?:\\${earlier + 1})`
    used.push(slot)
    return place === 'path'
      ? `(${character(slot.keepsSlashes ? '' : '/')}+)`
      : place === 'query'
        ? `(${character('')}*)`
        : '(.*)'
  })
  const found = new RegExp(`^${source.join('')}$`).exec(text)
  const decode = (value: string): string =>
    place === 'header' ? value : decodeURIComponent(place === 'query' ? value.replaceAll('+', ' ') : value)
  try {
    return found ? used.map(({ name }, index) => [name, decode(found[index + 1]!)]) : undefined
  } catch {
    // The escapes are not UTF-8, so the client did not write them.
    return undefined
  }
}

/** Headers do not decide a match, because a call's settings may replace them. */
function headerParams(templates: Record<string, string>, headers: Headers): [string, string][] {
  const isLiteral = (template: string): boolean => !MARK.test(mark(template, []))
  const literalNames = Object.keys(templates)
    .filter(isLiteral)
    .map((name) => name.toLowerCase())

  return Object.entries(templates).flatMap(([nameTemplate, valueTemplate]) => {
    const slots: Slot[] = []
    const markedName = mark(nameTemplate, slots).toLowerCase()
    const markedValue = mark(valueTemplate, slots)
    for (const [name, value] of headers) {
      if (!isLiteral(nameTemplate) && literalNames.includes(name)) continue
      const inName = capture(markedName, name, slots, 'header')
      // An empty value at either end took the space beside it along, when the header was trimmed.
      const inValue = [value, `${value} `, ` ${value}`]
        .map((text) => capture(markedValue, text, slots, 'header'))
        .find(Boolean)
      if (inName && inValue) return [...inName, ...inValue]
    }
    return []
  })
}

const pairsOf = (url: URL): string[] => url.search.slice(1).split('&').filter(Boolean)

/** The templates that a path stands for, with and without each optional placeholder. The fullest comes first. */
function formsOf(path: string): string[] {
  if (!path.includes('?}')) return [path]
  const choices = placeholdersIn(path)
    .filter(({ isOptional }) => isOptional)
    .reduce<Record<string, true>[]>(
      (all, { name }) => all.flatMap((one) => [{ ...one, [name]: true }, one]),
      [{}],
    )
  return [...new Set(choices.map((present) => withoutAbsent(path, present)))]
}

type Sent = Pick<Request, 'method' | 'url' | 'headers'>

/** Matches a request against the URLs that the client would build for a class on this base. */
export function matchRoute(definition: Definition, base: URL, request: Sent): Matched | undefined {
  if (request.method !== definition.method) return undefined
  return formsOf(definition.path)
    .map((path) => matchForm(path, definition, base, request))
    .find(Boolean)
}

function matchForm(path: string, definition: Definition, base: URL, request: Sent): Matched | undefined {
  const url = new URL(request.url)
  const slots: Slot[] = []
  // The client's own code builds the pattern, so the two agree on slashes and on what gets escaped.
  const pattern = new URL(joinUrl({ root: baseOf(base.href).root, query: '' }, mark(path, slots), ''))
  const found = url.origin === pattern.origin && capture(pattern.pathname, url.pathname, slots, 'path')
  if (!found) return undefined

  const pairs = pairsOf(url)
  for (const pair of pairsOf(base)) if (pairs.includes(pair)) pairs.splice(pairs.indexOf(pair), 1)
  for (const wanted of pairsOf(pattern)) {
    const captures = pairs.map((pair) => capture(wanted, pair, slots, 'query'))
    const index = captures.findIndex(Boolean)
    if (index < 0) return undefined
    found.push(...captures[index]!)
    pairs.splice(index, 1)
  }

  const params = Object.fromEntries([...headerParams(definition.headers ?? {}, request.headers), ...found])
  return { params, query: new URLSearchParams(pairs.join('&')), search: pairs.join('&') }
}

/** A path's segments as they are sent, up to the first that keeps slashes or is optional. One with a placeholder is `undefined`. */
export function leadingSegments({ path }: Definition): (string | undefined)[] {
  const [start, ...rest] = splitQuery(path)[0].split(/{\*|{[^{}]+\?}/)
  const { pathname } = new URL(joinUrl({ root: 'http://host', query: '' }, mark(start!, []), ''))
  const segments = pathname.split('/').slice(0, rest.length > 0 ? -1 : undefined)
  return segments.filter(Boolean).map((segment) => (MARK.test(segment) ? undefined : segment))
}

/** What may stand at one place of a route, from the most specific to the least. */
const RANK = { literal: 0, placeholder: 1, rest: 2, endOfPath: 3, optional: 4 }

/** A list of numbers that is lower, at its first difference, for the more specific route. */
function vagueness({ path }: Definition): number[] {
  const slots: Slot[] = []
  const [route, query] = splitQuery(mark(path, slots))
  const segments = route
    .replace(/^\//, '')
    .split('/')
    .flatMap((segment) => {
      const pieces = segment.split(MARK)
      if (pieces.length === 1) return [RANK.literal, 0]
      const literalLength = pieces.filter((_, index) => index % 2 === 0).join('').length
      const own = pieces.filter((_, index) => index % 2 === 1).map((piece) => slots[Number(piece)]!)
      if (literalLength === 0 && own.every(({ isOptional }) => isOptional)) return [RANK.optional, 0]
      return [own.some(({ keepsSlashes }) => keepsSlashes) ? RANK.rest : RANK.placeholder, -literalLength]
    })
  const pairs = query.split('&').filter((pair) => pair && !slots[Number(MARK.exec(pair)?.[1])]?.isOptional)
  return [...segments, RANK.endOfPath, -pairs.length, pairs.filter((pair) => MARK.test(pair)).length]
}

/** Orders classes so that literal text comes before a placeholder, segment by segment. */
export function bySpecificity(a: Definition, b: Definition): number {
  const [first, second] = [vagueness(a), vagueness(b)]
  const index = first.findIndex((value, at) => value !== second[at])
  return index < 0 ? 0 : first[index]! < second[index]! ? -1 : 1
}

/** Equal for classes that no URL can tell apart. */
export function routeKey({ method, path }: Definition): string {
  return `${method} ${path.replace(PLACEHOLDER, '{$1}').replace(/^\//, '')}`
}

/** The headers that have no placeholder. They can tell apart classes on one route. */
export function literalHeaders({ headers = {} }: Definition): [string, string][] {
  return Object.entries(headers)
    .map((pair) => pair.map((template) => mark(template, [])) as [string, string])
    .filter((pair) => !MARK.test(pair.join()))
}
