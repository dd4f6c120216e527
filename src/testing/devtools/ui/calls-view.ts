import { writeHar } from '../../har/write-har.ts'
import { MAX_CALLS } from '../store.ts'
import type { CallRecord, Store } from '../store.ts'
import { callFilter } from './call-filter.ts'
import { callRow } from './call-row.ts'
import type { RowContext } from './call-row.ts'
import { button, fill, h, say } from './dom.ts'
import type { View } from './dom.ts'

function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }))
  h('a', { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

export function callsView(store: Store, context: RowContext): View {
  const rows = new Map<CallRecord, ReturnType<typeof callRow>>()
  const filter = callFilter(() => {
    // A later call may have shown that a value in an earlier row is a credential.
    for (const row of rows.values()) row.redraw()
    update()
  })
  const count = h('p', { className: 'muted count', role: 'status' })
  const list = h('div')
  const note = h('p', { className: 'empty' })

  function update(): void {
    for (const [call, row] of rows) {
      if (store.calls.includes(call)) continue
      row.element.remove()
      rows.delete(call)
    }
    for (const call of store.calls) {
      if (!rows.has(call)) list.prepend(rows.set(call, callRow(call, context)).get(call)!.element)
      const row = rows.get(call)!
      row.update()
      row.element.hidden = !filter.accepts(call, row.summary)
    }
    const hidden = [...rows.values()].filter(({ element }) => element.hidden).length
    say(count, hidden > 0 ? `The filter hides ${hidden} of ${rows.size}.` : '')
    fill(
      note,
      rows.size === 0
        ? 'Each call shows up here, with its attempts and its reply.'
        : hidden === rows.size
          ? 'No call matches.'
          : rows.size === MAX_CALLS && `The last ${MAX_CALLS} calls are kept.`,
    )
  }

  function clear(): void {
    store.calls.length = 0
    update()
  }
  const saveHar = async () => save('calls.har', writeHar(await context.masking.forReplay([...store.calls])))
  const toolbar = h(
    'div',
    { className: 'toolbar' },
    h('div', { className: 'filter' }, ...filter.controls),
    button('Save HAR', saveHar),
    button('Clear', clear),
  )
  return { element: h('div', {}, toolbar, count, h('div', { className: 'scroll' }, list, note)), update }
}
