// Tells a credential from data, for the logger, the devtools and recordings alike.
import { hasEverydayMeaning, mentionsPassword, secrecyOf, wordsOf } from './names.ts'

/** Where a value was found. */
export interface Place {
  /** In a request, and not in a reply. */
  isSent?: boolean
  /** In the reply to a request that was refused, where a field's name often has a message about that field. */
  isRefusal?: boolean
  isNumber?: boolean
  isInUrl?: boolean
}

export const JWT = /(?<![\w-])eyJ[\w-]{5,}\.[\w-]{3,}\.[\w-]*/g
/** What is a credential under any name: a private key, which may be cut short, or a key with a well-known prefix. */
export const SECRET_SHAPES =
  /-----BEGIN [A-Z ]{0,20}PRIVATE KEY[A-Z ]{0,6}-----[^]*?(?:-----END [A-Z ]{0,40}-----|$)|(?<![\w-])(?:[sr]k_(?:live|test)_|gh[pousr]_|github_pat_|glpat-|xox[abps]-)[\w-]{16,}/g

const SECRET_NUMBER = /\b(pin|otp|totp|password|passcode|secret|cvv|cvc|key)$|^token$/
const HOLDS_ONLY_SECRETS = /(password|secret|credential)$/
const VALUE_OF_PARENT = /^(value|access|refresh|raw|current|old|new)$/
const STATE =
  /^(true|false|yes|no|on|off|none|null|enabled|disabled|required|optional|missing|blank|invalid|incorrect|expired|too.?(short|long|weak))$/i

export function looksRandom(value: string): boolean {
  if (value.length < 12 || !/^[\w.~+/=%|:-]+$/.test(value) || /^\d{4}-\d\d-\d\d|:\/\//.test(value))
    return false
  return (/\d/.test(value) && /[a-z]/i.test(value)) || (value.length >= 24 && /[a-z][A-Z]/.test(value))
}

/** Whether a reply's value says something about a credential, and is none. */
function isRemark(value: string, name: string, { isRefusal }: Place): boolean {
  if (value.length > 500 || value.includes('<') || value.split(' ').some(looksRandom)) return false
  const hasWords = /\S \S|[^\0-\u2fff]/.test(value) && !/^(Bearer|Basic|Token) \S+$/i.test(value)
  const isEveryday = hasEverydayMeaning(name) && (hasWords || /^\p{L}{1,11}$/u.test(value))
  return STATE.test(value) || isEveryday || (hasWords && (isRefusal || /[.。!]$/.test(value)))
}

/** For a value under these names, outermost first. */
export function isCredential(value: string, names: string[], place: Place = {}): boolean {
  const { isSent, isNumber, isInUrl } = place
  const name = names.at(-1) ?? ''
  const secrecy = secrecyOf(name)
  const parents = names.slice(0, -1).filter((parent) => secrecyOf(parent) === 'surely')
  if (secrecy === 'no' && parents.length === 0) return false

  const isOneTimeCode = /(^|mfa |sms |auth )code$/.test(wordsOf(name)) && /^\d{4,}$/.test(value)
  const isAmongSecrets = parents.some((parent) => HOLDS_ONLY_SECRETS.test(wordsOf(parent)))
  if (isSent && (isOneTimeCode || isAmongSecrets || mentionsPassword(name))) return true
  if (isNumber) return secrecy === 'surely' && SECRET_NUMBER.test(wordsOf(name))
  const isNamed = secrecy === 'surely' || (parents.length > 0 && VALUE_OF_PARENT.test(name))
  if (isNamed) return !!isSent || !isRemark(value, name, place)
  // In a URL, `key` is more often a credential than data, unless it is short.
  return looksRandom(value) || (!!isInUrl && /^(key|code|ticket)$/i.test(name) && value.length >= 8)
}
