import { playwright } from '@vitest/browser-playwright'
import { defineConfig } from 'vitest/config'
import type { TestProjectInlineConfiguration } from 'vitest/config'
import type { BrowserProviderOption } from 'vitest/node'
import { TRACER_VERSIONS } from './e2e/tracing/tracer.ts'
import { webkitProvider } from './e2e/webkit/provider.ts'
import { alias } from './scripts/entries.ts'
import { chromiumOptions, firefoxOptions } from './scripts/programs.ts'

// Vitest itself needs a newer Node than the package does, so only the processes that it forks use the old one.
if (process.env.TEST_NODE) process.execPath = process.env.TEST_NODE

// A test beside the source runs everywhere, unless its name has `.node`, `.browser` or `.chromium` in it.
const include = ['src/**/*.test.ts']
const globalSetup = 'e2e/support/global-setup.ts'

function inNode(name: string, setupFiles: string[] = []): TestProjectInlineConfiguration {
  const exclude = ['**/*.{browser,chromium}.test.ts']
  // MSW 3 needs Node 22, so on Node 20 the mocks are tested as users have them there.
  const onNode20 = process.env.TEST_NODE_VERSION?.startsWith('20.')
  return {
    extends: true,
    resolve: { alias: onNode20 ? [{ find: /^msw(?=$|\/)/, replacement: 'msw-2' }] : [] },
    test: { name, include, exclude, globalSetup, setupFiles, execArgv: ['--expose-gc'] },
  }
}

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
        // Firefox has no such request at all. src/core/formats/stream.browser.test.ts covers its refusal.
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

/** The tests of replies in Chromium, under a version of OpenTelemetry's fetch instrumentation, or under none. */
function underTracer(version: string): TestProjectInlineConfiguration {
  const { test } = inBrowser('chromium', playwright({ launchOptions: chromiumOptions }))
  const ofReplies = [
    'src/core/call/{bodies,chain,platform,reply,scope,wrapped-fetch}.test.ts',
    'src/core/formats/replies.test.ts',
    'src/core/streams/{ndjson,sse}.test.ts',
  ]
  return {
    extends: true,
    optimizeDeps: { entries: ofReplies },
    test: {
      ...test,
      name: `tracer-${version}`,
      include: ofReplies,
      provide: { tracerVersion: version },
      globalSetup: [globalSetup, 'e2e/tracing/global-setup.ts'],
      setupFiles: 'e2e/tracing/setup.ts',
      // These mostly wait, and the default would be one on a machine with two cores.
      maxWorkers: 3,
      sequence: { groupOrder: 2 },
    },
  }
}

function onPacked(name: string, folder: string): TestProjectInlineConfiguration {
  return {
    extends: true,
    test: {
      name,
      include: [`${folder}/*.test.ts`],
      globalSetup: [globalSetup, 'e2e/package/global-setup.ts'],
      testTimeout: 600_000,
      hookTimeout: 600_000,
      // These start compilers and installs, which would starve the tests that use timers.
      sequence: { groupOrder: 1 },
      // The default would be one on a machine with two cores.
      maxWorkers: 2,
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
      inNode('node'),
      inNode('collected', ['e2e/support/collect.ts']),
      inBrowser('chromium', playwright({ launchOptions: chromiumOptions })),
      inBrowser('firefox', playwright({ launchOptions: firefoxOptions })),
      inBrowser('webkit', webkitProvider),
      ...['none', ...TRACER_VERSIONS].map(underTracer),
      {
        extends: true,
        test: { name: 'webkit-pages', include: ['e2e/webkit/*.test.ts'], testTimeout: 120_000 },
      },
      onPacked('package', 'e2e/{package,types}'),
      onPacked('commands', 'e2e/commands'),
      onPacked('runtimes', 'e2e/runtimes'),
      onPacked('frameworks', 'e2e/frameworks'),
      onPacked('interop', 'e2e/interop'),
    ],
  },
})
