// Keeps what happens in the panel from the page. A dialog would take a click here for one outside it and close, a focus
// trap would pull the focus back, and typing would set off shortcuts.

const EVENTS = [
  'pointerdown',
  'pointerup',
  'mousedown',
  'mouseup',
  'click',
  'touchstart',
  'touchend',
  'touchmove',
  'wheel',
  'keydown',
  'keyup',
  'keypress',
  'focusin',
  'focusout',
  'focus',
  'blur',
]

/** The page may listen while an event goes down, so it is stopped at the window. The panel gets a copy that stays inside. */
export function isolate(host: Element): void {
  function intercept(event: Event): void {
    const isInside = event.target === host
    const entersPanel =
      event instanceof FocusEvent && event.type === 'focusout' && event.relatedTarget === host
    if (isInside || entersPanel) event.stopImmediatePropagation()
    if (!isInside) return

    // A plain event, because a copy of a click would press its control a second time.
    const { key, pointerId } = event as KeyboardEvent & PointerEvent
    const copy = Object.assign(new Event(event.type, { bubbles: event.bubbles, cancelable: true }), {
      key,
      pointerId,
    })
    // WebKit presses a label even for a plain event, unless that is cancelled.
    const isClick = event.type === 'click'
    if (isClick) copy.preventDefault()
    event.composedPath()[0]!.dispatchEvent(copy)
    if (copy.defaultPrevented && !isClick) event.preventDefault()
  }
  for (const type of EVENTS) addEventListener(type, intercept, true)
}
