// A sweep opens contexts of its own. This gives them the routes that the test has put on its own context and page.
import type { BrowserContext, Page } from '@playwright/test'
import { aroundRouting } from './observe/playwright-private.ts'

interface Step {
  isOfPage: boolean
  name: string
  args: unknown[]
}

export class TestRoutes {
  /** Those from before the mocks, which therefore come after them, and the rest. */
  readonly #earlier: Step[] = []
  readonly #later: Step[] = []
  #into: Step[] | undefined = this.#earlier

  constructor(context: BrowserContext) {
    this.#watch(context, false)
    context.on('page', (page) => this.#watch(page, true))
  }

  #watch(owner: BrowserContext | Page, isOfPage: boolean): void {
    aroundRouting(owner, (route, name, args) => {
      // With `update`, each run would write over the file.
      if (!args[1]?.update) this.#into?.push({ isOfPage, name, args })
      return route()
    })
  }

  /** The mocks' own routes are left out, since each run has fresh mocks. */
  async aroundMocks<T>(routeMocks: () => Promise<T>): Promise<T> {
    this.#into = undefined
    return routeMocks().finally(() => (this.#into = this.#later))
  }

  /** Whether a call that no mock answers may still be answered by a route. */
  get lieBehindMocks(): boolean {
    return this.#earlier.length > 0
  }

  async applyEarlier(context: BrowserContext): Promise<void> {
    for (const { name, args } of this.#earlier.filter(({ isOfPage }) => !isOfPage))
      await Reflect.get(context, name).apply(context, args)
  }

  async applyLater(page: Page): Promise<void> {
    for (const { isOfPage, name, args } of [
      ...this.#earlier.filter((step) => step.isOfPage),
      ...this.#later,
    ]) {
      const owner = isOfPage ? page : page.context()
      await Reflect.get(owner, name).apply(owner, args)
    }
  }
}
