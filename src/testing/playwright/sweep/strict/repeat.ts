// Does a click or a key press once more, as a person would.
import type { ElementHandle, Page } from '@playwright/test'
import { perform } from '../observe/gate.ts'
import type { Action } from '../observe/gate.ts'

/** It gives `false` if there is nothing left to click. */
export type Repeat = () => Promise<boolean>

export const isRepeatable = (action: Action | undefined): boolean =>
  /^(click|dblclick|tap|press)$/.test(action?.name ?? '')

async function centreOf(element: ElementHandle): Promise<{ x: number; y: number } | undefined> {
  const box = await element.boundingBox().catch(() => null)
  return box?.width ? { x: box.x + box.width / 2, y: box.y + box.height / 2 } : undefined
}

/** Runs in the page: the tags that lead to an element, or to what is at a point. */
function tagsOf(target: Node | { x: number; y: number }): string {
  let tags = ''
  let node: Node | null = 'nodeName' in target ? target : document.elementFromPoint(target.x, target.y)
  for (; node; node = node.parentNode) tags = `${node.nodeName}>${tags}`
  return tags
}

/** Runs in the page. An element that is hidden by one of these keeps its box, and a click goes to what lies under it. */
function stylesOf(element: Node): string {
  const { visibility, pointerEvents } = getComputedStyle(element as Element)
  return `${visibility} ${pointerEvents}`
}

/** Call it before the action, which may change or replace its element. */
export async function prepareRepeat(page: Page, action: Action): Promise<Repeat> {
  const { owner, name, args } = action
  // A key goes to whatever has the focus by then.
  if (name === 'press') return () => page.keyboard.press(args[owner === 'frame' ? 1 : 0]).then(() => true)
  if (owner === 'mouse') return () => perform(page, action).then(() => true)

  const element = await page.locator(args[0]).first().elementHandle()
  await element.scrollIntoViewIfNeeded().catch(() => {})
  const [before, tags, styles] = await Promise.all([
    centreOf(element),
    element.evaluate(tagsOf),
    element.evaluate(stylesOf),
  ])
  /** A page that draws itself anew has another element in the same place. */
  const successor = async () =>
    before && (await page.evaluate(tagsOf, before).catch(() => '')).startsWith(tags) ? before : undefined

  return async () => {
    // By the mouse, since Playwright's own click would wait for a button that only says that it is disabled.
    const takesClicks = (await element.evaluate(stylesOf).catch(() => '')) === styles
    const point = (takesClicks && (await centreOf(element))) || (await successor())
    if (!point) return false
    if (name === 'tap') await page.touchscreen.tap(point.x, point.y)
    else await page.mouse[name as 'click' | 'dblclick'](point.x, point.y)
    return true
  }
}
