import { isAbsolute } from 'node:path'
import { defineConfig } from 'vite'
import { entries } from './scripts/entries.ts'

// No entry point imports these.
const loadedByPath = [
  'src/blocking/browser.ts',
  'src/blocking/supervisor.ts',
  'src/blocking/worker.ts',
  'src/openapi/cli.ts',
]

export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  build: {
    target: 'es2022',
    minify: false,
    sourcemap: true,
    lib: { entry: [...entries.map(({ file }) => file), ...loadedByPath], formats: ['es'] },
    rolldownOptions: {
      external: (id) => !id.startsWith('.') && !isAbsolute(id),
      // One file a module, so that `sideEffects: false` lets any bundler drop what an app does not import.
      output: { preserveModules: true, preserveModulesRoot: 'src', entryFileNames: '[name].js' },
    },
  },
})
