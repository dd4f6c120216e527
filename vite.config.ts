import { readFileSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import { defineConfig } from 'vite'
import { entries } from './scripts/entries.ts'

// No entry point imports these.
const loadedByPath = [
  'src/production.ts',
  'src/adapters/blocking/browser.ts',
  'src/adapters/blocking/supervisor.ts',
  'src/adapters/blocking/worker.ts',
  'src/cli/main.ts',
]

// The Swagger 2.0 upgrader runs on Node 20, but declares Node 22, so as a dependency it would make npm warn.
const isVendored = (id: string): boolean => id.startsWith('@scalar/')

export default defineConfig({
  plugins: [
    {
      name: 'vendored-licence',
      generateBundle() {
        const source = readFileSync('node_modules/@scalar/openapi-upgrader/LICENSE')
        this.emitFile({ type: 'asset', fileName: 'vendor/@scalar/LICENSE', source })
      },
    },
  ],
  publicDir: false,
  logLevel: 'warn',
  build: {
    target: 'es2022',
    minify: false,
    sourcemap: true,
    lib: { entry: [...entries.map(({ file }) => file), ...loadedByPath], formats: ['es'] },
    rolldownOptions: {
      external: (id) => !id.startsWith('.') && !isAbsolute(id) && !isVendored(id),
      // An inlined constant leaves a bare import behind, which a user's bundler warns about.
      optimization: { inlineConst: false },
      // One file a module, so that `sideEffects: false` lets any bundler drop what an app does not import.
      output: {
        preserveModules: true,
        preserveModulesRoot: 'src',
        entryFileNames: ({ name }) => `${name.replace('node_modules', 'vendor')}.js`,
      },
    },
  },
})
