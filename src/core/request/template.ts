import { describe } from '../values/kinds.ts'
import type { Values } from '../values/kinds.ts'
import { textOf } from '../values/text.ts'
import type { Definition } from './definition.ts'

/** Matches `{{`, or a placeholder with its `*`, its name and its `?`. */
export const PLACEHOLDER = /{{|{(\*?)(.+?)(\??)}/g

export function placeholdersIn(
  template: string,
): { name: string; keepsSlashes: boolean; isOptional: boolean }[] {
  return [...template.matchAll(PLACEHOLDER)].flatMap(([, star, name, optional]) =>
    name ? [{ name, keepsSlashes: !!star, isOptional: !!optional }] : [],
  )
}

/** A placeholder's value as text: one, or one for each item of a list that the class's `params` allows. */
function textsOf(name: string, params: Values, allowsLists: boolean): string[] {
  const value = params[name]
  if (value == null) throw new TypeError(`params.${name} is missing`)
  return (allowsLists && Array.isArray(value) ? [...value] : [value]).map((item) => {
    const text = textOf(item)
    if (text !== undefined) return text
    throw new TypeError(`params.${name} holds ${describe(item)}; pass text, a number or a date`)
  })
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

/** Fills a class's path and the query that it may carry. */
export function fillPath(definition: Definition, params: Values): string {
  const { path } = definition
  if (/[:<[]/.test(path)) checkForeignSyntax(definition, params)
  const queryAt = path.indexOf('?')
  return path.replace(PLACEHOLDER, (_, star: string, name: string | undefined, __, offset: number) => {
    if (!name) return '{'
    const text = textsOf(name, params, !!definition.params)
      .map(encodeURIComponent)
      .join(star ? '/' : ',')
    const filled = star ? text.replaceAll('%2F', '/') : text
    if (queryAt < 0 || offset < queryAt) checkSegments(name, filled)
    return filled
  })
}

/** Fills a class's header templates. A header with an absent optional placeholder is left out. */
export function fillHeaders(
  { headers: templates, params: schema }: Definition,
  params: Values,
): [string, string][] {
  let isAbsent: boolean
  function fillOne(_: string, __: string, name: string | undefined, optional: string): string {
    if (!name) return '{'
    if (optional && params[name] == null) isAbsent = true
    if (isAbsent) return ''
    const texts = textsOf(name, params, !!schema)
    if (Array.isArray(params[name]) && texts.some((text) => text.includes(','))) {
      throw new TypeError(`an item of params.${name} holds a comma, which would split it in a header`)
    }
    return texts.join(',')
  }
  const fill = (template: string): string =>
    template.includes('{') ? template.replace(PLACEHOLDER, fillOne) : template

  const filled: [string, string][] = []
  for (const name in templates) {
    isAbsent = false
    const pair: [string, string] = [fill(name), fill(templates[name]!)]
    if (!isAbsent) filled.push(pair)
  }
  return filled
}
