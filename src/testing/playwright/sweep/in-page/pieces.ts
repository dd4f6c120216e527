import type { Piece } from '../observed.ts'
import type { Eyes } from './sight.ts'
import type { Tree } from './tree.ts'

export type Content = Pick<Piece, 'kind' | 'text' | 'isAlert' | 'onlyMoves'>

export type Reader = ReturnType<typeof pageReader>

/** Tells what an element itself shows, without its children. `says` is the selector of that option. */
export function pageReader(tree: Tree, eyes: Eyes, says: string | undefined) {
  const LIVE =
    '[role=alert], [role=alertdialog], [role=status], [role=log], [aria-live=polite], [aria-live=assertive], output'
  const alerts = says ? `${LIVE}, ${says}` : LIVE
  const SPINNER_CLASS = /(^|[^a-z])(spin|spinner|skeleton|shimmer|loader|loading)($|[^a-z])/i

  function ownText(element: Element): string {
    if (element.matches('textarea, option, optgroup, title')) return ''
    if (element.matches('input[type=submit], input[type=button]')) return (element as HTMLInputElement).value
    if (element.matches('img, [role=img]'))
      return element.getAttribute('alt') ?? element.getAttribute('aria-label') ?? ''
    const nodes = [...element.childNodes, ...(tree.rootOf(element)?.childNodes ?? [])]
    return nodes.map((node) => (node.nodeType === Node.TEXT_NODE ? node.textContent : '')).join('')
  }

  function valueOf(field: Element): string {
    if (field instanceof HTMLSelectElement) return Array.from(field.options, ({ text }) => text).join(', ')
    if (!(field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement)) return ''
    if (field.matches(':checked')) return '(a box that is ticked)'
    return /^(password|checkbox|radio|submit|button|file)$/.test(field.type) ? '' : field.value
  }

  const isInvalid = (field: Element): boolean =>
    field.getAttribute('aria-invalid') === 'true' || !!(field as HTMLInputElement).validity?.customError

  const isMedia = (element: Element): boolean => /^(img|svg|canvas|video)$/.test(element.localName)

  /** A smaller one is an icon. */
  function isPicture(element: Element): boolean {
    const { width, height } = isMedia(element) ? element.getBoundingClientRect() : { width: 0, height: 0 }
    return Math.min(width, height) >= 32
  }

  /** An empty page's drawing may float for ever. */
  function isIllustration(element: Element): boolean {
    const drawing = element.closest('svg') ?? element
    const { width, height } = drawing.getBoundingClientRect()
    const isEmoji = /^\p{Extended_Pictographic}\P{L}*$/u.test(drawing.textContent.trim())
    return (
      Math.min(width, height) >= 48 && (isEmoji || isMedia(drawing) || !!drawing.querySelector('img, svg'))
    )
  }

  /** `endless` has the elements whose animation never ends, and whether it turns them. */
  function contentOf(element: Element, endless?: Map<Element, boolean>): Content[] {
    const names = `${element.getAttribute('class') ?? ''} ${element.getAttribute('src')?.slice(0, 200) ?? ''}`
    const isSurelySpinner = !!endless && (endless.get(element) || SPINNER_CLASS.test(names))
    const isSpinner = isSurelySpinner || (endless?.has(element) && !isIllustration(element))
    const all: Content[] = [
      { kind: 'text', text: ownText(element) },
      { kind: 'value', text: valueOf(element) },
    ]
    if (isSpinner)
      all.push({
        kind: 'spinner',
        text: `(a spinner or a skeleton: ${`${element.localName} ${names}`.trim()})`,
        onlyMoves: !isSurelySpinner,
      })
    else if (endless && isPicture(element)) all.push({ kind: 'picture', text: '(a picture)' })
    if (isInvalid(element)) all.push({ kind: 'text', text: '(a field is marked as invalid)', isAlert: true })
    if (says && element.matches(says) && !element.textContent?.trim())
      all.push({ kind: 'text', text: `(something matches ${says})`, isAlert: true })
    for (const content of all) content.text = content.text.replace(/\s+/g, ' ').trim().slice(0, 500)
    return all.filter(({ text }) => text)
  }

  function pieceOf(element: Element, content: Content): Piece {
    const { left, top, width, height } = eyes.boxOf(element)
    const isTop = window.top === window
    return {
      ...content,
      place: (isTop ? '' : 'frame>') + tree.placeOf(element),
      isAlert: content.isAlert ?? tree.lineOf(element).some((one) => one.matches(alerts)),
      ...(isTop && { box: [left / innerWidth, top / innerHeight, width / innerWidth, height / innerHeight] }),
    }
  }

  return { contentOf, pieceOf, isMedia }
}
