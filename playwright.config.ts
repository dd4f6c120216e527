import { defineConfig } from '@playwright/test'
import { chromiumOptions } from './scripts/programs.ts'

const baseURL = 'http://127.0.0.1:4517/'

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  fullyParallel: true,
  forbidOnly: true,
  retries: 0,
  reporter: 'list',
  use: { baseURL },
  projects: [{ name: 'chromium', use: { launchOptions: chromiumOptions } }],
  webServer: { command: 'vite demo --host 127.0.0.1 --port 4517 --strictPort', url: baseURL },
})
