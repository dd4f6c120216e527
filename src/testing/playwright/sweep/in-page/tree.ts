// Each function of this folder is sent to the page as text, so it can use nothing from outside itself.
import type { Pristine } from './builtins.ts'

export type Tree = ReturnType<typeof pageTree>

/** The page's elements as they are drawn, through shadow roots and slots. */
export function pageTree(pristine: Pristine) {
  const roots = new WeakMap<Element, ShadowRoot>()
  const listeners: ((root: ShadowRoot) => void)[] = []
  function keep(root: ShadowRoot): ShadowRoot {
    roots.set(root.host, root)
    for (const listener of listeners) listener(root)
    return root
  }
  const { attachShadow } = Element.prototype
  Element.prototype.attachShadow = function watchedAttachShadow(init) {
    return pristine(() => keep(attachShadow.call(this, init)))
  }

  /** One that came with the HTML was never attached. */
  const rootOf = (host: Element): ShadowRoot | undefined =>
    roots.get(host) ?? (host.shadowRoot ? keep(host.shadowRoot) : undefined)

  const parentOf = (element: Element): Element | undefined =>
    element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host

  /** The element, and all that hold it. */
  function lineOf(element: Element): Element[] {
    const line = []
    for (let one: Element | undefined = element; one; one = parentOf(one)) line.push(one)
    return line
  }

  /** The element, and all inside it. */
  function* walk(element: Element): Iterable<Element> {
    if (/^(head|script|style|template|noscript|request-group-devtools)$/.test(element.localName)) return
    yield element
    for (const child of [...element.children, ...(rootOf(element)?.children ?? [])]) yield* walk(child)
  }

  function placeOf(element: Element): string {
    const steps = lineOf(element).map((one) => {
      if (one.matches('li, tr, article, [role=row], [role=listitem]')) return one.localName
      let index = 0
      for (let other = one.previousElementSibling; other; other = other.previousElementSibling)
        if (other.localName === one.localName) index++
      return one.localName + (index || '')
    })
    return steps.toReversed().join('>')
  }

  return {
    rootOf,
    lineOf,
    walk,
    placeOf,
    onRoot: (listener: (root: ShadowRoot) => void) => listeners.push(listener),
  }
}
