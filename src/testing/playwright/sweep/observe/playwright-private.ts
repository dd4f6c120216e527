// All that the sweep does to Playwright beyond its documented API, and a check that this version still allows it.
import { AsyncLocalStorage } from 'node:async_hooks'
import type { BrowserContext, Page, TestInfo } from '@playwright/test'

export type Around = (call: () => Promise<unknown>, name: string, args: any[]) => Promise<unknown>

const unsupported = (problem: string): Error =>
  new Error(
    `sweep: this version of Playwright cannot be used, so nothing was tried: ${problem}. ` +
      'Install a version of @playwright/test that this release of request-group was tested with, or update request-group.',
  )

/** Sends each call of these methods of one object through `around`. */
export function wrap(owner: object, names: string[], around: Around): void {
  for (const name of names) {
    const method: unknown = Reflect.get(owner, name)
    const wrapper = (...args: unknown[]) => around(() => (method as Function).apply(owner, args), name, args)
    if (typeof method !== 'function' || !Reflect.set(owner, name, wrapper))
      throw unsupported(`its ${name}() cannot be followed`)
  }
}

const anyElement = (page: Page) => page.locator('body')

/** A locator acts through its frame, and so does the page. These are the frame's methods, each with a call that must reach it. */
const ACTIONS: Record<string, (page: Page) => Promise<unknown>> = {
  goto: (page) => page.goto('about:blank'),
  evaluate: (page) => page.evaluate('0'),
  click: (page) => anyElement(page).click(),
  dblclick: (page) => anyElement(page).dblclick(),
  tap: (page) => anyElement(page).tap(),
  fill: (page) => anyElement(page).fill(''),
  type: (page) => anyElement(page).pressSequentially(''),
  press: (page) => anyElement(page).press('a'),
  check: (page) => anyElement(page).check(),
  uncheck: (page) => anyElement(page).uncheck(),
  selectOption: (page) => anyElement(page).selectOption([]),
  setInputFiles: (page) => anyElement(page).setInputFiles([]),
  dispatchEvent: (page) => anyElement(page).dispatchEvent('click'),
  dragAndDrop: (page) => anyElement(page).dragTo(anyElement(page)),
  hover: (page) => anyElement(page).hover(),
}

export const ACTIONS_OF_FRAME = Object.keys(ACTIONS)

let isChecked = false

/** Without this, a version whose locators go another way would let the flow race each fault. No call reaches the browser. */
export async function checkPlaywright(page: Page): Promise<void> {
  if (isChecked) return
  const frame = page.mainFrame()
  const reached = new Set<string>()
  wrap(frame, ACTIONS_OF_FRAME, async (_, name) => reached.add(name))
  try {
    for (const [name, act] of Object.entries(ACTIONS)) {
      // Such a call may wait for its element without end, so it gets one turn of the event loop.
      await Promise.race([act(page).catch(() => {}), new Promise(setImmediate)])
      if (!reached.has(name)) throw unsupported(`its ${name}() does not go through the page's frame`)
    }
  } finally {
    for (const name of ACTIONS_OF_FRAME) Reflect.deleteProperty(frame, name)
  }
  isChecked = true
}

const ROUTING = ['route', 'unroute', 'unrouteAll', 'routeFromHAR', 'routeWebSocket']

/** Playwright does not list a page's routes, so each change to them is followed. */
export function aroundRouting(owner: Page | BrowserContext, around: Around): void {
  wrap(owner, ROUTING, around)
}

const softErrors = new AsyncLocalStorage<{ messages: string[]; status: TestInfo['status'] }>()
const diverted = new WeakSet<TestInfo>()

/** Keeps the failures of `expect.soft` inside `work` from the test, and puts their messages in `messages`. */
export function divertSoftErrors<T>(testInfo: TestInfo, messages: string[], work: () => T): T {
  if (!diverted.has(testInfo)) {
    diverted.add(testInfo)
    const { errors } = testInfo
    // Runs may overlap, so only the moment of an error shows whose it is.
    const push = (...added: typeof errors): number => {
      const own = softErrors.getStore()
      if (!own) return Array.prototype.push.apply(errors, added)
      if (testInfo.status === 'failed' && errors.length === 0) testInfo.status = own.status
      return own.messages.push(...added.map(({ message = '' }) => message))
    }
    Object.defineProperty(errors, 'push', { value: push })
  }
  return softErrors.run({ messages, status: testInfo.status }, work)
}
