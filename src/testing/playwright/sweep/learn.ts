// Names the endpoints of calls that have no class, with a placeholder for each id in a path.
import { looksRandom } from '../../../core/masking/credentials.ts'
import { formDecoded } from '../../../core/values/form-decoded.ts'

const VERSION = /^v\d[\w.]*$/
/** Such as `oauth2-clients`, `2fa` or `sha256`. */
const WORDS = /^(([a-z]+\d{0,3}|\d[a-z]+|[a-z]\d+[a-z])([-_.]|$))+$/
const BEFORE_A_SECRET = /token|key|secret|reset|verif|confirm|invit|magic|share/i
const BEFORE_A_RESOURCE = /^(api|rest|v\d.*|)$/
const ID_FIELD = /(id|slug|name|key|code|handle|login)s?$/i

/** Such a value in a URL stays out of names and of the report. */
export function mayBeCredential(text: string, before: string): boolean {
  const isLong = /^[a-z\d]{24,}$/i.test(text) && !/^[a-z]{2,12}([A-Z][a-z]{1,14})+$/.test(text)
  const isAnnounced = text.length >= 12 && BEFORE_A_SECRET.test(before) && !/^[a-z]+([-_][a-z]+)+$/.test(text)
  return isLong || isAnnounced || (looksRandom(text) && /[\d._-]/.test(text) && !WORDS.test(text))
}

/** The values in a reply that a page may put into a path. */
export function idsIn(value: unknown, field = ''): string[] {
  if (typeof value === 'string') return ID_FIELD.test(field) ? [value] : []
  if (Array.isArray(value)) return value.flatMap((item) => idsIn(item, field))
  return Object.entries(Object(value)).flatMap(([name, inner]) => idsIn(inner, name))
}

function isId(segment: string, before: string, known: Set<string>): boolean {
  // A reply may have an empty id, but no placeholder stands for nothing.
  if (segment === '' || VERSION.test(segment)) return false
  if (/[%@]/.test(segment) || mayBeCredential(segment, before)) return true
  if (/\d/.test(segment) && !WORDS.test(segment)) return true
  return known.has(formDecoded(segment)) && !BEFORE_A_RESOURCE.test(before)
}

/** The name of each call. `known` are the texts that the flow typed, and the ids in its replies. */
export function namesOf(calls: { method: string; url: string }[], known: Set<string>): string[] {
  const paths = calls.map(({ url }) => new URL(url).pathname.split('/'))
  const marked = paths.map((segments) =>
    segments.map((segment, index) => {
      const [, stem = '', ending = ''] = /^(.*?)(\.(json|xml|csv|txt|html))?$/s.exec(segment)!
      return isId(stem, segments[index - 1] ?? '', known) ? `{id}${ending}` : segment
    }),
  )
  // `n1` could be a word, but not beside `n2`.
  const shapeOf = (segments: string[], index: number): string =>
    segments.with(index, segments[index]!.replace(/\d+/g, '#')).join('/')
  const hasSibling = (own: string[], index: number): boolean =>
    /\d/.test(own[index]!) &&
    !VERSION.test(own[index]!) &&
    marked.some(
      (other) =>
        other.length === own.length &&
        other[index] !== own[index] &&
        shapeOf(other, index) === shapeOf(own, index),
    )
  return marked.map(
    (segments, at) =>
      `${calls[at]!.method} ${segments.map((segment, index) => (hasSibling(segments, index) ? '{id}' : segment)).join('/')}`,
  )
}
