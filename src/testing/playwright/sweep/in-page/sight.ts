import type { Tree } from './tree.ts'

/** `hidden` is not drawn at all, or lies where no scrolling leads. */
export type Sight = 'readable' | 'covered' | 'hidden'

export type Eyes = ReturnType<typeof pageEyes>

interface Box {
  left: number
  top: number
  right: number
  bottom: number
}

/** Tells whether a person could read an element: on screen or within scrolling, and not under something else. */
export function pageEyes(tree: Tree) {
  const everythingHits = new CSSStyleSheet()
  everythingHits.replaceSync('* { pointer-events: auto !important }')

  const overlap = (a: Box, b: Box): Box => ({
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  })
  const isTiny = ({ left, top, right, bottom }: Box): boolean => right - left < 2 || bottom - top < 2
  const windowBox = (): Box => ({ left: 0, top: 0, right: innerWidth, bottom: innerHeight })

  function isDrawn(element: Element): boolean {
    const drawn = tree.lineOf(element).find((one) => getComputedStyle(one).display !== 'contents')
    return !!drawn?.checkVisibility({ visibilityProperty: true, opacityProperty: true })
  }

  /** The first line of its own text, or else the element. */
  function boxOf(element: Element): DOMRect {
    const nodes = [...element.childNodes, ...(tree.rootOf(element)?.childNodes ?? [])]
    const text = nodes.find((node) => node.nodeType === Node.TEXT_NODE && node.textContent?.trim())
    const range = document.createRange()
    if (text) range.selectNodeContents(text)
    return (
      (text && [...range.getClientRects()].find((line) => !isTiny(line))) ?? element.getBoundingClientRect()
    )
  }

  /** Where it is, or where scrolling can bring it. `scroller` is the nearest thing that moves it. */
  function reach(line: Element[]): { box: Box; scroller?: Element | undefined; isInView: boolean } {
    let box: Box = boxOf(line[0]!)
    let scroller: Element | undefined
    let isInView = true
    // A positioned element escapes the ancestors that are not its containing block.
    let position = 'static'
    for (const one of line) {
      const style = getComputedStyle(one)
      const isEscaped = position === 'fixed' || (position === 'absolute' && style.position === 'static')
      if (isEscaped && style.transform === 'none') continue
      position = style.position
      // The overflow of these two is the window's.
      if (one === document.documentElement || (one === document.body && one.scrollTop === 0)) continue
      if (/^(inline|contents)$/.test(style.display) || style.overflow === 'visible') continue
      const frame = one.getBoundingClientRect()
      const scrolls = /auto|scroll/.test(style.overflow)
      if (scrolls && one.scrollHeight > one.clientHeight) scroller ??= one
      if (scrolls && !isTiny(box) && isTiny(overlap(box, frame))) [box, isInView] = [frame, false]
      else box = overlap(box, frame)
    }
    const root = document.scrollingElement ?? document.documentElement
    if (position === 'fixed') return { box: overlap(box, windowBox()), scroller, isInView }
    const [left, top] = [document.dir === 'rtl' ? -Infinity : -scrollX, -scrollY]
    const bottom = top + Math.max(root.scrollHeight, document.body?.scrollHeight ?? 0)
    box = overlap(box, { left, top, right: root.scrollWidth - scrollX, bottom })
    return { box, scroller: scroller ?? root, isInView: isInView && !isTiny(overlap(box, windowBox())) }
  }

  /** From the top down, and into shadow roots. */
  function stackAt(x: number, y: number, root: Document | ShadowRoot = document): Element[] {
    return root
      .elementsFromPoint(x, y)
      .filter((one) => one.getRootNode() === root)
      .flatMap((one) => (tree.rootOf(one) ? [...stackAt(x, y, tree.rootOf(one)), one] : [one]))
  }

  function isOpaque(cover: Element, x: number, y: number): boolean {
    const { left, top, right, bottom } = cover.getBoundingClientRect()
    // A modal dialog is also hit on its backdrop.
    const isInside = x >= left && x <= right && y >= top && y <= bottom
    const { backgroundColor } = getComputedStyle(cover, isInside ? null : '::backdrop')
    const alpha = Number(/^rgba\(.*, (.*)\)$|\/ (.*)\)$/.exec(backgroundColor)?.slice(1).join('') ?? 1)
    return (
      alpha > 0 &&
      tree.lineOf(cover).reduce((all, one) => all * Number(getComputedStyle(one).opacity), alpha) > 0.9
    )
  }

  function coversAt(line: Element[], x: number, y: number): Element[] {
    const stack = stackAt(x, y)
    const own = stack.findIndex((one) => line.includes(one) || line[0]!.contains(one))
    return stack.slice(0, own < 0 ? undefined : own).filter((one) => isOpaque(one, x, y))
  }

  function isCovered(line: Element[], { box, scroller, isInView }: ReturnType<typeof reach>): boolean {
    const isRoot = scroller === (document.scrollingElement ?? document.documentElement)
    const view = scroller && !isRoot ? overlap(scroller.getBoundingClientRect(), windowBox()) : windowBox()
    const spot = isInView ? overlap(box, windowBox()) : box
    const x = Math.min(Math.max((spot.left + spot.right) / 2, 1), innerWidth - 2)
    const y = (spot.top + spot.bottom) / 2
    const staysPut = (cover: Element): boolean =>
      (!isRoot && !tree.lineOf(cover).includes(scroller!)) ||
      tree
        .lineOf(cover)
        .some((one) => !line.includes(one) && /fixed|sticky/.test(getComputedStyle(one).position))

    if (isInView) {
      const covers = coversAt(line, x, y)
      if (covers.length === 0) return false
      if (!scroller || !covers.every(staysPut)) return true
    }
    if (!scroller || isTiny(view)) return false
    // It may be scrolled out from under a header or a banner.
    const { scrollTop, scrollHeight, clientHeight } = scroller
    const [highest, lowest] = isInView
      ? [y - (scrollHeight - clientHeight - scrollTop), y + scrollTop]
      : [0, Infinity]
    return [0.5, 0.25, 0.75]
      .map((share) => Math.min(Math.max(view.top + share * (view.bottom - view.top), highest), lowest))
      .every((height) => coversAt(line, x, height).some(staysPut))
  }

  function sightOf(element: Element): Sight {
    if (!isDrawn(element)) return 'hidden'
    const line = tree.lineOf(element)
    const where = reach(line)
    if (isTiny(where.box)) return 'hidden'
    if (!isCovered(line, where)) return 'readable'
    if (getComputedStyle(element).pointerEvents !== 'none') return 'covered'
    // A toast often lets clicks through, and the browser then leaves it out of what lies at a point.
    const root = element.getRootNode() as Document | ShadowRoot
    root.adoptedStyleSheets.push(everythingHits)
    const sight = isCovered(line, where) ? 'covered' : 'readable'
    root.adoptedStyleSheets.pop()
    return sight
  }

  return { isDrawn, boxOf, sightOf }
}
