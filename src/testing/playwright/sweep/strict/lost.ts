// Whether a failed write has cost the person what they had typed for it.
import { isWrite } from '../../../../core/call/order.ts'
import { shortened } from '../judge/findings.ts'
import type { SeenCall } from '../observe/intercept.ts'
import type { Run } from '../observe/stage.ts'
import type { Look } from '../observed.ts'
import type { CleanRun } from '../runs/clean.ts'

/** A long text is cut on the page, and a page may trim it or change its case. */
const plain = (text: string): string => text.replace(/\s+/g, ' ').trim().toLowerCase()
const startOf = (text: string): string => plain(text).slice(0, 200)

const textOf = (looks: (Look | undefined)[]): string =>
  plain(
    looks
      .flatMap((look) => (look ? [...look.pieces, ...look.covered] : []))
      .map(({ text }) => text)
      .join(' '),
  )

/** As "tea" is in "green tea", and not in "instead". Other scripts may have no spaces between words. */
function hasWhole(page: string, text: string): boolean {
  const escaped = text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
  return new RegExp(`(?<![a-z\\d])${escaped}(?![a-z\\d])`).test(page)
}

/** In JSON, in a form or in a URL. */
function carries({ url, body }: SeenCall, typed: string): boolean {
  const text = typed.trim()
  const inForm = `${new URLSearchParams({ _: text })}`.slice(2)
  const forms = [
    text,
    JSON.stringify(text).slice(1, -1),
    encodeURIComponent(new URLSearchParams(`_=${inForm}`).get('_')!),
    inForm,
  ]
  return forms.some((form) => `${new URL(url).search} ${body}`.toLowerCase().includes(form.toLowerCase()))
}

/** `failed` is the first call that got the fault. */
export function lost({ observed, calls }: Run, failed: SeenCall, clean: CleanRun): string | undefined {
  const earlier = calls.filter(
    (call) => isWrite(call.method) && call.actions < failed.actions && call.endpoint,
  )
  const isForThis = (typed: string): boolean =>
    failed.body === undefined
      ? !earlier.some((call) => carries(call, typed))
      : carries(failed, typed) &&
        !earlier.some((call) => call.endpoint !== failed.endpoint && carries(call, typed))
  // No look has a password, so what the healthy page never showed is one.
  const everShown = textOf(clean.stops)
  const nowShown = textOf(observed.looks)
  const beforeSending = textOf([clean.stops[failed.actions - 1]])
  const texts = observed.typed.filter((typed, index) => {
    const healthy = startOf(clean.observed.typed[index] ?? typed)
    // A flow may type a word in parts.
    const isKept = hasWhole(beforeSending, healthy)
      ? hasWhole(nowShown, startOf(typed))
      : nowShown.includes(startOf(typed))
    return plain(typed) && isForThis(typed) && everShown.includes(healthy) && !isKept
  })
  if (texts.length === 0 || observed.looks.length === 0) return undefined
  const quotes = [...new Set(texts)].map((text) => `"${shortened(text)}"`)
  return `the write failed, and what was typed for it is gone: ${quotes.join(', ')}\nClear the form only once the reply has come.`
}
