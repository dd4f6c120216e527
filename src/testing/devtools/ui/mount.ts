import type { Store } from '../store.ts'
import { isolate } from './isolate.ts'
import { activeFaults, panel } from './panel.ts'
import type { Position } from './resizer.ts'
import { STYLES } from './styles.ts'

/** How long an app has to render the target, so that the panel does not flash over the page at each load. */
const GRACE_MS = 500

/**
 * Puts a panel on the page, as soon as its place exists. A framework may render that later, or replace it. A fault may
 * be what keeps the app from rendering it, so the panel then lies over the page, where the fault can be turned off.
 */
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
  const root = shadow.appendChild(panel(store, isOpen, position))
  isolate(host)

  let timer: ReturnType<typeof setTimeout> | undefined

  function moveTo(parent: Element | null, isDocked: boolean): void {
    if (!parent) return
    root.className = isDocked ? 'root docked' : `root floating ${position}`
    parent.append(host)
    // The page's own choice of light or dark holds, if it has made one.
    root.classList.toggle('follows-system', /^(normal)?$/.test(getComputedStyle(parent).colorScheme))
  }

  const isStranded = (): boolean => !host.isConnected && activeFaults(store).length > 0

  function float(): void {
    timer = undefined
    if (isStranded()) moveTo(document.body, false)
  }

  function attach(): void {
    if (host.isConnected && (!target || root.matches('.docked'))) return
    if (!target) return moveTo(document.body, false)
    const dock = typeof target === 'string' ? document.querySelector(target) : target
    if (dock?.isConnected) moveTo(dock, true)
    else if (isStranded()) timer ??= setTimeout(float, GRACE_MS)
    // An element may join the page inside a shadow root, which no observer of the document sees.
    else if (dock && !host.isConnected && host.parentNode !== dock) moveTo(dock, true)
  }
  attach()
  new MutationObserver(attach).observe(document, { childList: true, subtree: true })
}
