// Holds the flow before each of its actions. Otherwise it would race the fault, and could leave the page that got it.
import { AsyncLocalStorage } from 'node:async_hooks'
import type { Page } from '@playwright/test'

// A locator acts through its frame, and so does the page.
const OF_FRAME =
  'goto click dblclick tap fill type press check uncheck selectOption setInputFiles dispatchEvent dragAndDrop hover evaluate'

const inFlow = new AsyncLocalStorage<boolean>()

/** A frame's action names its element first. */
function typedBy(action: string, args: unknown[], isKeyboard: boolean): string[] {
  const text = args[isKeyboard ? 0 : 1]
  return /^(fill|type|insertText)$/.test(action) && typeof text === 'string' ? [text] : []
}

/** Runs `flow`, and `beforeAction` ahead of each thing that it does to the page. Other callers are not held. */
export async function runGated(
  page: Page,
  flow: () => unknown,
  beforeAction: (typed: string[]) => Promise<void>,
): Promise<void> {
  const actions: [object, string][] = [
    [page.mainFrame(), OF_FRAME],
    [page, 'reload goBack goForward close'],
    [page.keyboard, 'press type insertText'],
    [page.mouse, 'click dblclick wheel'],
  ]
  for (const [owner, names] of actions) {
    for (const name of names.split(' ')) {
      const act: Function = Reflect.get(owner, name)
      Reflect.set(owner, name, (...args: unknown[]) =>
        inFlow.getStore()
          ? inFlow.run(false, () =>
              beforeAction(typedBy(name, args, owner === page.keyboard)).then(() => act.apply(owner, args)),
            )
          : act.apply(owner, args),
      )
    }
  }
  await inFlow.run(true, flow)
}
