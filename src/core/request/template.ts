import { splitQuery } from '../split-query.ts'
import { describe } from '../values/kinds.ts'
import type { Values } from '../values/kinds.ts'
import { textOf } from '../values/text.ts'
import type { Definition } from './definition.ts'

/** Matches `{{`, or a placeholder with its `*`, its name and its `?`. */
export const PLACEHOLDER = /{{|{(\*?)(.+?)(\??)}/g

interface Placeholder {
  name: string
  keepsSlashes: boolean
  isOptional: boolean
  /** It comes after a `?` of the template's own. */
  isInQuery: boolean
}

type Parts = (string | Placeholder)[]

function partsIn(template: string): Parts {
  const parts: Parts = []
  let end = 0
  for (const { 0: whole, 1: star, 2: name, 3: optional, index } of template.matchAll(PLACEHOLDER)) {
    const isInQuery = index > splitQuery(template)[0].length
    parts.push(
      template.slice(end, index),
      name ? { name, keepsSlashes: !!star, isOptional: !!optional, isInQuery } : '{',
    )
    end = index + whole.length
  }
  return [...parts, template.slice(end)].filter(Boolean)
}

export const placeholdersIn = (template: string): Placeholder[] =>
  partsIn(template).filter((part) => typeof part !== 'string')

const known = /* @__PURE__ */ new Map<string, Parts>()

/** As `partsIn`, with each template read once. A getter may give new ones without end, so only so many are kept. */
function partsOf(template: string): Parts {
  if (known.size > 10_000) known.clear()
  return known.get(template) ?? known.set(template, partsIn(template)).get(template)!
}

function requireText(name: string, value: unknown): string {
  const text = textOf(value)
  if (text !== undefined) return text
  throw new TypeError(`params.${name} holds ${describe(value)}; pass text, a number or a date`)
}

/** A placeholder's value as `write` gives its text. A list, which only the class's `params` can allow, is joined. */
function filledWith(
  name: string,
  params: Values,
  allowsLists: unknown,
  write: (text: string, isItem?: true) => string,
  separator = ',',
): string {
  const value = params[name]
  if (value == null) throw new TypeError(`params.${name} is missing`)
  if (!allowsLists || !Array.isArray(value)) return write(requireText(name, value))
  return Array.from(value, (item) => write(requireText(name, item), true)).join(separator)
}

/** A URL parser resolves dot segments even when they are encoded, and an empty value leaves the parent's path. */
function checkSegments(name: string, filled: string): void {
  if (/^\/*$/.test(filled))
    throw new TypeError(`params.${name} is empty, which would reach the parent resource`)
  if (/(^|\/)\.\.?(\/|$)/.test(filled)) {
    throw new TypeError(`params.${name} has "." or ".." as a segment, which would reach another resource`)
  }
}

/** `/users/:id` is a mistake only where a param of that name would otherwise be dropped. */
function checkForeignSyntax({ path, headers }: Definition, params: Values): void {
  for (const [written, name] of path.matchAll(/[:<[](\w+)[>\]]?/g)) {
    const isUsed = JSON.stringify([path, headers]).includes(`{${name}`)
    if (Object.hasOwn(params, name!) && !isUsed)
      throw new TypeError(`write {${name}} in the path, not ${written}`)
  }
}

/** An optional placeholder as a whole segment, unless the next would take its place; or as a query's whole value. */
const OPTIONAL = /(?:^|\/){\*?([^{}]+)\?}(?![^/?]|\/{[^{}]+\?})|[^?&]*={([^{}]+)\?}(?:&|$)/g

/** A path's template without the segments and the pairs of its query whose optional placeholder is absent. */
export function withoutAbsent(path: string, params: Values): string {
  const shorter = path.replace(OPTIONAL, (whole, a, b) => (params[a ?? b] == null ? '' : whole))
  return shorter === path ? path.replace(/&$/, '') : withoutAbsent(shorter, params)
}

/** Fills a class's path, and the query that it may carry. */
export function fillPath(definition: Definition, path: string, params: Values): string {
  if (/[:<[]/.test(path)) checkForeignSyntax(definition, params)
  let filled = ''
  for (const part of partsOf(path.includes('?}') ? withoutAbsent(path, params) : path)) {
    if (typeof part === 'string') {
      filled += part
      continue
    }
    const { name, keepsSlashes, isOptional, isInQuery } = part
    if (isOptional && params[name] == null) {
      throw new TypeError(
        `params.${name} is missing; a path leaves out only a whole segment with no optional one after it, or a query's whole value`,
      )
    }
    const encoded = filledWith(name, params, definition.params, encodeURIComponent, keepsSlashes ? '/' : ',')
    const text = keepsSlashes ? encoded.replaceAll('%2F', '/') : encoded
    if (!isInQuery) checkSegments(name, text)
    filled += text
  }
  return filled
}

/** Fills a class's header templates. A header with an absent optional placeholder is left out. */
export function fillHeaders(
  { headers: templates, params: schema }: Definition,
  params: Values,
): [string, string][] {
  function fill(template: string): string | undefined {
    let filled = ''
    for (const part of partsOf(template)) {
      if (typeof part === 'string') filled += part
      else if (part.isOptional && params[part.name] == null) return undefined
      else
        filled += filledWith(part.name, params, schema, (text, isItem) => {
          if (!isItem || !text.includes(',')) return text
          throw new TypeError(
            `an item of params.${part.name} holds a comma, which would split it in a header`,
          )
        })
    }
    return filled
  }

  const pairs: [string, string][] = []
  for (const template in templates) {
    const name = fill(template)
    const value = name === undefined ? name : fill(templates[template]!)
    if (value !== undefined) pairs.push([name!, value])
  }
  return pairs
}
