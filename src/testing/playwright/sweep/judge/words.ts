// The English words that the judge knows. Anything else that a page says is at worst `unclear`.

const anyOf = (phrases: string[]): RegExp => new RegExp(`\\b(${phrases.join('|')})\\b`, 'i')

const FAILURE = anyOf([
  'errors?',
  '\\w+Error',
  'fail(s|ed|ure|ing)?',
  "(could|can|did|was|were)(n['’]t| ?not)",
  "can['’]t",
  'unable',
  'went wrong',
  'try(ing)? again',
  'retry(ing)?',
  'reconnect(ing)?',
  'offline',
  'disconnected',
  '(lost|no) (internet|network|connection)',
  'connection (lost|issues?)',
  'un(available|reachable|expected|successful|authori[sz]ed)',
  'not (available|found|allowed|authori[sz]ed|saved|sent|loaded|connected|responding|valid)',
  'denied',
  'forbidden',
  'refused',
  'rejected',
  'invalid',
  'expired',
  'timed out',
  'problems?',
  'trouble',
  'sorry',
  'w?h?oops',
])

/** "No errors" is what an empty list of errors says. */
const NO_FAILURE = /\b(no|0) (\w+ )?(errors?|problems?|fail\w*)/gi

const WAITING =
  /^\W*(\w+ )?(loading|fetching|saving|sending|submitting|connecting|initiali[sz]ing|please wait|one moment)\b/i

export const speaksOfFailure = (text: string): boolean => FAILURE.test(text.replace(NO_FAILURE, ''))

export const speaksOfWaiting = (text: string): boolean =>
  text.length < 60 && WAITING.test(text) && !speaksOfFailure(text)

/** As "Loading…" does in any language. */
export const trailsOff = (text: string): boolean => /(\.\.\.|…)$/.test(text)

/** Without what a clock, a counter or an id changes: words with digits, and the plurals that follow them. */
export const withoutDigits = (text: string): string =>
  text
    .replace(/\S*\d\S*/g, '#')
    .replace(/(# \p{L}+?)s\b/gu, '$1')
    .replace(/# [AP]M\b/i, '#')

/** Gives a function that puts `#` for each of these texts. */
export function masker(texts: string[]): (text: string) => string {
  const patterns = [...new Set(texts.map((text) => text.replace(/\s+/g, ' ').trim()).filter(Boolean))]
    .toSorted((a, b) => b.length - a.length)
    .map((text) => text.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&'))
  if (patterns.length === 0) return (text) => text
  const typed = new RegExp(`(?<![\\p{L}\\d])(${patterns.join('|')})(?![\\p{L}\\d])`, 'giu')
  return (text) => text.replace(typed, '#')
}
