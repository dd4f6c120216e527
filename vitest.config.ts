import { playwright } from '@vitest/browser-playwright'
import { defineConfig } from 'vitest/config'
import { alias } from './scripts/entries.ts'
import { chromiumOptions } from './scripts/programs.ts'

// A test beside the source runs everywhere, unless its name has `.node`, `.browser` or `.chromium` in it.
const include = ['src/**/*.test.ts']
const globalSetup = 'e2e/support/global-setup.ts'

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
      {
        extends: true,
        optimizeDeps: { entries: [...include, '!**/*.node.test.ts'] },
        test: {
          name: 'chromium',
          include,
          exclude: ['**/*.node.test.ts'],
          globalSetup,
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            provider: playwright({ launchOptions: chromiumOptions }),
            instances: [{ browser: 'chromium' }],
          },
        },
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
