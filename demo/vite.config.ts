import { msw } from 'msw/vite'
import { defineConfig } from 'vite'
import { alias } from '../scripts/entries.ts'
import { manual } from './manual/plugin.ts'
import { mistakes } from './mistakes/plugin.ts'

export default defineConfig({
  // Relative, so that the built site works under any path.
  base: './',
  publicDir: '../public',
  resolve: { alias },
  plugins: [msw({ mode: 'worker-only' }), mistakes(), manual()],
  // The large chunk is MSW and the mock backend, which a real app leaves out of production.
  build: {
    outDir: '../dist-demo',
    emptyOutDir: true,
    chunkSizeWarningLimit: 1000,
    // The devtools show the names of the classes.
    rolldownOptions: { output: { keepNames: true } },
  },
})
