import { defineBrowserProvider } from '@vitest/browser'
import { startWebKit } from './webdriver.ts'
import type { WebKit } from './webdriver.ts'

/** Lets Vitest run the tests beside the source in WebKit. They need a page, and no automation. */
export const webkitProvider = defineBrowserProvider({
  name: 'webkit-webdriver',
  supportedBrowser: ['webkit'],
  providerFactory(project) {
    // Vitest sets a viewport before each file. These tests draw nothing.
    project.browser!.registerCommand('__vitest_viewport' as never, () => undefined as never)
    let browser: WebKit | undefined
    return {
      name: 'webkit-webdriver',
      supportsParallelism: false,
      getCommandsContext: () => ({}),
      async openPage(_, url) {
        browser ??= await startWebKit()
        await browser.open(url)
      },
      close: () => browser?.close(),
    }
  },
})
