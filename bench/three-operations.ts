// An app that sends three operations of GitHub's spec, and its size.
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'
import type { Rollup } from 'vite'
import { writeFiles } from '../e2e/support/run.ts'
import { bundle } from '../scripts/bundle.ts'

export const OPERATIONS = ['reposGet', 'issuesListForRepo', 'issuesCreate']
export const CLASSES = OPERATIONS.map((name) => name[0]!.toUpperCase() + name.slice(1))

export const using = (names: string[], from: string): string =>
  `import { ${names.join()} } from '${from}'; console.log(${names.join()});`

/** Minified by Vite, and by esbuild. */
export async function bundlesOf(source: string, folder: string): Promise<string[]> {
  writeFiles(folder, { 'app.ts': source })
  const built = await build({
    root: folder,
    configFile: false,
    logLevel: 'silent',
    build: { write: false, rollupOptions: { input: join(folder, 'app.ts') } },
  })
  return [(built as Rollup.RollupOutput).output[0].code, bundle(source, folder)]
}

export const gzipped = (code: string): number => gzipSync(code, { level: 9 }).length
