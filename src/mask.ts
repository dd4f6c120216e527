// Keeps credentials out of logs. Text may be cut short, so nothing here needs it to parse.

export const MASK = '***'
const LOOKS_SECRET =
  /auth(?!or($|[^i]))|cookie|credential|jwt|key(?!word)|passw|passphrase|pwd|secret|session|token|signature|(^|[[.:])(sig|code|pin|otp|pass)]?$/i

/** The names that `apiKey` has used. A name is a secret wherever it appears, so one set serves all calls. */
const declared = new Set<string>()

export function declareSecret(name: string): void {
  declared.add(name.toLowerCase())
}

export function isSecret(name: string): boolean {
  return declared.has(name.toLowerCase()) || LOOKS_SECRET.test(name)
}

const formDecoded = (text: string): string => new URLSearchParams(`v=${text}`).get('v')!

/** Masks the secret values of a query or a form, and the password in a URL, wherever in the text they are. */
export function maskUrl(text: string): string {
  return text
    .replace(/(\/\/[^\s/:@]*:)[^\s/@]+@/g, `$1${MASK}@`)
    .replace(/(^|[?&#;\s])([^\s=&?#;<>"']+)=(?!["'])([^\s&#<>"]*)/g, (pair, before, name, value: string) => {
      // A value may itself be a URL or JSON, encoded or not.
      const inner = formDecoded(value)
      const holdsSecret = isSecret(formDecoded(name)) || (/[=:]/.test(inner) && maskBody(inner) !== inner)
      return holdsSecret ? `${before}${name}=${MASK}` : pair
    })
}

export function maskHeaders(headers: Iterable<[string, string]>): Record<string, string> {
  return Object.fromEntries(
    [...headers].map(([name, value]) => [name, isSecret(name) ? MASK : maskBody(`${value}`)]),
  )
}

const JSON_TOKEN = /("(?:[^"\\]|\\.)*"?)(\s*:)?|-?\d[\d.eE+-]*|[[\]{}]/g

function unquote(literal: string): string {
  try {
    return JSON.parse(literal)
  } catch {
    return literal.slice(1)
  }
}

/** Masks every string and number under a secret key, at any depth, and the `value` beside a secret `name`. */
function maskJson(text: string): string {
  const outermost = { isSecret: false, key: '', namesSecret: false }
  const open: (typeof outermost)[] = []

  return text.replace(JSON_TOKEN, (token, literal: string | undefined, colon: string | undefined) => {
    const level = open.at(-1) ?? outermost
    const isHidden = level.isSecret || isSecret(level.key) || (level.namesSecret && level.key === 'value')
    if (token === '{' || token === '[') open.push({ isSecret: isHidden, key: '', namesSecret: false })
    else if (token === '}' || token === ']') open.pop()
    else if (colon) level.key = unquote(literal!)
    else {
      const content = literal ? unquote(literal) : ''
      if (/^(name|key)$/.test(level.key)) level.namesSecret = isSecret(content)
      if (isHidden) return `"${MASK}"`
      const masked = /[=:<]/.test(content) ? maskBody(content) : content
      if (masked !== content) return JSON.stringify(masked)
    }
    return token
  })
}

/** Masks secret attributes, and all that a secret element holds. */
function maskXml(text: string): string {
  const tags = /<([\w:.-]+)(\s[^<>]*)?>/g
  let masked = ''
  let done = 0
  for (let tag; (tag = tags.exec(text));) {
    const [whole, name = '', attributes = ''] = tag
    const named = /\b(?:name|key)=["']([^"']*)/.exec(attributes)?.[1] ?? ''
    masked += text.slice(done, tag.index)
    masked += whole.replace(/([\w:.-]+)\s*=\s*("[^"]*"|'[^']*')/g, (attribute, key: string) =>
      isSecret(key) || (isSecret(named) && /^(value|content)$/.test(key)) ? `${key}="${MASK}"` : attribute,
    )
    done = tags.lastIndex
    const end = text.indexOf(`</${name}`, done)
    if (whole.endsWith('/>') || !(isSecret(name) || (isSecret(named) && end >= 0))) continue
    masked += MASK
    done = tags.lastIndex = end < 0 ? text.length : end
  }
  return masked + text.slice(done)
}

/** Masks `password: …` and `Bearer …` in prose, YAML and the like. */
function maskProse(text: string): string {
  return text
    .replace(/^([ \t]*([\w-]+):[ \t]+).+/gm, (line, start, name) => (isSecret(name) ? start + MASK : line))
    .replace(/\b(Bearer )[\w.~+/=-]{8,}/g, `$1${MASK}`)
}

/** Masks the secret fields of JSON, XML or a form, and the secrets of URLs inside them. */
export function maskBody(text: string): string {
  if (/^\s*[[{"]/.test(text)) return maskJson(text)
  const masked = maskUrl(maskProse(text.includes('<') ? maskXml(text) : text))
  // JSON may follow a prefix, as in an event stream.
  return masked.includes('{"') ? maskJson(masked) : masked
}
