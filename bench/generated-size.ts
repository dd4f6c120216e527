// What an app gains from sending three operations of GitHub's spec, through each generator's output.
import { resolve } from 'node:path'
import { mustRun } from '../e2e/support/run.ts'
import { generateWith, heyApiOutput } from './other-generators.ts'
import { githubSpec } from './public-specs.ts'
import { report } from './report.ts'
import { bundlesOf, CLASSES, gzipped, OPERATIONS, using } from './three-operations.ts'
import { workFolder } from './work-folder.ts'

const spec = await githubSpec()

async function sizeOf(source: string, folder: string): Promise<string[]> {
  return (await bundlesOf(source, folder)).map((code) => `${(gzipped(code) / 1000).toFixed(1)} KB`)
}

async function ours(schemas: string): Promise<Record<'client' | 'api', string[]>> {
  const folder = workFolder()
  const args = [resolve('dist/cli/main.js'), 'import', spec, '--out', 'out', '--schemas', schemas]
  await mustRun(process.execPath, args, folder)
  const through = (name: string) => sizeOf(using([name, ...CLASSES], './out/index.js'), folder)
  return { client: await through('client'), api: await through('api') }
}

async function heyApi(library?: string): Promise<string[]> {
  const plugins = [
    '@hey-api/client-fetch',
    { name: '@hey-api/sdk', validator: !!library },
    ...(library ? [library] : []),
  ]
  return sizeOf(using(OPERATIONS, './out/sdk.gen.ts'), await heyApiOutput(spec, plugins))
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
