import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { isFile } from './env.ts'

/** The least version of each schema library that the importer's output runs on. */
const LEAST = { zod: '4.0', valibot: '1.5' }
/** A value that is converted goes through a codec. */
const LEAST_WITH_CODECS = { ...LEAST, zod: '4.1.1' }

/** What to do if the output in `folder` would not find its library, or would find one that is too old. */
export function libraryWarnings(name: keyof typeof LEAST, folder: string, converts: boolean): string[] {
  // Under Yarn's Plug'n'Play there is no node_modules to look in.
  if (process.versions.pnp) return []
  // Valibot does not export its package.json, so it cannot be resolved by name.
  const manifest = (createRequire(resolve(folder, 'index.ts')).resolve.paths(name) ?? [])
    .map((modules) => join(modules, name, 'package.json'))
    .find(isFile)
  if (!manifest) return [`the output imports ${name}, which is not installed. Run: npm install ${name}`]

  const { version } = JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }
  const least = (converts ? LEAST_WITH_CODECS : LEAST)[name]
  return version.localeCompare(least, 'en', { numeric: true }) < 0
    ? [`the output needs ${name} ${least}, and ${version} is installed. Run: npm install ${name}@latest`]
    : []
}
