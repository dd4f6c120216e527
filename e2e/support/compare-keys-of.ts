import { join, resolve } from 'node:path'
import { build } from 'esbuild'
import { generate } from '../../src/cli/openapi/generate.ts'
import type { KeysComparison } from './compare-keys.ts'
import { mustRun, writeFiles } from './run.ts'

export const LIBRARIES = ['zod', 'valibot'] as const

/** Imports each spec into `folder` with and without --keys camel. For each, it gives one comparison a library. */
export async function compareKeysOf(specs: string[], folder: string): Promise<KeysComparison[][]> {
  function loading(spec: string, name: string, options: Parameters<typeof generate>[1]): string {
    writeFiles(join(folder, name), generate(spec, options).files)
    return `(await import('./${name}/index.ts')).api`
  }
  const calls = specs.map((spec, index) => {
    const pairs = LIBRARIES.map(
      (schemas) => `{
        plain: ${loading(spec, `${index}/${schemas}`, { schemas })},
        camel: ${loading(spec, `${index}/${schemas}-camel`, { schemas, camelKeys: true })},
      }`,
    )
    return `await compare([${pairs}])`
  })
  const contents = `import { compareKeys } from ${JSON.stringify(resolve('e2e/support/compare-keys.ts'))}
    const compare = (pairs) => compareKeys(pairs[0].plain, pairs)
    console.warn = () => {}
    console.log(JSON.stringify([${calls}]))`
  await build({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    alias: { 'request-group': resolve('src/index.ts') },
    nodePaths: [resolve('node_modules')],
    platform: 'node',
    format: 'esm',
    outfile: join(folder, 'compare.mjs'),
  })
  return JSON.parse(await mustRun(process.execPath, ['compare.mjs'], folder))
}
