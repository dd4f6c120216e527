import { defineConfig } from '@playwright/test'
import { chromiumOptions, firefoxOptions } from './scripts/programs.ts'

// The production build, under a sub-path.
const baseURL = 'http://127.0.0.1:4517/tracker/'

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  fullyParallel: true,
  // The default would be one on a machine with two cores, and a sweep spends much of its time waiting.
  workers: 3,
  forbidOnly: true,
  retries: 0,
  reporter: 'list',
  timeout: 90_000,
  expect: { timeout: 15_000 },
  use: { baseURL },
  projects: [
    { name: 'chromium', use: { launchOptions: chromiumOptions } },
    {
      name: 'firefox',
      use: { browserName: 'firefox', launchOptions: firefoxOptions },
      // A sweep takes five times as long here. A test with this tag varies nothing that a browser affects.
      grepInvert: /@logic/,
    },
  ],
  webServer: [
    { command: 'vite preview demo --base /tracker/ --host 127.0.0.1 --port 4517 --strictPort', url: baseURL },
    { command: 'vite demo --host 127.0.0.1 --port 4518 --strictPort', url: 'http://127.0.0.1:4518/' },
    { command: 'node examples/cdn/serve.ts', url: 'http://127.0.0.1:4521/' },
  ],
})
