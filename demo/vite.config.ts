import { msw } from 'msw/vite'
import { defineConfig } from 'vite'
import { alias } from '../scripts/entries.ts'

export default defineConfig({
  publicDir: '../public',
  resolve: { alias },
  plugins: [msw({ mode: 'worker-only' })],
})
