/** Splits a URL, a path or its template at the `?` of the query. That of an optional `{name?}` is not one. */
export function splitQuery(text: string): [before: string, query: string] {
  const at = text.search(/\?(?!})/)
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + 1)]
}
