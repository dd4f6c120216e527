// How much a name says that its value is a credential. It goes by whole words, and mostly by the last: an `accessToken`
// is a token, and a `tokenType` is a type.

/** `maybe` is a name such as `key`, `code` or `sessionId`, for which the value decides. */
export type Secrecy = 'surely' | 'maybe' | 'no'

/** A longer name is judged by its end. */
const MAX_NAME_LENGTH = 100

const PASSWORD = /(password|passwd|passphrase|passcode)|\b(pwd|pass|pw)\b/
/** These are often written together with what comes before them, as in `csrftoken`. */
const STRONG =
  /(password|passwd|pass ?phrase|pass ?code|token|secret|apikey|sess(ion)?id)$|\b(pwd|pw|jwt|bearer|otp|totp|pin|cvv|cvc|csrf|xsrf)$/
/** These have everyday meanings too. */
const WEAK = /\b(auth|authorization|authentication|cookie|credential|pass|session|sig|signature)$/
const PHRASE =
  /\b((api|access|private|secret|signing|licen[cs]e|client|subscription|account|master|encryption|app|auth) ?key|(recovery|backup|verification|device|reset|auth|authorization) code|code verifier|saml ?(response|assertion)|client assertion)$/
/** A header's name arrives in lower case, so `X-SessionKey` has no words to split. */
const AMBIGUOUS = /\b((session|security|consumer|service|user)?key|code|access|refresh|ticket|assertion|sid)$/
const MENTIONS = /\b(password|passwd|token|secret|auth|cookie|credential|jwt|session|signature)s?\b/
/** A last word that says how the credential is given. */
const QUALIFIER =
  / (value|confirm|confirmation|again|repeat|hash|raw|plain|text|string|header|data|json|base|b|v|old|new|current)$/
/** A last word for a fact about a credential. */
const DESCRIBES =
  /\b(type|name|count|total|url|uri|at|in|on|expiry|expire|expiration|ttl|statu|method|provider|length|scope|hint|endpoint|date|time|title|label|description|policy|mode|format|version|algorithm|arn|error|message|required|enabled)$/
const HARMLESS =
  /\b(page|paging|pagination|next|prev|previous|continuation|cursor|sync|sort|partition|primary|foreign|public|cache|idempotency|object|project|issue|total|max|input|output) (token|key)$|\b(country|currency|language|postal|zip|error|status|product) code$/

/** The names that `apiKey` has used. A name is a secret wherever it appears, so one set serves all calls. */
const declared = new Set<string>()

export function declareSecret(name: string): void {
  declared.add(name.toLowerCase())
}

export const isDeclaredSecret = (name: string): boolean =>
  declared.size > 0 && declared.has(name.slice(-MAX_NAME_LENGTH).toLowerCase())

/** In lower case, with the last in the singular, and without what only qualifies it. */
export function wordsOf(name: string): string {
  return name
    .slice(-MAX_NAME_LENGTH)
    .replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z]{2})/g, '$1$3 $2$4')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ')
    .trim()
    .replace(QUALIFIER, '')
    .replace(/([^s ])s$/, '$1')
}

export function secrecyOf(name: string): Secrecy {
  if (isDeclaredSecret(name)) return 'surely'
  const words = wordsOf(name)
  if (HARMLESS.test(words) || DESCRIBES.test(words)) return 'no'
  if (STRONG.test(words) || WEAK.test(words) || PHRASE.test(words)) return 'surely'
  return AMBIGUOUS.test(words) || MENTIONS.test(words) ? 'maybe' : 'no'
}

export const hasEverydayMeaning = (name: string): boolean =>
  WEAK.test(wordsOf(name)) && !isDeclaredSecret(name)

export const mentionsPassword = (name: string): boolean =>
  secrecyOf(name) !== 'no' && PASSWORD.test(wordsOf(name)) && !wordsOf(name).endsWith(' id')
