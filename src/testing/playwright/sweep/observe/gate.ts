// Holds the flow before each of its actions. Otherwise it would race the fault, and could leave the page that got it.
import { AsyncLocalStorage } from 'node:async_hooks'
import type { Page } from '@playwright/test'
import type { Mocks } from '../../route-mocks.ts'
import { ACTIONS_OF_FRAME, wrap } from './playwright-private.ts'
import type { Around } from './playwright-private.ts'
import { signal } from './within.ts'

const OWNERS = {
  frame: (page: Page) => page.mainFrame(),
  page: (page: Page) => page,
  keyboard: (page: Page) => page.keyboard,
  mouse: (page: Page) => page.mouse,
}

/** One thing that a flow does to its page. A frame's action names its element first. */
export interface Action {
  owner: keyof typeof OWNERS
  name: string
  args: any[]
}

export function typedBy({ owner, name, args }: Action): string[] {
  const text = args[owner === 'keyboard' ? 0 : 1]
  return /^(fill|type|insertText)$/.test(name) && typeof text === 'string' ? [text] : []
}

/** Does an action of another run on this page. */
export const perform = async (page: Page, { owner, name, args }: Action): Promise<unknown> =>
  Reflect.get(OWNERS[owner](page), name).apply(OWNERS[owner](page), args)

const inFlow = new AsyncLocalStorage<boolean>()

interface Gate {
  aroundAction(action: Action, act: () => Promise<unknown>): Promise<unknown>
  /** Whether a wait that fails is the sweep's own doing. */
  hasInterfered(): boolean
}

/** Only the flow's own calls go through `around`. */
function wrapInFlow(owner: object, names: string[], around: Around): void {
  wrap(owner, names, (call, name, args) =>
    inFlow.getStore() ? inFlow.run(false, () => around(call, name, args)) : call(),
  )
}

/**
 * Runs `flow`, until it ends or waits for something that the sweep has kept from it. Only the flow's errors reject. A
 * Playwright that cannot be followed throws at once, so that the flow does not get the blame.
 */
export function runGated(page: Page, mocks: Mocks, flow: () => unknown, gate: Gate): Promise<unknown> {
  const gateActions = (owner: Action['owner'], names: string[]): void =>
    wrapInFlow(OWNERS[owner](page), names, (act, name, args) => gate.aroundAction({ owner, name, args }, act))
  gateActions('frame', ACTIONS_OF_FRAME)
  gateActions('page', ['reload', 'goBack', 'goForward', 'close'])
  gateActions('keyboard', ['press', 'type', 'insertText'])
  gateActions('mouse', ['click', 'dblclick', 'wheel'])

  // A flow may begin a wait, and be stopped before it awaits that. A rejection would then fail the test.
  const parked = signal()
  const waiting: Around = (wait) => {
    const outcome = wait().catch((error) =>
      gate.hasInterfered() ? new Promise(parked.fire) : Promise.reject(error),
    )
    outcome.catch(() => {})
    return outcome
  }
  wrapInFlow(page, ['waitForResponse', 'waitForRequest', 'waitForEvent'], waiting)
  wrapInFlow(
    page.mainFrame(),
    ['waitForURL', 'waitForNavigation', 'waitForSelector', 'waitForFunction', 'waitForLoadState'],
    waiting,
  )
  wrapInFlow(page.context(), ['waitForEvent'], waiting)
  wrapInFlow(mocks, ['waitFor'], waiting)

  return Promise.race([inFlow.run(true, async () => flow()), parked.promise])
}
