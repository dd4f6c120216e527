// The English words that the judge knows. Anything else that a page says is at worst `unclear`.

const anyOf = (phrases: string[]): RegExp => new RegExp(`\\b(${phrases.join('|')})\\b`, 'i')

const FAILURE = anyOf([
  'errors?',
  '\\w+Error',
  'fail(s|ed|ure|ing)?',
  "(could|can|did|was|were)(n['’]?t| ?not)",
  "can['’]t",
  'no (\\w+ ){1,2}could be (loaded|fetched|retrieved)',
  'unable',
  'went wrong',
  'try(ing)? (again|later)',
  'retry(ing)?',
  'reconnect(ing)?',
  'offline',
  'disconnected',
  '(lost|no|check) (the |your )?(internet|network|connection)',
  'no (response|reply|answer|access|permission)',
  '(connection|network|server|technical) (is |was |has been )?(lost|down|interrupted|issues?|difficult\\w+)',
  '(is|are|be|seems|went) down',
  'an issue (with|while|\\w+ing)|issues? (loading|fetching|saving|sending|connecting)',
  'un(available|reachable|responsive|expected|successful|authori[sz]ed|authenticated)|inaccessible',
  "(not|\\w+n['’]t) (be |been |\\w+ly )?(available|reachable|accessible|possible|found|allowed|permitted|authori[sz]ed|saved|sent|loaded|connected|respond(ing)?|work(ing)?|valid)",
  'denied',
  'forbidden',
  'refused',
  'rejected',
  'invalid',
  'expired',
  'timed out',
  '(request|connection|gateway|server) time-?out',
  'problems?',
  'trouble',
  'sorry',
  'w?h?oops',
])

/** "No errors" is what an empty list of errors says. */
const NO_FAILURE = /\b(no|0) (\w+ )?(errors?|problems?|fail\w*)/gi

/** What an empty list or a missing record says. Spanish has "no" too, so the rest must be English. */
const NO_DATA = anyOf([
  '(no|0) (\\w+ ){0,2}(results?|items|data|records|entries|matches|rows)',
  'no (\\w+ ){1,3}(found|yet|to (show|display))',
  'nothing (here|found|yet|to (see|show|display))',
  '(was |were )?not found',
])
const OF_THE_CONNECTION =
  /\b(server|host|service|network|connection|api|(receiv|respon|load|fetch|retriev)\w*)\b/i

const WAITING =
  /^\W*(\w+ )?(loading|fetching|saving|sending|submitting|connecting|initiali[sz]ing|please wait|one moment)\b/i
/** "Loading plugins" and "Saving…", but not "Loading stopped" or "Saving is easy". */
const ONLY_WAITING = [
  /^\W*(still |now )?(loading|fetching|connecting to|initiali[sz]ing)( (?!\w+ed\b|is\b|issue\b)[\w%]+){0,2}\W*$/i,
  /^\W*(still |now )?(saving|sending|submitting|connecting)(\W*|( \w+){1,2} ?(\.\.\.|…))$/i,
  /^\W*(\w+ (is )?)?(loading|fetching)\b.{0,50}(\.\.\.|…)$/i,
  /^\W*(\w+\W+)?(please wait|one moment)\b/i,
]
/** An empty page's invitation may trail off as a wait does. */
const INVITATION = /^\W*(no|nothing|start|begin|add|create|type|write|search|select|choose|drop|try)\b/i

/** Such as `PROFILE.TABS.ERROR`, `errors:load_failed` or `[nav.home]`. */
const CODE_NAME = /^[[{?_]*[a-z][\w-]+(([.:][a-z][\w-]+)+|_[a-z\d]+)[\]}?_]*$/i
const HOST_OR_FILE =
  /\.(com|org|net|io|dev|app|edu|gov|local|[a-z]{2}|json|ya?ml|txt|csv|pdf|png|jpe?g|svg|html|zip)$/

export const speaksOfFailure = (text: string): boolean => FAILURE.test(text.replace(NO_FAILURE, ''))

/** And of nothing else that went wrong. */
export const speaksOfNoData = (text: string): boolean =>
  NO_DATA.test(text) && !OF_THE_CONNECTION.test(text) && !speaksOfFailure(text.replace(NO_DATA, ''))

export const saysOnlyToWait = (text: string): boolean =>
  ONLY_WAITING.some((pattern) => pattern.test(text)) && !INVITATION.test(text) && !speaksOfFailure(text)

/** It has a word of waiting, or trails off as "Loading…" does in any language. */
export const mayMeanWaiting = (text: string): boolean =>
  (/(\.\.\.|…)$/.test(text) || (text.length < 60 && WAITING.test(text) && !speaksOfFailure(text))) &&
  !INVITATION.test(text)

export const isCodeName = (text: string): boolean => CODE_NAME.test(text) && !HOST_OR_FILE.test(text)

export const wordsOf = (text: string): string[] => text.toLowerCase().match(/\p{L}+/gu) ?? []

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
