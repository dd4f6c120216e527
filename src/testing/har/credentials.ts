// Tells a credential from data. The logger masks all that may be one; a recording must also still drive its page.
import { isDeclaredSecret, isSecret } from '../../core/masking/mask.ts'

const SURELY =
  /passw|pass ?(phrase|code)|pwd|secrets?\b|token|jwt|bearer|credential|authoriz|cookie|session|signature|\b(auth|pass|otp|totp|pin|cvv|cvc|sig|sid|csrf|xsrf)\b|(api|access|private|signing|licen[cs]e|client|subscription|account|master|encryption|app) ?key|(recovery|backup|verification|device|reset) codes?|code verifier/
/** As a name's last word: the value is about a credential, and is none. */
const DESCRIBES =
  /\b(types?|name|count|total|url|uri|at|in|expiry|expires|expiration|ttl|status|method|provider|length|scopes?|hint|endpoint|date|time|title|label|description)$/
const FOR_PAGING = /^((page|next|prev|previous|continuation|cursor|sync|sort|partition|public) )+(token|key)$/
const SECRET_NUMBER = /\b(pin|otp|totp|password|passcode|secret|cvv|cvc|token|key)$/

export const JWT = /\beyJ[\w-]{5,}\.[\w-]{3,}\.[\w-]*/g

const wordsOf = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ')
    .trim()

export function looksRandom(value: string): boolean {
  const isMixed =
    (/\d/.test(value) && /[a-z]/i.test(value)) || (value.length >= 24 && /[a-z][A-Z]/.test(value))
  return (
    value.length >= 12 && isMixed && /^[\w.~+/=%|:-]+$/.test(value) && !/^\d{4}-\d\d-\d\d|:\/\//.test(value)
  )
}

/** `maybe` is a name such as `key`, `code` or `sessionId`, for which the value decides. */
export function secrecyOf(name: string): 'surely' | 'maybe' | 'no' {
  if (isDeclaredSecret(name)) return 'surely'
  const words = wordsOf(name)
  if (DESCRIBES.test(words) || FOR_PAGING.test(words)) return 'no'
  if (SURELY.test(words)) return /\bids?$/.test(words) ? 'maybe' : 'surely'
  return isSecret(name) ? 'maybe' : 'no'
}

/** For a value under these names, outermost first. In a request, a `code` of digits is a one-time password. */
export function isCredential(
  value: string,
  names: string[],
  { isNumber = false, isSent = false } = {},
): boolean {
  const name = names.at(-1) ?? ''
  const secrecy = secrecyOf(name)
  if (isSent && /(^|mfa |sms |auth )code$/.test(wordsOf(name)) && /^\d{4,}$/.test(value)) return true
  if (isNumber) return secrecy === 'surely' && SECRET_NUMBER.test(wordsOf(name))
  if (secrecy === 'surely') return true
  const isInside = names.slice(0, -1).some((parent) => secrecyOf(parent) === 'surely')
  if (isInside && (secrecy === 'maybe' || /^(value|access|refresh|raw|current|old|new)$/.test(name)))
    return true
  return (isInside || secrecy === 'maybe') && looksRandom(value)
}
