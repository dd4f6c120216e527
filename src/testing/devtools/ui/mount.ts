import type { Store } from '../store.ts'
import { isolate } from './isolate.ts'
import { panel } from './panel.ts'
import type { Position } from './resizer.ts'
import { STYLES } from './styles.ts'

/** Puts a panel on the page, as soon as its place exists. A framework may render that later, or replace it. */
export function mount(
  store: Store,
  target: Element | string | undefined,
  isOpen: boolean,
  position: Position,
): void {
  const host = document.createElement('request-group-devtools')
  const shadow = host.attachShadow({ mode: 'open' })
  // A constructed sheet needs no `unsafe-inline`.
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(STYLES)
  shadow.adoptedStyleSheets = [sheet]
  const root = shadow.appendChild(panel(store, isOpen, target ? undefined : position))
  root.classList.add(...(target ? ['docked'] : ['floating', position]))
  isolate(host)

  function attach(): void {
    const parent =
      !host.isConnected &&
      (typeof target === 'string' ? document.querySelector(target) : (target ?? document.body))
    if (!parent || host.parentNode === parent) return
    parent.append(host)
    // The page's own choice of light or dark holds, if it has made one.
    root.classList.toggle('follows-system', /^(normal)?$/.test(getComputedStyle(parent).colorScheme))
  }
  attach()
  new MutationObserver(attach).observe(document, { childList: true, subtree: true })
}
