import { maskUrl } from '../../../core/masking/mask.ts'
import { FAULT_NAMES } from '../faults.ts'
import type { FaultName } from '../faults.ts'
import { masking } from '../masked.ts'
import type { Store } from '../store.ts'
import type { RowContext } from './call-row.ts'
import { callsView } from './calls-view.ts'
import { button, fill, h, say, span } from './dom.ts'
import type { View } from './dom.ts'
import { explorerView } from './explorer-view.ts'
import { describeLost, faultsView } from './faults-view.ts'
import { resizer } from './resizer.ts'
import type { Position } from './resizer.ts'

export function activeFaults({ faults, members, whereIs }: Store): string[] {
  return [...faults].flatMap(([key, own]) => {
    const member = members.get(key)
    // After a reload, a client may have yet to make its first call.
    const scope = key && ` for ${member ? member.name + whereIs(member) : maskUrl(key)}`
    const names = Object.keys(own).filter((name): name is FaultName => name in FAULT_NAMES)
    return names.map((name) => {
      const value =
        name === 'latency' ? ` ${own.latency} ms` : name === 'status' ? ` ${own.status!.code}` : ''
      const problem = name === 'reply' && describeLost(own) ? ' (a real value is not known)' : ''
      return `${FAULT_NAMES[name]}${value}${scope}${problem}`
    })
  })
}

/** Tabs that the arrow keys move through. */
function tabsOf(views: Record<string, View>) {
  const names = Object.keys(views)
  let current = names[0]!
  const tabs = names.map((name) =>
    h(
      'button',
      {
        type: 'button',
        role: 'tab',
        id: `tab-${name}`,
        'aria-controls': `view-${name}`,
        onclick: () => show(name),
      },
      name,
    ),
  )

  function show(wanted: string): void {
    current = wanted
    names.forEach((name, index) => {
      const { element } = views[name]!
      Object.assign(element, { id: `view-${name}`, className: 'view', hidden: name !== wanted })
      element.setAttribute('role', 'tabpanel')
      element.setAttribute('aria-labelledby', `tab-${name}`)
      tabs[index]!.setAttribute('aria-selected', `${name === wanted}`)
      tabs[index]!.tabIndex = name === wanted ? 0 : -1
    })
    views[wanted]!.update()
  }

  function onkeydown(event: KeyboardEvent): void {
    const at = names.indexOf(current)
    const next = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key]
    if (next === undefined) return
    event.preventDefault()
    show(names.at(next % names.length)!)
    focus()
  }
  const focus = (): void => tabs[names.indexOf(current)]!.focus()
  return {
    list: h('div', { role: 'tablist', 'aria-label': 'Devtools', onkeydown }, ...tabs),
    show,
    focus,
    update: () => show(current),
  }
}

/** The panel, or the tab that stands for it. The page holds only one of them, so an app's tests meet nothing else. */
export function panel(store: Store, startsOpen: boolean, position: Position): HTMLElement {
  const faults = faultsView(store)
  const context: RowContext = {
    masking: masking(store.calls),
    editReply(member, edit) {
      tabs.show('Faults')
      faults.editReply(member, edit)
    },
  }
  const views = { Calls: callsView(store, context), Faults: faults, Explorer: explorerView(store, context) }
  const tabs = tabsOf(views)

  const warning = h('span', { role: 'status' })
  const turnOff = button('Turn off', () => (store.faults.clear(), store.changed(), update(), tabs.focus()))
  const banner = h('div', { className: 'banner' }, warning, turnOff)
  const badge = span('pill warm')
  const root = h('div', { className: 'root' })
  let isShown = startsOpen
  const opener = h(
    'button',
    { type: 'button', className: 'opener', onclick: () => toggle(true) },
    'API devtools',
  )
  const close = h(
    'button',
    { type: 'button', className: 'close', 'aria-label': 'Close the devtools', onclick: () => toggle(false) },
    '×',
  )
  const frame = h(
    'section',
    { className: 'frame', 'aria-label': 'API devtools' },
    h(
      'div',
      { className: 'panel' },
      h('div', { className: 'head' }, tabs.list, close),
      banner,
      ...Object.values(views).map(({ element }) => element),
    ),
  )
  frame.append(resizer(frame, position))
  frame.onkeydown = ({ key }) => void (key === 'Escape' && toggle(false))

  function update(): void {
    const active = activeFaults(store)
    say(warning, active.length > 0 ? `Faults are on: ${active.join(', ')}` : '')
    fill(badge, `${active.length} ${active.length === 1 ? 'fault' : 'faults'} on`)
    banner.hidden = active.length === 0
    if (banner.hidden) badge.remove()
    else if (!badge.parentNode) opener.append(badge)
    const shown = isShown ? frame : opener
    if (!shown.parentNode) fill(root, shown)
    if (isShown) tabs.update()
  }

  function toggle(isOpen: boolean): void {
    isShown = isOpen
    update()
    if (isOpen) tabs.focus()
    else opener.focus()
  }

  store.subscribe(update)
  update()
  return root
}
