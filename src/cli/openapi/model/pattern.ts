// Reads a spec's `pattern`. Specs are written for Java, Python, PCRE and Go, whose dialects JavaScript would refuse or
// misread, and a misread pattern refuses valid values.

/** The classes of POSIX and of Java, as they are written inside brackets. */
const NAMED: Record<string, string | undefined> = {
  alpha: '\\p{L}',
  alnum: '\\p{L}\\p{N}',
  ld: '\\p{L}\\p{N}',
  digit: '0-9',
  xdigit: '0-9a-fA-F',
  space: '\\s',
  blank: ' \\t',
  upper: '\\p{Lu}',
  lower: '\\p{Ll}',
  word: '\\w',
  ascii: '\\x00-\\x7f',
  cntrl: '\\p{Cc}',
  punct: '!-\\/:-@\\[-`{-~',
  graph: '!-~\\xa1-\\u{10ffff}',
  print: ' -~\\xa0-\\u{10ffff}',
  all: '\\s\\S',
}
const LETTERS: Record<string, string | undefined> = {
  h: '[^\\S\\r\\n]',
  e: '\\x1b',
  a: '\\x07',
  A: '^',
  z: '$',
  Z: '$',
}
const TOKEN =
  /\\Q[^]*?(?:\\E|$)|\\[pPxu]{[^}]*}|\\[pP][A-Z]|\\[^]|\[:\w+:]|\[\^?|\(\?(?:P?<(?![=!])\w+>|P=\w+\)|[a-zA-Z-]*[:)]|>)|{\d*,?\d*}|[\ud800-\udbff][\udc00-\udfff]|[^]/g

/** Throws for what has no JavaScript form. */
function unsupported(): never {
  throw new SyntaxError()
}

function compiles(source: string, flags: string): boolean {
  try {
    return !!new RegExp(source, flags)
  } catch {
    return false
  }
}

function namedClass(name: string, isInClass: boolean): string {
  const members = NAMED[name.toLowerCase()] ?? unsupported()
  return isInClass ? members : `[${members}]`
}

function property(token: string, isInClass: boolean): string {
  const name = token.slice(2).replace(/[{}]/g, '')
  const bare = name.replace(/^Is(?=[A-Z])/, '')
  const forms = [name, bare, `Script=${bare}`].map((one) => `${token.slice(0, 2)}{${one}}`)
  return (
    forms.find((form) => compiles(form, 'u')) ??
    (token[1] === 'p' ? namedClass(bare, isInClass) : unsupported())
  )
}

function escape(token: string, isInClass: boolean): string {
  const character = token.slice(1)
  if (token.startsWith('\\Q')) return token.replace(/^\\Q|\\E$/g, '').replace(/[$()*+./?[\\\]^{|}]/g, '\\$&')
  if (/^[pP]./.test(character)) return property(token, isInClass)
  if (/^[xu]{/.test(character)) return `\\u${character.slice(1)}`
  if (/^[dDwWsSbBfnrtvckux\d$()*+./?[\\\]^{|}]$/.test(character)) return token
  if (!/[a-z]/i.test(character)) return character === '-' && isInClass ? token : character
  return (isInClass && /[hAzZ]/.test(character) ? undefined : LETTERS[character]) ?? unsupported()
}

/** The same pattern in the strict syntax that the `u` flag asks for. An inline flag holds for all of it, which is wider. */
function translate(pattern: string, flags: Set<string>): string {
  const tokens: string[] = pattern.match(TOKEN) ?? []
  const isSet = (token = ''): boolean => /^(\\[dDwWsSpP]|\[:)/.test(token)
  let opened = -1

  function inClass(token: string, at: number): string {
    // Java nests and intersects classes.
    if (token === '&' && tokens[at + 1] === '&') unsupported()
    if (token.startsWith('[:')) return namedClass(token.slice(2, -2), true)
    if (token === '-' && (isSet(tokens[at - 1]) || isSet(tokens[at + 1]))) return '\\-'
    if (token !== ']') return token
    // In the other dialects, a bracket that comes first stands for itself.
    const isFirst = at === opened + 1 && tokens[opened] === '[' && tokens.includes(']', at + 1)
    if (isFirst) return '\\]'
    opened = -1
    return token
  }

  function outside(token: string, at: number): string {
    const follows = (kind: RegExp): boolean => kind.test(tokens[at - 1] ?? '')
    const inline = /^\(\?([a-zA-Z]*)(?:-[a-zA-Z]*)?([:)])$/.exec(token)
    if (inline) {
      for (const flag of inline[1]!) flags.add(/[imsu]/.test(flag) ? flag : unsupported())
      return inline[2] === ':' ? '(?:' : ''
    }
    if (token === '[' || token === '[^') opened = at
    if (token === ']' && pattern.includes('[', pattern.indexOf('[') + 1)) unsupported()
    if (/^([\]{}]|{,?})$/.test(token)) return token.replace(/[\]{}]/g, '\\$&')
    if (token === '+' && follows(/^([*+?]|{.+})$/)) return ''
    return token
      .replace('(?>', '(?:')
      .replace('(?P<', '(?<')
      .replace(/^\(\?P=(\w+)\)/, '\\k<$1>')
      .replace('{,', '{0,')
  }

  return tokens
    .map((token, at) =>
      token[0] === '\\' ? escape(token, opened >= 0) : opened >= 0 ? inClass(token, at) : outside(token, at),
    )
    .join('')
}

/** `isRepaired` says that JavaScript would have refused or misread it. `undefined` if it has no JavaScript form. */
export function readPattern(given: string): { pattern: RegExp; isRepaired: boolean } | undefined {
  const [, inner = given, written = ''] = /^\/(\^.*|.*\$)\/([gimsu]*)$/s.exec(given) ?? []
  const flags = new Set(written.replace('g', ''))
  let source
  try {
    source = translate(inner, flags)
  } catch {
    return undefined
  }
  const loose = (text: string): string => text.replaceAll('\\', '')
  const isSame = loose(source) === loose(given) && flags.size === 0 && !/\\Q|\[]/.test(given)
  // A length counts whole characters only under `u`. A pattern that spells out UTF-16 units needs to be without it.
  const spellsUnits = /]\[\\udc00|-\\uffff/i.test(source) && !/\\[pPu]{/.test(source)
  const needsUnicode =
    !spellsUnits &&
    /\\[pP]|\\u{|\\u[dD]|\\[SWD]|\[\^|(^|[^\\])\.|[\ud800-\udbff]/.test(
      source.replace(/\[(?!\^)[\w .@+-]*]/g, ''),
    )
  const others = [...flags].filter((flag) => flag !== 'u').join('')

  if (isSame && !needsUnicode && compiles(given, '')) return { pattern: new RegExp(given), isRepaired: false }
  if (isSame && compiles(given, 'u')) return { pattern: new RegExp(given, 'u'), isRepaired: false }
  const choices = /\\[pPu]{/.test(source) ? ['u'] : needsUnicode ? ['u', ''] : ['']
  const unicode = choices.find((flag) => compiles(source, others + flag))
  if (unicode === undefined) return undefined
  const isRepaired = !isSame || /\\[pPu]{/.test(source) || !compiles(given, '')
  return { pattern: new RegExp(source, others + unicode), isRepaired }
}
