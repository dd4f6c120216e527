import { defineConfig } from '@playwright/test'
import { chromiumOptions } from '../../scripts/programs.ts'

// Whatever an app links to, its page can reach loopback only.
const LOOPBACK_ONLY = [
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
]

export default defineConfig({
  // Playwright empties this folder, so the saved results lie beside it.
  outputDir: '../../test-results/real-apps-run',
  fullyParallel: true,
  workers: 2,
  reporter: 'list',
  // For a first install. The sweep adds the time of its own runs.
  timeout: 600_000,
  expect: { timeout: 15_000 },
  use: { launchOptions: { ...chromiumOptions, args: [...chromiumOptions.args, ...LOOPBACK_ONLY] } },
})
