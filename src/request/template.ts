/** Matches `{{`, or a placeholder with its `*`, its name and its `?`. */
export const PLACEHOLDER = /{{|{(\*?)(.+?)(\??)}/g

export type Values = Record<string, unknown>

/** A value as text, or `undefined` if it has no faithful one: `NaN`, an object, half a surrogate pair. */
export function textOf(value: unknown): string | undefined {
  const isScalar = /string|boolean|bigint/.test(typeof value) || Number.isFinite(value)
  return isScalar && !/\p{Cs}/u.test(`${value}`) ? `${value}` : undefined
}

/** Fills a path and the query that it may carry. */
export function fillPath(template: string, params: Values): string {
  return template.replace(PLACEHOLDER, (_, star: string, name: string | undefined, __, offset: number) => {
    if (!name) return '{'
    const text = encodeURIComponent(textOf(params[name]) ?? badPlaceholder(name))
    const filled = star ? text.replace(/%2F/g, '/') : text
    // A URL parser resolves dot segments even when they are encoded, and an empty value reaches
    // the parent resource. Either would send the call somewhere else.
    const inPath = offset < template.split('?')[0]!.length
    return inPath && /^\/*$|(^|\/)\.\.?(\/|$)/.test(filled) ? badPlaceholder(name) : filled
  })
}

/** Fills header templates. A header with an absent optional placeholder is left out. */
export function fillHeaders(templates: Record<string, string> = {}, params: Values): [string, string][] {
  return Object.entries(templates).flatMap((pair) => {
    let absent
    const filled = pair.map((template) =>
      template.replace(PLACEHOLDER, (_, __, name: string | undefined, optional: string) => {
        if (!name) return '{'
        absent ||= optional && params[name] == null
        return absent ? '' : (textOf(params[name]) ?? badPlaceholder(name))
      }),
    )
    return absent ? [] : [filled as [string, string]]
  })
}

function badPlaceholder(name: string): never {
  throw new TypeError(`params.${name} is missing or invalid`)
}
