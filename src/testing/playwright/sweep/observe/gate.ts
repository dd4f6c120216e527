// Holds the flow before each of its actions. Otherwise it would race the fault, and could leave the page that got it.
import { AsyncLocalStorage } from 'node:async_hooks'
import type { Page } from '@playwright/test'
import type { Mocks } from '../../route-mocks.ts'
import { signal } from './within.ts'

// A locator acts through its frame, and so does the page.
const OF_FRAME =
  'goto click dblclick tap fill type press check uncheck selectOption setInputFiles dispatchEvent dragAndDrop hover evaluate'

const inFlow = new AsyncLocalStorage<boolean>()

interface Gate {
  beforeAction(name: string, typed: string[]): Promise<void>
  /** Whether a wait that fails is the sweep's own doing. */
  hasInterfered(): boolean
}

/** A frame's action names its element first. */
function typedBy(action: string, args: unknown[], isKeyboard: boolean): string[] {
  const text = args[isKeyboard ? 0 : 1]
  return /^(fill|type|insertText)$/.test(action) && typeof text === 'string' ? [text] : []
}

type Around = (call: () => Promise<unknown>, name: string, args: unknown[]) => Promise<unknown>

/** Only the flow's own calls go through `around`. */
function wrap(owner: object, names: string, around: Around): void {
  for (const name of names.split(' ')) {
    const method: Function = Reflect.get(owner, name)
    Reflect.set(owner, name, (...args: unknown[]) =>
      inFlow.getStore()
        ? inFlow.run(false, () => around(() => method.apply(owner, args), name, args))
        : method.apply(owner, args),
    )
  }
}

/** Runs `flow`, until it ends or waits for something that the sweep has kept from it. */
export async function runGated(page: Page, mocks: Mocks, flow: () => unknown, gate: Gate): Promise<void> {
  const acting =
    (isKeyboard = false): Around =>
    (act, name, args) =>
      gate.beforeAction(name, typedBy(name, args, isKeyboard)).then(act)
  wrap(page.mainFrame(), OF_FRAME, acting())
  wrap(page, 'reload goBack goForward close', acting())
  wrap(page.keyboard, 'press type insertText', acting(true))
  wrap(page.mouse, 'click dblclick wheel', acting())

  // A flow may begin a wait, and be stopped before it awaits that. A rejection would then fail the test.
  const parked = signal()
  const waiting: Around = (wait) => {
    const outcome = wait().catch((error) =>
      gate.hasInterfered() ? new Promise(parked.fire) : Promise.reject(error),
    )
    outcome.catch(() => {})
    return outcome
  }
  wrap(page, 'waitForResponse waitForRequest waitForEvent', waiting)
  wrap(
    page.mainFrame(),
    'waitForURL waitForNavigation waitForSelector waitForFunction waitForLoadState',
    waiting,
  )
  wrap(page.context(), 'waitForEvent', waiting)
  wrap(mocks, 'waitFor', waiting)

  await Promise.race([inFlow.run(true, flow), parked.promise])
}
