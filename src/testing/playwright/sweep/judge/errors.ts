// Which of the errors that a fault has caused are a crash.
import type { PageError } from '../observed.ts'
import { causedErrors, headlineOf } from './caused-errors.ts'
import type { Facts } from './compare.ts'

/** The browser's own errors, which mean a mistake in the code. Zone.js and others wrap one in their own. */
const PROGRAMMING_ERROR =
  /\b(Type|Reference|Range|Syntax|URI|Internal|NotFound|HierarchyRequest|InvalidCharacter)Error\b/
/** Each engine's words for a `fetch` that failed or for HTML that was read as JSON. They come with those names too. */
const FAILED_READ =
  /failed to fetch|network ?error|network request failed|load failed|token '?<|unexpected character at line 1 column 1 /i
const OF_A_REQUEST = /http|status|request|response|network|gateway|server|fetch|ajax|xhr|\[object Object]/i

function isProgrammingError({ name = '', message, stack = '' }: PageError): boolean {
  // An app may have a `NotFoundError` of its own for a 404, but the DOM's message names the method.
  const names = `${name} ${message} ${stack.split('\n')[0]}`
  const isOwnNotFound = /NotFoundError/.test(names) && !/execute|Node\./.test(message)
  return PROGRAMMING_ERROR.test(names) && !isOwnNotFound && !FAILED_READ.test(message)
}

/** The failure travels as a rejection. Where it is thrown, as RxJS does, it must speak of the call. */
function isTheFailure(reports: PageError[], { faultTexts }: Facts): boolean {
  const speaksOfTheCall = ({ name, message }: PageError): boolean =>
    OF_A_REQUEST.test(`${name} ${message.replace(/https?:\/\/\S+/g, '')}`) ||
    FAILED_READ.test(message) ||
    faultTexts.some((text) => message.includes(text))
  if (reports.some((error) => isProgrammingError(error) || error.message === 'the page crashed')) return false
  return !reports.some(({ isThrown }) => isThrown) || reports.some(speaksOfTheCall)
}

export interface CausedError {
  error: PageError
  /** Set if it is no crash: what the report says of it. */
  remark: string | undefined
}

export function errorsIn(facts: Facts, lacksNothing: boolean): CausedError[] {
  return causedErrors(facts.run, facts.usual.healthy, facts.empty).map((reports) => {
    const error = reports.find(({ how }) => how === 'uncaught') ?? reports[0]!
    const remark =
      error.how === 'uncaught'
        ? facts.messages.length > 0 &&
          isTheFailure(reports, facts) &&
          `The page told of the failure, but left it uncaught: ${headlineOf(error)}`
        : lacksNothing && `The page lacks nothing, but it caught and logged an error: ${headlineOf(error)}`
    return { error, remark: remark || undefined }
  })
}

export function describeError({ how, message, stack }: PageError): string {
  const frames = stack?.split('\n').filter((line) => /(^\s+at |@).*:\/\//.test(line)) ?? []
  return [`${how}: ${message}`, ...frames.slice(0, 6).map((line) => line.trim())].join('\n')
}
