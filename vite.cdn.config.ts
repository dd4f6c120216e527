// The core as one minified file with no imports, for pages with no bundler.
import { defineConfig } from 'vite'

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
        postFooter: '/*! request-group, MIT */',
      },
    },
  },
})
