// Every word from which the backend guesses. Each pattern is tested on a plain name, unless its comment says otherwise.
import { plainName } from '../../names.ts'

// Replies and bodies

export const ENVELOPE = /^(data|result|item|value|payload|response|resource|record|entity)$/
export const LIST =
  /^(data|results?|items|values?|content|entries|records|rows|list|resources|elements|docs|hits)$/
/** These stand beside a reply's items, unless the path is named after them or they are all that the reply pages. */
export const SIDE_LIST = /^(errors|warnings|messages|links|included|facets|order)$/
export const BESIDE_A_PAGE =
  /pag(e|es|ing|ination|er)|total|count$|cursor|^(next|prev|has(more|next)|limit|offset|meta$)/
/** Lists whose name is in the plural, and still says nothing of what is in them. */
export const ANY_LIST = /^(favou?rites|bookmarks|results|recommendations|suggestions|drafts|matches)$/
/** JSON:API keeps an item's fields one level down. */
export const HOLDS_THE_FIELDS = /^(attributes|relationships)$/

// Ids and links

export const ENDS_AS_ID = /(id|pk|identifier)$/
/** The fields by which an object may be named, as in a filter. */
export const LABEL = /^(id|uuid|slug|key|code|name|username|login|handle|title|label|email)$/
/** A placeholder with such a name says nothing of whose it is. */
export const ANY_PLACEHOLDER = /^(id|name|slug|key|number)$/
/** Fields with these names point at users, where no resource has the name itself. */
export const PERSON = /^(user|author|owner|creator|assignee|reporter|sender|member|(created|updated)by)$/
/** The people who are the caller of a create, unless its body names somebody. */
export const MAKER = /^(user|author|owner|creator|reporter|sender|(created|updated)by)$/

// Sessions

export const USER_NOUNS = ['user', 'account', 'profile', 'member', 'person', 'customer', 'me']
export const USER_IDS = ['id', 'username', 'login', 'handle']
export const NAMES_A_USER =
  /^(e?mail(address)?|username|login|handle|name|user|identifier|identity|usernameoremail|emailorusername|phone)$/
/** No two generated records share a value of such a field. */
export const ADDRESS = /mail|username|login/
export const PASSWORD = /^(password|passwd|pass|pwd|passphrase)$/
export const MENTIONS_PASSWORD = /password/
export const TOKEN = /^((access|auth|id|session|bearer|api|refresh)?token|jwt|access|refresh|key)$/
/** Among a user's own fields, a bare word such as `key` is something else. */
export const SURELY_TOKEN = /token|jwt/
export const REFRESH_TOKEN = /refresh/
export const TOKEN_TYPE = /^tokentype$/
export const TOKEN_LIFETIME = /^expiresin$/

// Files

export const FILE_FACTS = {
  name: /^(original)?(file)?name$/,
  size: /^((file)?size(in)?(bytes)?|bytes|bytesize|contentlength)$/,
  type: /^((mime|content|media|file)type|mime)$/,
}

// Queries

export const PAGING = {
  page: /^(page(number|no|num|index)?|currentpage)$/,
  size: /^((page)?(limit|size)|perpage|itemsperpage|max(results|items)|take|top|count|first)$/,
  offset: /^((page)?offset|skip|start(index|at)?)$/,
  cursor: /^((page)?cursor|(starting|page)?after|(next)?pagetoken|nexttoken|continuationtoken|marker)$/,
  end: /^end$/,
}
/** A key of paging with one of these names filters, if the item has such a field. */
export const MAY_BE_A_FIELD = /^(size|count|first|start|end|top|after)$/
/** Objects that only gather the parameters of paging, such as Spring's `pageable`. */
export const PAGING_GROUP = /^(pageable|pagination|paging|pager|pagerequest)$/
export const SEARCH = /^(filters?)?(q|query|search(term|text|query|string)?|keywords?|term)$/
export const SORT = /^(sort(by|field|key|column)?|order(by|ing)?)$/
export const DIRECTION = /^(sort|order)?(order|dir|direction)?$/
export const ASCENDING_OR_DESCENDING = /^(asc|desc)(ending)?$/
export const FILTER_GROUP = /^(filters?|where)$/
/** Splits `authorId` into the object and its label. */
export const OWNER_AND_LABEL = /^(.+?)(uuid|id|username|name|slug|key|code|login|email)s?$/
/** The word before or after a field's name that says how a filter compares. */
export const OPERATORS = {
  equals: /^(eq|in|equals|exact)$/,
  differs: /^(ne|neq|not|nin|notin)$/,
  atLeast: /^(gte|ge|gteq|min|minimum|from|since|start)$/,
  atMost: /^(lte|le|lteq|max|maximum|to|until|end)$/,
  above: /^(gt|after|above|greaterthan)$/,
  below: /^(lt|before|below|lessthan)$/,
  contains: /^(i?like|i?contains|containsi|cont)$/,
}

// What stands beside a list

export const PAGE_FACTS = {
  hasNext: /^(has(more|next)|more$|istruncated)/,
  hasPrevious: /^hasprev/,
  isAtAnEnd: /^(is)?(last|first|empty)$/,
  pageCount: /^(totalpages?|pagecount|pages|numpages|lastpage)$/,
  next: /^(next|endcursor|after$|cursor$|continu)/,
  previous: /^(prev|before$)/,
  isNumber: /page$|offset$/,
  isCursor: /cursor|token|marker|after|before/,
}

// New items

export const OF_NOW = /creat|updat|modif|insert|edited|posted|added|joined|regist|^(date|time|timestamp)$/
export const OF_THE_FUTURE = /expir|due|deadline|until/
/** Numbers that say what a thing is, and not how often something has happened to it. */
export const NO_COUNT =
  /(id|number|year|price|amount|size|version|position|order|rank|code|port|width|height|lat|lng|itude)$/
export const TRUE_AT_FIRST = /^(is)?(active|enabled|visible|open|valid|ok|success)$/
/** On the name as it is written. */
export const NUMBER_IS_TIME = /(_at|[a-z]At|^(created|updated|timestamp))$/

// Spelling

export const says = (word: RegExp, name: string): boolean => word.test(plainName(name))

export const wordsOf = (name: string): string[] => name.split(/[_.-]|(?<=[a-z])(?=[A-Z])/)

/** Each way in which the singular of a plain name may be spelt. */
export function singularsOf(name: string): string[] {
  if (name === 'people') return ['person', name]
  return [name.replace(/ies$/, 'y'), name.replace(/s$/, ''), name.replace(/es$/, ''), name]
}

/** `author`, for `authorId`, `author_id` or `authorIDs`. */
export function nounOfIdField(name: string): string | undefined {
  const [, noun] = /^(.+)_ids?$/i.exec(name) ?? /^(.*[a-z])I[dD]s?$/.exec(name) ?? []
  return noun && plainName(noun)
}

/** The one of `names` that is this name, perhaps in another case or with other punctuation. */
export const spellingIn = (names: readonly string[], name: string): string | undefined =>
  names.includes(name) ? name : names.find((one) => plainName(one) === plainName(name))
