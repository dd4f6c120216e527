import type { Attempt, CallRecord, Span } from '../store.ts'
import { h, span } from './dom.ts'

/** Short calls are not stretched to the full width. */
const MIN_SCALE_MS = 1000
const REASONS = { first: '', retry: 'retry', refresh: 'after a token refresh', reconnection: 'reconnection' }

export function toneOf({ outcome }: Span): string {
  if (outcome === undefined) return 'pending'
  if (outcome === 'abort') return 'muted'
  return typeof outcome === 'number' && outcome < 400 ? 'good' : 'bad'
}

export const durationOf = ({ start, end }: Span): string => (end ? `${Math.round(end - start)} ms` : '')

export function describeAttempt(attempt: Attempt, index: number): string {
  const facts = [
    attempt.outcome ?? 'pending',
    durationOf(attempt),
    REASONS[attempt.reason],
    attempt.isSimulated && 'simulated',
  ]
  return `${index + 1}. ${facts.filter(Boolean).join(' · ')}`
}

/** A bar for each attempt, and a thinner one for the wait on a refresh. */
export function timeline({ start, end, attempts }: CallRecord): HTMLElement {
  const last = attempts.at(-1)
  const finish = Math.max(end ?? 0, last ? (last.end ?? last.start + MIN_SCALE_MS) : 0)
  function bar(className: string, from: number, to: number): HTMLElement {
    const element = span(className)
    const percent = (ms: number): string => `${(100 * ms) / Math.max(finish - start, MIN_SCALE_MS)}%`
    // Through the object model, which a Content Security Policy allows.
    Object.assign(element.style, { left: percent(from - start), width: percent(to - from) })
    return element
  }
  return h(
    'span',
    {
      className: 'timeline',
      role: 'img',
      'aria-label': `Attempts: ${attempts.map(({ outcome }) => outcome ?? 'pending').join(', ') || 'none'}`,
    },
    ...attempts.flatMap((attempt, index) => [
      attempt.reason === 'refresh' && bar('refresh', attempts[index - 1]?.end ?? start, attempt.start),
      bar(toneOf(attempt), attempt.start, attempt.end ?? finish),
    ]),
  )
}
