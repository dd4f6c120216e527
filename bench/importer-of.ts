import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { scratchFolder, versionOf } from '../e2e/difference/versions.ts'
import type { generate } from '../src/cli/openapi/generate.ts'

/** The importer as it was at a commit. */
export async function importerOf(commit: string): Promise<typeof generate> {
  const outfile = join(scratchFolder(), 'generate.mjs')
  buildSync({
    entryPoints: [join(versionOf(commit).root, 'src/cli/openapi/generate.ts')],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    outfile,
  })
  return (await import(outfile)).generate
}
