// One function for each kind of finding. Each gives what is wrong, in words, or nothing.
import { isFailure } from '../../faults.ts'
import { isStorm, paceOf, pollsIn } from '../calls.ts'
import type { Look, PageError, Piece } from '../observed.ts'
import type { Evidence, Facts } from './compare.ts'
import { errorsIn } from './errors.ts'
import { junkIn } from './junk.ts'

/** No screenshot has the browser's own dialogs. */
const whereOf = ({ place }: Piece): string => (place === 'dialog' ? ', in a dialog of the browser' : '')

export const shortened = (text: string): string => (text.length > 60 ? `${text.slice(0, 59)}…` : text)

export function quoted(all: Piece[]): string {
  const pieces = all.some(({ kind }) => kind === 'text') ? all.filter(({ kind }) => kind !== 'spinner') : all
  const texts = [...new Set(pieces.map(({ text }) => shortened(text)))]
  const quotes = texts.slice(0, 3).map((text) => (/^\((a|something) /.test(text) ? text : `"${text}"`))
  return (
    quotes.join(', ') +
    (texts.length > 3 ? ` and ${texts.length - 3} more` : '') +
    (pieces[0] ? whereOf(pieces[0]) : '')
  )
}

/** Whether the page came to rest, where the healthy one did. Otherwise the two cannot be compared. */
export const isComparable = ({ run, usual }: Evidence): boolean =>
  run.looks.length > 0 && !!usual.last && !run.keepsReloading && run.actions === usual.healthy.control.actions

const lacksNothing = (facts: Facts): boolean =>
  isComparable(facts) && facts.missing.length + facts.outdated.length === 0 && !blank(facts)

/** The errors that are a crash, and a remark on each of the others. */
export function crashesIn(facts: Facts): { crashes: PageError[]; remarks: string[] } {
  const errors = errorsIn(facts, lacksNothing(facts))
  return {
    crashes: errors.filter(({ remark }) => facts.isStrict || !remark).map(({ error }) => error),
    remarks: facts.isStrict ? [] : errors.flatMap(({ remark }) => remark ?? []),
  }
}

export function blank(facts: Facts): string | undefined {
  if (!isComparable(facts)) return undefined
  const lost = facts.usual.last!.filled.filter((name) =>
    facts.run.looks.every(({ filled }) => !filled.includes(name)),
  )
  const hasNews = facts.news.length > 0 || facts.leftovers.length > 0
  return lost.includes('body') || (lost.length > 0 && !hasNews) ? 'the page has lost its content' : undefined
}

export function stuck(facts: Facts): string | undefined {
  const { run, usual, leftovers, news, fault } = facts
  if (run.hasHung) return 'the page did not settle within the limit'
  if (!isComparable(facts)) return undefined
  const isBusier = (count: (look: Look) => number): boolean =>
    Math.min(...run.looks.map(count)) > Math.min(...usual.healthy.control.looks.map(count))
  // The healthy page's gauges must not make up for a bar that never ends.
  if (isBusier(({ busy }) => busy) || isBusier(({ busy, gauges = 0 }) => busy - gauges))
    return 'the page still looks busy'
  // A reply with less in it needs no message, so nothing that is new excuses the wait.
  if (leftovers.length === 0 || (news.length > 0 && isFailure(fault))) return undefined
  return `the page still shows ${quoted(leftovers)}, as while it waited`
}

export function silent(facts: Facts): string | undefined {
  const { run, fault, isWrite, news, missing, outdated } = facts
  if (!isFailure(fault) || run.hasHung || run.keepsReloading || news.length > 0) return undefined
  if (isWrite) return 'the write failed, and the page does not say so'
  if (!isComparable(facts) || missing.length + outdated.length === 0) return undefined
  // Each of these already says why content is missing.
  if (crashesIn(facts).crashes.length > 0 || blank(facts) || stuck(facts) || junk(facts)) return undefined
  const harm =
    missing.length > 0
      ? `It lacks ${quoted(missing)}`
      : `It still shows ${quoted(outdated)}, which the healthy page has removed`
  return `the read failed, and the page does not say so. ${harm}`
}

export function junk(facts: Facts): string | undefined {
  const found = junkIn(facts)
  return found && `the page shows "${found.text}"${whereOf(found)}`
}

export function storm({ run, usual: { healthy } }: Facts): string | undefined {
  if (run.keepsReloading && !healthy.control.keepsReloading) return 'the page keeps reloading'
  const series = run.series.find((one) => isStorm(one, pollsIn(healthy.control.series)))
  return series && `the page keeps calling ${series.endpoint}, every ${Math.round(paceOf(series))} ms`
}

export const check = ({ run }: Facts): string | undefined => run.checkError
