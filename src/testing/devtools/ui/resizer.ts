import { memorize, recall } from '../storage.ts'
import { h } from './dom.ts'

export type Position = 'right' | 'left' | 'bottom'

const MIN_SIZE = 240
const KEY_STEP = 24
const GROWS = { right: 'ArrowLeft', left: 'ArrowRight', bottom: 'ArrowUp' }
const SHRINKS = { right: 'ArrowRight', left: 'ArrowLeft', bottom: 'ArrowDown' }

/** The handle on a panel's inner edge. A drag or the arrow keys set the size, which is remembered. */
export function resizer(frame: HTMLElement, position: Position): HTMLElement {
  const isWide = position === 'bottom'
  const key = isWide ? 'height' : 'width'
  const room = (): number => (isWide ? innerHeight : innerWidth)
  const handle = h('div', {
    className: 'resizer',
    role: 'separator',
    tabIndex: 0,
    'aria-label': 'Edge of the devtools',
    'aria-orientation': isWide ? 'horizontal' : 'vertical',
    'aria-valuemin': `${MIN_SIZE}`,
  })

  function show(size: number): void {
    frame.style[key] = `${size}px`
    handle.setAttribute('aria-valuenow', `${size}`)
    handle.setAttribute('aria-valuemax', `${Math.max(size, room())}`)
  }

  function resize(wanted: number): void {
    const size = Math.round(Math.max(MIN_SIZE, Math.min(room(), wanted)))
    show(size)
    memorize('localStorage', key, size)
  }

  let isDragging = false
  handle.onpointerdown = (event) => {
    isDragging = true
    handle.setPointerCapture(event.pointerId)
    event.preventDefault()
  }
  handle.onpointerup = handle.onpointercancel = () => void (isDragging = false)
  handle.onpointermove = ({ clientX, clientY }) => {
    const { left, right, bottom } = frame.getBoundingClientRect()
    if (isDragging)
      resize({ right: right - clientX, left: clientX - left, bottom: bottom - clientY }[position])
  }
  handle.onkeydown = (event) => {
    const step = { [GROWS[position]]: KEY_STEP, [SHRINKS[position]]: -KEY_STEP }[event.key]
    if (!step) return
    event.preventDefault()
    resize(frame.getBoundingClientRect()[key] + step)
  }

  show(Math.max(MIN_SIZE, Number(recall('localStorage', key)) || (isWide ? 360 : 500)))
  return handle
}
