// Finds the values in a text, with the names that they sit under. Text may be cut short, so nothing here needs it to
// parse. Each pass takes time in step with the text's length.
import { formDecoded } from '../values/form-decoded.ts'
import { isCredential, JWT, SECRET_SHAPES } from './credentials.ts'
import type { Place } from './credentials.ts'
import { secrecyOf } from './names.ts'

export const MASK = '***'
/** How often text inside text is opened, as with JSON in a query's value in a JSON string. */
const MAX_DEPTH = 4
/** What lies deeper is masked whole if it has one of these. */
const HINTS = /pass|pwd|token|secret|key|auth|session|eyJ/i

export interface Found extends Pick<Place, 'isNumber' | 'isInUrl'> {
  /** It is a credential by its form, or holds one. */
  isKnown?: boolean
}

/**
 * What to show in place of a value that sits under these names, outermost first. `undefined` leaves it, but for what is
 * found inside it.
 */
export interface Hide {
  (value: string, names: string[], found?: Found): string | undefined
  /** Set by a rule that would rather mask too much. It hides all that is under such a name, in any form. */
  covers?: (name: string) => boolean
}

/** Puts `***` in place of each credential. */
export const starring =
  (place: Place): Hide =>
  (value, names, found) =>
    found?.isKnown || isCredential(value, names, { ...place, ...found }) ? MASK : undefined

const asSent: Hide = /* @__PURE__ */ starring({ isSent: true })

const isSure = (name: string, hide: Hide): boolean => hide.covers?.(name) || secrecyOf(name) === 'surely'
const isSuspect = (name: string, hide: Hide): boolean => hide.covers?.(name) || secrecyOf(name) !== 'no'

/** A value that may itself be a URL, JSON or the like. */
function maskInner(value: string, names: string[], hide: Hide, depth: number): string {
  if (!/[=:<]|Bearer /.test(value)) return maskShapes(value, names, hide)
  if (depth < MAX_DEPTH) return maskBody(maskShapes(value, names, hide), hide, depth + 1)
  return ((hide.covers || HINTS.test(value)) && hide(value, names, { isKnown: true })) || value
}

export function maskShapes(text: string, names: string[], hide: Hide): string {
  const replace = (secret: string): string => hide(secret, names, { isKnown: true }) ?? secret
  return text.length < 16 ? text : text.replace(SECRET_SHAPES, replace).replace(JWT, replace)
}

/** Masks the secret values of a query or a form, and the password in a URL, wherever in the text they are. */
export function maskUrl(text: string, hide = asSent, depth = 0): string {
  function maskPair(pair: string, before: string, written: string, value: string): string {
    const [names, inner] = [[formDecoded(written)], formDecoded(value)]
    const shown =
      hide(inner, names, { isInUrl: true }) ??
      (maskInner(inner, names, hide, depth) === inner
        ? inner
        : (hide(inner, names, { isKnown: true }) ?? inner))
    return shown === inner ? pair : `${before}${written}=${encodeURIComponent(shown)}`
  }
  // In a path, a value after `;` ends at the next `/`. Elsewhere it may go on.
  const covered = hide.covers
    ? text.replace(/(?<=(?:^|[?&#;\s])([^\s=&?#;<>"']+)=)(?!["'])[^\s&#<>"]*/g, (value, name) =>
        hide.covers!(formDecoded(name)) ? MASK : value,
      )
    : text
  return covered
    .replace(
      /(\/\/[^\s/:@]*:)([^\s/@]+)@/g,
      (_, before, password) => `${before}${hide(password, ['password'], { isKnown: true }) ?? password}@`,
    )
    .replace(/(;)([\w.-]+)=([^\s&#<>"';?/]+)/g, maskPair)
    .replace(/(^|[?&#\s]|&amp;)([^\s=&?#;<>"']+)=(?!["'])([^\s&#<>"]*)/g, maskPair)
}

export const isSecretHeader = (name: string): boolean =>
  secrecyOf(name) !== 'no' && !/^access-control-/i.test(name)

/** Where the string that opens at `start` ends. A regular expression would run out of stack on a long one. */
function endOfString(text: string, start: number): number {
  let at = start + 1
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1
  return Math.min(at + 1, text.length)
}

function unquote(literal: string): string {
  try {
    return JSON.parse(literal)
  } catch {
    return literal.slice(1)
  }
}

/** Offers each string and number, with the keys that lead to it. The `value` beside a `name` goes by that name. */
function maskJson(text: string, hide: Hide, depth: number): string {
  const tokens = /["[\]{}]|-?\d[\d.eE+-]*/g
  const colon = /\s*:/y
  const outermost = { above: [] as string[], key: '', named: '' }
  const open: (typeof outermost)[] = []
  let masked = ''
  let done = 0

  for (let match; (match = tokens.exec(text));) {
    const { 0: token, index } = match
    const level = open.at(-1) ?? outermost
    const own = (level.key === 'value' && level.named) || level.key
    const names = own ? [...level.above, own] : level.above
    let shown: string | undefined

    if (token === '{' || token === '[') {
      // Only secret names are handed down, and the nearest, so that depth costs nothing.
      const secret = names.slice(0, -1).filter((name) => isSure(name, hide))
      open.push({ above: [...secret.slice(0, 4), ...names.slice(-1)], key: '', named: '' })
    } else if (token === '}' || token === ']') open.pop()
    else if (token !== '"') {
      shown = hide(token, names, { isNumber: true })
      if (shown !== undefined && shown !== token && !/^[1-9]\d*$/.test(shown)) shown = JSON.stringify(shown)
    } else {
      colon.lastIndex = tokens.lastIndex = endOfString(text, index)
      const content = unquote(text.slice(index, tokens.lastIndex))
      if (colon.test(text)) level.key = content
      else {
        if (/^(name|key)$/.test(level.key)) level.named = isSuspect(content, hide) ? content : ''
        const value = hide(content, names) ?? maskInner(content, names, hide, depth)
        if (value !== content) shown = JSON.stringify(value)
      }
    }
    if (shown === undefined) continue
    masked += text.slice(done, index) + shown
    done = tokens.lastIndex
  }
  return masked + text.slice(done)
}

/** Gives where an element of a name next closes. The places that it is asked about must not go back. */
function closingsIn(text: string): (name: string, from: number) => number | undefined {
  const places = new Map<string, number[]>()
  for (const { 1: name = '', index } of [...text.matchAll(/<\/([\w:.-]+)/g)].toReversed()) {
    if (!places.has(name)) places.set(name, [])
    places.get(name)!.push(index)
  }
  return (name, from) => {
    const left = places.get(name) ?? []
    while (left.at(-1)! < from) left.pop()
    return left.at(-1)
  }
}

/** Masks secret attributes, and all that a secret element holds. */
function maskXml(text: string, hide: Hide): string {
  const tags = /<([\w:.-]+)(\s[^<>]*)?>/g
  const closingOf = closingsIn(text)
  let masked = ''
  let done = 0
  for (let tag; (tag = tags.exec(text));) {
    const [whole, name = '', attributes = ''] = tag
    const named = /\b(?:name|key)=["']([^"']*)/.exec(attributes)?.[1] ?? ''
    masked += text.slice(done, tag.index)
    masked += whole.replace(
      /(?<![\w:.-])([\w:.-]+)\s*=\s*("[^"]*"|'[^']*')/g,
      (attribute, key: string, quoted: string) => {
        const shown = hide(quoted.slice(1, -1), [/^(value|content)$/.test(key) ? named : key])
        return shown === undefined ? attribute : `${key}="${shown}"`
      },
    )
    done = tags.lastIndex
    const closing = closingOf(name, done)
    const isByName = isSure(name, hide) || !named || (secrecyOf(name) !== 'no' && !hide.covers?.(named))
    // A secret element that never closes has been cut short.
    const end = closing ?? (isSure(name, hide) ? text.length : done)
    if (whole.endsWith('/>') || end === done) continue
    const shown = hide(text.slice(done, end), [isByName ? name : named])
    if (shown === undefined) continue
    masked += shown
    done = tags.lastIndex = end
  }
  return masked + text.slice(done)
}

/** Masks `password: …`, `password: "…"` and `Bearer …` in prose, YAML, GraphQL and the like. */
function maskProse(text: string, hide: Hide): string {
  const maskNamed = (_: string, start: string, name: string, value: string): string =>
    start + (hide(value, [name]) ?? value)
  // A line's value that starts with a quote is left to the later patterns, and `$name` is a GraphQL variable.
  const line = hide.covers ? /^([ \t]*([\w-]+):[ \t]+)(.+)/gm : /^([ \t]*([\w-]+):[ \t]+)([^\s"'$].*)/gm
  return text
    .replace(line, maskNamed)
    .replace(
      /(?<![\w-])(([\w-]+)\s*[:=]\s*")([^"\\]+(?:\\.[^"\\]*){0,999}|(?:\\.[^"\\]*){1,999})/g,
      maskNamed,
    )
    .replace(/(?<![\w-])(([\w-]+)\s*[:=]\s*')([^']+)/g, maskNamed)
    .replace(/\b(Bearer )([\w.~+/=-]{8,})/g, (_, start, token) => start + (hide(token, ['token']) ?? token))
}

/** Masks the secret fields of JSON, XML or a form, and the secrets of URLs inside them. */
export function maskBody(text: string, hide = asSent, depth = 0): string {
  if (/^\s*[[{"]/.test(text) && !/^\s*{\s*\w/.test(text)) return maskJson(text, hide, depth)
  // JSON may follow a prefix, as in an event stream.
  const outer = maskShapes(
    text.includes('{"') || (hide.covers && /^\s*{/.test(text)) ? maskJson(text, hide, depth) : text,
    [],
    hide,
  )
  return maskUrl(maskProse(outer.includes('<') ? maskXml(outer, hide) : outer, hide), hide, depth)
}
