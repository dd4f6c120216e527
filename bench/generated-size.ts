// What an app gains from sending three operations of GitHub's spec, through each generator's output.
import { symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'
import type { Rollup } from 'vite'
import { mustRun, writeFiles } from '../e2e/support/run.ts'
import { bundle } from '../scripts/bundle.ts'
import { installOnDemand } from '../scripts/on-demand.js'
import { githubSpec } from './public-specs.ts'
import { report } from './report.ts'
import { workFolder } from './work-folder.ts'

const spec = await githubSpec()
const OPERATIONS = ['reposGet', 'issuesListForRepo', 'issuesCreate']
const CLASSES = OPERATIONS.map((name) => name[0]!.toUpperCase() + name.slice(1))
const node = (folder: string, ...args: string[]) =>
  mustRun(process.execPath, ['--max-old-space-size=8000', ...args], folder)
const using = (names: string[], from: string): string =>
  `import { ${names.join()} } from '${from}'; console.log(${names.join()});`

/** Under Vite, and under esbuild. */
async function sizeOf(source: string, folder: string): Promise<string[]> {
  writeFiles(folder, { 'app.ts': source })
  const built = await build({
    root: folder,
    configFile: false,
    logLevel: 'silent',
    build: { write: false, rollupOptions: { input: join(folder, 'app.ts') } },
  })
  return [(built as Rollup.RollupOutput).output[0].code, bundle(source, folder)].map(
    (code) => `${(gzipSync(code, { level: 9 }).length / 1000).toFixed(1)} KB`,
  )
}

async function ours(schemas: string): Promise<Record<'client' | 'api', string[]>> {
  const folder = workFolder()
  await node(folder, resolve('dist/cli/main.js'), 'import', spec, '--out', 'out', '--schemas', schemas)
  const through = (name: string) => sizeOf(using([name, ...CLASSES], './out/index.js'), folder)
  return { client: await through('client'), api: await through('api') }
}

async function generateWith(name: string, version: string, script: string): Promise<string> {
  const folder = workFolder()
  symlinkSync(await installOnDemand(name, version, 'typescript@5.9'), join(folder, 'node_modules/generator'))
  writeFiles(folder, { 'generate.js': script })
  await node(folder, 'generate.js')
  return folder
}

async function heyApi(library?: string): Promise<string[]> {
  const plugins = [
    '@hey-api/client-fetch',
    { name: '@hey-api/sdk', validator: !!library },
    ...(library ? [library] : []),
  ]
  const config = JSON.stringify({
    input: spec,
    output: 'out',
    plugins,
    logs: { level: 'silent', file: false },
  })
  const folder = await generateWith(
    '@hey-api/openapi-ts',
    '0.99.0',
    `import { createClient } from 'generator'; await createClient(${config})`,
  )
  return sizeOf(using(OPERATIONS, './out/sdk.gen.ts'), folder)
}

/** Its Zod schemas are a second output, which an app applies itself. */
async function orval(isZod: boolean): Promise<string[]> {
  const outputs = ['fetch', ...(isZod ? ['zod'] : [])].map((client) => ({
    input: spec,
    output: { target: `out/${client}.ts`, client },
  }))
  const folder = await generateWith(
    'orval',
    '8.48.0',
    `import { generate } from 'generator'; for (const config of ${JSON.stringify(outputs)}) await generate(config)`,
  )
  const schemas = isZod
    ? using(
        CLASSES.map((name) => `${name}Response`),
        './out/zod.ts',
      )
    : ''
  return sizeOf(using(OPERATIONS, './out/fetch.ts') + schemas, folder)
}

const [typed, zod, valibot] = [await ours('typed'), await ours('zod'), await ours('valibot')]
report("Three operations of GitHub's spec, minified and gzipped", [
  [
    'through',
    'types only, Vite',
    'types only, esbuild',
    'Zod, Vite',
    'Zod, esbuild',
    'Valibot, Vite',
    'Valibot, esbuild',
  ],
  ['request-group, `client`', ...typed.client, ...zod.client, ...valibot.client],
  ['request-group, `api`', ...typed.api, ...zod.api, ...valibot.api],
  ['hey-api', ...(await heyApi()), ...(await heyApi('zod')), ...(await heyApi('valibot'))],
  ['orval', ...(await orval(false)), ...(await orval(true)), '', ''],
])
