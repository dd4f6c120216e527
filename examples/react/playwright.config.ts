import { defineConfig } from '@playwright/test'

const baseURL = 'http://127.0.0.1:4531'

export default defineConfig({
  testDir: 'tests',
  use: {
    baseURL,
    launchOptions: { executablePath: process.env.CHROMIUM_PATH, args: ['--disable-background-networking'] },
  },
  // A build starts no worker, so the fixture answers.
  webServer: {
    command: 'vite build --outDir dist/test && vite preview --outDir dist/test --host 127.0.0.1 --port 4531',
    url: baseURL,
    // Otherwise Vite's lock outlives the server.
    gracefulShutdown: { signal: 'SIGTERM', timeout: 5000 },
  },
})
