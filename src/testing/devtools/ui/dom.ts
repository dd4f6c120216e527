export type Child = Node | string | false | undefined

/** Builds an element. Text only ever becomes a text node, so no reply can become markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  props: Partial<HTMLElementTagNameMap[Tag]> & { [attribute: `${'aria' | 'data'}-${string}`]: string } = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag)
  for (const [name, value] of Object.entries(props)) {
    if (name.includes('-') || name === 'role') element.setAttribute(name, value as string)
    else Object.assign(element, { [name]: value })
  }
  fill(element, ...children)
  return element
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined))
}

/** Leaves equal text alone, which a screen reader would announce again. */
export function say(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text
}

export const button = (label: string, onclick: () => unknown, className = ''): HTMLButtonElement =>
  h('button', { type: 'button', className, onclick }, label)

export const span = (className: string, ...children: Child[]): HTMLSpanElement =>
  h('span', { className }, ...children)

/** A part of the panel. `update` brings it in line with the store, and leaves focus and typed text alone. */
export interface View {
  element: HTMLElement
  update(): void
}
