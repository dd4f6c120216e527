import { identityOf } from '../../../core/request/identity.ts'
import type { Store } from '../store.ts'
import { fill, h } from './dom.ts'

/** A choice among the panel's classes, by key. The first option has the value `''`. */
export function classSelect(
  store: Store,
  first: string,
  onchange: () => void,
): { select: HTMLSelectElement; update(): void } {
  const select = h('select', { onchange })
  function update(): void {
    if (select.length === store.members.size + 1) return
    const { value } = select
    const options = [...store.members.values()].map((member) =>
      h(
        'option',
        { value: member.key },
        `${member.name}${store.whereIs(member)} · ${identityOf(member.definition)}`,
      ),
    )
    fill(select, h('option', { value: '' }, first), ...options)
    select.value = value
  }
  return { select, update }
}
