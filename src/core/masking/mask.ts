// Finds credentials in text, for logs and recordings. Text may be cut short, so nothing here needs it to parse.
import { formDecoded } from '../values/form-decoded.ts'

export const MASK = '***'
const LOOKS_SECRET =
  /auth(?!or($|[^i]))|cookie|credential|jwt|key(?!word)|passw|passphrase|pwd|secret|session|token|signature|(^|[[.:])(sig|code|pin|otp|pass)]?$/i

/** The names that `apiKey` has used. A name is a secret wherever it appears, so one set serves all calls. */
const declared = new Set<string>()

export function declareSecret(name: string): void {
  declared.add(name.toLowerCase())
}

export const isDeclaredSecret = (name: string): boolean => declared.has(name.toLowerCase())

export function isSecret(name: string): boolean {
  return isDeclaredSecret(name) || LOOKS_SECRET.test(name)
}

/** What to show in place of a value that sits under these names, outermost first. `undefined` leaves it. */
export type Hide = (value: string, names: string[], isNumber?: boolean) => string | undefined

const hideByName: Hide = (_, names) => (names.some(isSecret) ? MASK : undefined)

/** Masks the secret values of a query or a form, and the password in a URL, wherever in the text they are. */
export function maskUrl(text: string, hide = hideByName): string {
  return text
    .replace(
      /(\/\/[^\s/:@]*:)([^\s/@]+)@/g,
      (_, before, password) => `${before}${hide(password, ['password']) ?? password}@`,
    )
    .replace(/(^|[?&#;\s])([^\s=&?#;<>"']+)=(?!["'])([^\s&#<>"]*)/g, (pair, before, name, value: string) => {
      // A value may itself be a URL or JSON, encoded or not.
      const inner = formDecoded(value)
      const holdsSecret = /[=:]/.test(inner) && maskBody(inner, hide) !== inner
      const shown = hide(inner, [holdsSecret ? 'secret' : formDecoded(name)])
      return shown === undefined ? pair : `${before}${name}=${encodeURIComponent(shown)}`
    })
}

export function maskHeaders(headers: Iterable<[string, string]>): Record<string, string> {
  return Object.fromEntries(
    [...headers].map(([name, value]) => [name, isSecret(name) ? MASK : maskBody(`${value}`)]),
  )
}

const JSON_TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*"?)(\s*:)?|-?\d[\d.eE+-]*|[[\]{}]/g

function unquote(literal: string): string {
  try {
    return JSON.parse(literal)
  } catch {
    return literal.slice(1)
  }
}

/** Offers each string and number, with the keys that lead to it. The `value` beside a `name` goes by that name. */
function maskJson(text: string, hide: Hide): string {
  const outermost = { above: [] as string[], key: '', named: '' }
  const open: (typeof outermost)[] = []

  return text.replace(JSON_TOKEN, (token, literal: string | undefined, colon: string | undefined) => {
    const level = open.at(-1) ?? outermost
    const own = (level.key === 'value' && level.named) || level.key
    const names = own ? [...level.above, own] : level.above
    // Only secret names are handed down, and the nearest, so that depth costs nothing.
    if (token === '{' || token === '[')
      open.push({
        above: [...names.slice(0, -1).filter(isSecret).slice(0, 4), ...names.slice(-1)],
        key: '',
        named: '',
      })
    else if (token === '}' || token === ']') open.pop()
    else if (colon) level.key = unquote(literal!)
    else if (!literal) {
      const shown = hide(token, names, true) ?? token
      return shown === token || /^[1-9]\d*$/.test(shown) ? shown : JSON.stringify(shown)
    } else {
      const content = unquote(literal)
      if (/^(name|key)$/.test(level.key)) level.named = isSecret(content) ? content : ''
      const masked =
        hide(content, names) ?? (/[=:<]|Bearer /.test(content) ? maskBody(content, hide) : content)
      if (masked !== content) return JSON.stringify(masked)
    }
    return token
  })
}

/** Masks secret attributes, and all that a secret element holds. */
function maskXml(text: string, hide: Hide): string {
  const tags = /<([\w:.-]+)(\s[^<>]*)?>/g
  let masked = ''
  let done = 0
  for (let tag; (tag = tags.exec(text));) {
    const [whole, name = '', attributes = ''] = tag
    const named = /\b(?:name|key)=["']([^"']*)/.exec(attributes)?.[1] ?? ''
    masked += text.slice(done, tag.index)
    masked += whole.replace(
      /([\w:.-]+)\s*=\s*("[^"]*"|'[^']*')/g,
      (attribute, key: string, quoted: string) => {
        const shown = hide(quoted.slice(1, -1), [/^(value|content)$/.test(key) ? named : key])
        return shown === undefined ? attribute : `${key}="${shown}"`
      },
    )
    done = tags.lastIndex
    const secretName = whole.endsWith('/>')
      ? undefined
      : [name, text.includes(`</${name}`, done) ? named : ''].find(isSecret)
    if (!secretName) continue
    const closing = text.indexOf(`</${name}`, done)
    const end = closing < 0 ? text.length : closing
    const shown = hide(text.slice(done, end), [secretName])
    if (shown === undefined) continue
    masked += shown
    done = tags.lastIndex = end
  }
  return masked + text.slice(done)
}

/** Masks `password: …` and `Bearer …` in prose, YAML and the like. */
function maskProse(text: string, hide: Hide): string {
  return text
    .replace(
      /^([ \t]*([\w-]+):[ \t]+)(.+)/gm,
      (_, start, name, value) => start + (hide(value, [name]) ?? value),
    )
    .replace(/\b(Bearer )([\w.~+/=-]{8,})/g, (_, start, token) => start + (hide(token, ['token']) ?? token))
}

/** Masks the secret fields of JSON, XML or a form, and the secrets of URLs inside them. */
export function maskBody(text: string, hide = hideByName): string {
  if (/^\s*[[{"]/.test(text)) return maskJson(text, hide)
  const masked = maskUrl(maskProse(text.includes('<') ? maskXml(text, hide) : text, hide), hide)
  // JSON may follow a prefix, as in an event stream.
  return masked.includes('{"') ? maskJson(masked, hide) : masked
}
