import type { CallRecord } from '../store.ts'
import { h } from './dom.ts'
import { toneOf } from './timeline.ts'

const OUTCOMES: Record<string, (call: CallRecord) => boolean> = {
  'Any outcome': () => true,
  Succeeded: (call) => toneOf(call) === 'good',
  Failed: (call) => toneOf(call) === 'bad',
  Aborted: ({ outcome }) => outcome === 'abort',
  'Under way': ({ outcome, isStreaming }) => outcome === undefined || !!isStreaming,
  'Sent again': ({ attempts }) => attempts.length > 1,
}

/** The controls that choose calls. Words are sought only in what a row shows, which is masked. */
export function callFilter(onchange: () => void) {
  const text = h('input', {
    type: 'search',
    placeholder: 'Filter',
    'aria-label': 'Filter calls',
    oninput: onchange,
  })
  const outcome = h(
    'select',
    { 'aria-label': 'Outcome', onchange },
    ...Object.keys(OUTCOMES).map((name) => h('option', {}, name)),
  )

  function accepts(call: CallRecord, summary: HTMLElement): boolean {
    const parts = Array.from(summary.children, (part) => (part.matches('.duration') ? '' : part.textContent))
    const shown = parts.join(' ').toLowerCase()
    const words = text.value.toLowerCase().split(/\s+/)
    return OUTCOMES[outcome.value]!(call) && words.every((word) => shown.includes(word))
  }
  return { controls: [text, outcome], accepts }
}
