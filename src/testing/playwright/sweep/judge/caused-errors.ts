// Which of a run's errors the fault has caused.
import type { Healthy, Observed, PageError } from '../observed.ts'
import { withoutDigits } from './words.ts'

/** The first line of its message, without the error's name. */
export const headlineOf = ({ message }: PageError): string =>
  message.replace(/^(Uncaught (\(in promise\):? )?)?(\w*Error: )*(?=.)/, '')

const keyOf = (error: PageError): string => withoutDigits(headlineOf(error))

const beforeTheFault = (run: Observed | undefined): PageError[] =>
  run?.errors.slice(0, run.errorsBefore ?? 0) ?? []

/** All that the page learns of an error in such a script. Playwright's report has more. */
const OF_ANOTHER_ORIGIN = 'Script error.'

/** Of a thrown object that is no `Error`, Playwright reports only the class. The page's own report has more. */
const isBareClass = ({ message, stack, isThrown }: PageError): boolean =>
  isThrown === undefined && !stack?.includes('://') && /^[\w$]*$/.test(message)

/** Each error that no page has had without the fault, with all its reports. A browser may send two for one. */
export function causedErrors(run: Observed, { clean, control }: Healthy, empty?: Observed): PageError[][] {
  const usual = [clean.errors, control.errors, beforeTheFault(run), beforeTheFault(empty)]
  const known = new Set(usual.flat().map(keyOf))
  const reports = new Map<string, PageError[]>()
  const caused = run.errors.filter((error) => !known.has(keyOf(error)))
  const hasOwnReport = caused.some(
    ({ isThrown, message }) => isThrown !== undefined && message !== OF_ANOTHER_ORIGIN,
  )
  const hasDetails = caused.some(({ message }) => message !== OF_ANOTHER_ORIGIN)
  const isEcho = (error: PageError): boolean =>
    error.message === OF_ANOTHER_ORIGIN ? hasDetails : hasOwnReport && isBareClass(error)
  for (const error of caused.filter((one) => !isEcho(one)))
    reports.set(keyOf(error), [...(reports.get(keyOf(error)) ?? []), error])
  return [...reports.values()]
}
