import { fileURLToPath } from 'node:url'
import manifest from '../package.json' with { type: 'json' }

/** Each entry point's import name and source file, from the `exports` map. */
export const entries = Object.entries(manifest.exports).flatMap(([subpath, target]) => {
  if (typeof target === 'string') return []
  const source = target.types.replace('./dist/', '../src/').replace('.d.ts', '.ts')
  return [{ name: manifest.name + subpath.slice(1), file: fileURLToPath(new URL(source, import.meta.url)) }]
})

/** Lets the demo and the tests import the package by name, with no build. */
export const alias = entries.map(({ name, file }) => ({ find: new RegExp(`^${name}$`), replacement: file }))
