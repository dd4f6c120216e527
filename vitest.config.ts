import { playwright } from '@vitest/browser-playwright'
import { defineConfig } from 'vitest/config'
import type { TestProjectInlineConfiguration } from 'vitest/config'
import type { BrowserProviderOption } from 'vitest/node'
import { webkitProvider } from './e2e/webkit/provider.ts'
import { alias } from './scripts/entries.ts'
import { chromiumOptions, firefoxOptions } from './scripts/programs.ts'

// A test beside the source runs everywhere, unless its name has `.node`, `.browser` or `.chromium` in it.
const include = ['src/**/*.test.ts']
const globalSetup = 'e2e/support/global-setup.ts'

function inBrowser(
  browser: 'chromium' | 'firefox' | 'webkit',
  provider: BrowserProviderOption,
): TestProjectInlineConfiguration {
  return {
    extends: true,
    optimizeDeps: { entries: [...include, '!**/*.node.test.ts'] },
    test: {
      name: browser,
      include,
      exclude: [
        '**/*.node.test.ts',
        ...(browser === 'chromium' ? [] : ['**/*.chromium.test.ts']),
        // Firefox has no such request at all. src/formats/stream.browser.test.ts covers its refusal.
        ...(browser === 'firefox' ? ['**/one-shot.test.ts'] : []),
      ],
      globalSetup,
      fileParallelism: browser === 'chromium',
      browser: {
        enabled: true,
        headless: true,
        screenshotFailures: false,
        provider,
        instances: [{ browser }],
      },
    },
  }
}

export default defineConfig({
  resolve: { alias },
  publicDir: false,
  test: {
    testTimeout: 20_000,
    expect: { poll: { timeout: 5000, interval: 20 } },
    projects: [
      {
        extends: true,
        test: {
          name: 'node',
          include,
          exclude: ['**/*.{browser,chromium}.test.ts'],
          globalSetup,
          execArgv: ['--expose-gc'],
        },
      },
      inBrowser('chromium', playwright({ launchOptions: chromiumOptions })),
      inBrowser('firefox', playwright({ launchOptions: firefoxOptions })),
      inBrowser('webkit', webkitProvider),
      {
        extends: true,
        test: { name: 'webkit-pages', include: ['e2e/webkit/*.test.ts'], testTimeout: 120_000 },
      },
      {
        extends: true,
        test: {
          name: 'package',
          include: ['e2e/{package,types}/*.test.ts'],
          globalSetup: [globalSetup, 'e2e/package/global-setup.ts'],
          testTimeout: 600_000,
          // These start compilers and installs, which would starve the tests that use timers.
          sequence: { groupOrder: 1 },
        },
      },
      { extends: true, test: { name: 'interop', include: ['e2e/interop/*.test.ts'] } },
    ],
  },
})
