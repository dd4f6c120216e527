import type { Values } from '../values/kinds.ts'
import { textOf } from '../values/text.ts'

/** Matches `{{`, or a placeholder with its `*`, its name and its `?`. */
export const PLACEHOLDER = /{{|{(\*?)(.+?)(\??)}/g

/** Fills a path and the query that it may carry. */
export function fillPath(template: string, params: Values): string {
  const queryAt = template.indexOf('?')
  return template.replace(PLACEHOLDER, (_, star: string, name: string | undefined, __, offset: number) => {
    if (!name) return '{'
    const text = encodeURIComponent(textOf(params[name]) ?? badPlaceholder(name))
    const filled = star ? text.replaceAll('%2F', '/') : text
    // A URL parser resolves dot segments even when they are encoded, and an empty value reaches
    // the parent resource. Either would send the call somewhere else.
    const inPath = queryAt < 0 || offset < queryAt
    return inPath && /^\/*$|(^|\/)\.\.?(\/|$)/.test(filled) ? badPlaceholder(name) : filled
  })
}

/** Fills header templates. A header with an absent optional placeholder is left out. */
export function fillHeaders(templates: Record<string, string> = {}, params: Values): [string, string][] {
  let isAbsent: boolean
  function fillOne(_: string, __: string, name: string | undefined, optional: string): string {
    if (!name) return '{'
    if (optional && params[name] == null) isAbsent = true
    return isAbsent ? '' : (textOf(params[name]) ?? badPlaceholder(name))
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

function badPlaceholder(name: string): never {
  throw new TypeError(`params.${name} is missing or invalid`)
}
