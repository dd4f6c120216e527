// Keeps credentials out of logs.

const MASK = '***'
const LOOKS_SECRET =
  /auth(?!or($|[^i]))|cookie|credential|jwt|key(?!word)|passw|passphrase|pwd|secret|session|token|signature|^(sig|code|pin|otp|pass)$/i

/** The names that `apiKey` has used. A name is a secret wherever it appears, so one set serves all calls. */
const declared = new Set<string>()

export function declareSecret(name: string): void {
  declared.add(name.toLowerCase())
}

function isSecret(name: string): boolean {
  return declared.has(name.toLowerCase()) || LOOKS_SECRET.test(name)
}

/** Masks the secret values of a URL's query, or of a form. */
export function maskPairs(text: string): string {
  return text.replace(/(^|[?&#])([^\s=&?#]+=)[^\s&#>]*/g, (pair, before: string, encodedName: string) => {
    const [name = ''] = new URLSearchParams(encodedName).keys()
    return isSecret(name) ? before + encodedName + MASK : pair
  })
}

export function maskHeaders(headers: Headers): Record<string, string> {
  return Object.fromEntries(
    [...headers].map(([name, value]) => [name, isSecret(name) ? MASK : maskPairs(value)]),
  )
}

/** Masks the secret fields of JSON or of a form. The text may be cut short, so it is not parsed. */
export function maskBody(text: string): string {
  if (!/^\s*[[{]/.test(text)) return maskPairs(text)
  return text.replace(
    /"([^"\\]+)"(\s*:\s*)("(?:[^"\\]|\\.)*"?|[-\d.]+)/g,
    (field, name: string, colon: string) => (isSecret(name) ? `"${name}"${colon}"${MASK}"` : field),
  )
}
