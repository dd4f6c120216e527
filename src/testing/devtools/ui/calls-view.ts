import { writeHar } from '../../har/write-har.ts'
import { MAX_CALLS } from '../store.ts'
import type { CallRecord, Store } from '../store.ts'
import { callRow } from './call-row.ts'
import type { RowContext } from './call-row.ts'
import { button, fill, h } from './dom.ts'
import type { View } from './dom.ts'

function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }))
  h('a', { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

export function callsView(store: Store, context: RowContext): View {
  const rows = new Map<CallRecord, ReturnType<typeof callRow>>()
  const filter = h('input', {
    type: 'search',
    placeholder: 'Filter',
    'aria-label': 'Filter calls',
    oninput: update,
  })
  const list = h('div')
  const note = h('p', { className: 'empty' })

  function update(): void {
    for (const [call, row] of rows) {
      if (store.calls.includes(call)) continue
      row.element.remove()
      rows.delete(call)
    }
    const words = filter.value.toLowerCase().split(/\s+/)
    for (const call of store.calls) {
      if (!rows.has(call)) list.prepend(rows.set(call, callRow(call, context)).get(call)!.element)
      const row = rows.get(call)!
      row.update()
      const text = Array.from(row.summary.children, (part) =>
        part.matches('.duration') ? '' : part.textContent,
      )
        .join(' ')
        .toLowerCase()
      row.element.hidden = !words.every((word) => text.includes(word))
    }
    const isAllHidden = [...rows.values()].every(({ element }) => element.hidden)
    fill(
      note,
      rows.size === 0
        ? 'Each call shows up here, with its attempts and its reply.'
        : isAllHidden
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
    filter,
    button('Save HAR', saveHar),
    button('Clear', clear),
  )
  return { element: h('div', {}, toolbar, h('div', { className: 'scroll' }, list, note)), update }
}
