import { join, resolve } from 'node:path'
import { buildSync } from 'esbuild'

/** The exports of what the importer wrote to `api` in a folder. */
export function loadOutput(folder = '.'): Promise<any> {
  const outfile = resolve(folder, 'api.mjs')
  buildSync({
    entryPoints: [join(folder, 'api/index.ts')],
    bundle: true,
    packages: 'external',
    format: 'esm',
    outfile,
  })
  return import(outfile)
}
