import type { Warn } from '../../../testing/problem.ts'
import { entriesOf } from '../read/json.ts'
import type { Json } from '../read/json.ts'
import { notesOf } from './shape.ts'
import type { Notes } from './shape.ts'

export type Scheme = { kind: 'bearer' | 'basic' } | { kind: 'apiKey'; name: string; inQuery: boolean }

function schemeOf({ type, scheme, name, in: place }: Json): Scheme | undefined {
  const kind = `${type === 'http' ? scheme : type}`.toLowerCase()
  if (kind === 'basic') return { kind }
  if (/^(bearer|oauth2|openidconnect)$/.test(kind)) return { kind: 'bearer' }
  const isNamed = typeof name === 'string' && (place === 'query' ? /./ : /^[\w!#$%&'*+.^`|~-]+$/).test(name)
  return kind === 'apikey' && isNamed && place !== 'cookie'
    ? { kind: 'apiKey', name, inQuery: place === 'query' }
    : undefined
}

export function schemesOf(
  schemes: Json,
  warnAbout: (subject: string) => Warn,
): [name: string, scheme: Scheme, notes: Notes][] {
  return entriesOf(schemes).flatMap(([name, given]) => {
    const scheme = schemeOf(given)
    if (scheme) return [[name, scheme, notesOf(given)]]
    const advice =
      given.in === 'cookie'
        ? "A browser sends the cookie by itself; across origins, set init: { credentials: 'include' }"
        : 'Write a middleware for auth'
    warnAbout(`the security scheme ${name}`)(`it has no helper. ${advice}`)
    return []
  })
}
