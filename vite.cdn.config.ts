// The core as one minified file with no imports, for pages with no bundler.
import { readFileSync } from 'node:fs'
import { defineConfig } from 'vite'

const licence = readFileSync('node_modules/eventsource-parser/LICENSE', 'utf8')

export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  build: {
    target: 'es2022',
    sourcemap: true,
    emptyOutDir: false,
    lib: { entry: 'src/index.ts', formats: ['es'], fileName: () => 'request-group.min.js' },
    rolldownOptions: {
      output: {
        minify: true,
        postFooter: `/*! request-group, MIT. It contains eventsource-parser:\n\n${licence}*/`,
      },
    },
  },
})
