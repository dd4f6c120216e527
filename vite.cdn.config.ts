// The core as one minified file with no imports, for pages with no bundler. The mode `devtools` builds those likewise.
import { defineConfig } from 'vite'

const CORE = { entry: 'src/index.ts', fileName: () => 'request-group.min.js' }
const DEVTOOLS = { entry: 'src/testing/devtools/index.ts', fileName: () => 'request-group-devtools.min.js' }

export default defineConfig(({ mode }) => ({
  publicDir: false,
  logLevel: 'warn',
  build: {
    target: 'es2022',
    sourcemap: true,
    emptyOutDir: false,
    lib: { ...(mode === 'devtools' ? DEVTOOLS : CORE), formats: ['es'] },
    rolldownOptions: {
      output: {
        minify: true,
        postFooter: '/*! request-group, MIT */',
      },
    },
  },
}))
