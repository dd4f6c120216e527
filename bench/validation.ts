// How the time and the memory of validating a tree grow with its size. IMPORTER=<commit> measures an earlier importer.
import { join, resolve } from 'node:path'
import { buildSync } from 'esbuild'
import { run, writeFiles } from '../e2e/support/run.ts'
import { installOnDemand } from '../scripts/on-demand.js'
import { generate as today } from '../src/cli/openapi/generate.ts'
import { importerOf } from './importer-of.ts'
import { heyApiOutput } from './other-generators.ts'
import { report } from './report.ts'
import type { Cost } from './validation/measure.ts'
import { SPECS } from './validation/trees.ts'
import { workFolder } from './work-folder.ts'

type Library = 'zod' | 'valibot'

const HEAP_MEGABYTES = 256
const CASES = ['deep valid', 'deep invalid', 'wide valid', 'wide invalid']
const generate = process.env.IMPORTER ? await importerOf(process.env.IMPORTER) : today
const leastZod = await installOnDemand('zod', '4.0.0')

/** One file that exports `schema`, with its library in it. */
function bundled(contents: string, folder: string, alias = {}): string {
  const outfile = join(folder, 'schema.mjs')
  buildSync({ stdin: { contents, resolveDir: folder }, bundle: true, format: 'esm', alias, outfile })
  return outfile
}

function ours(spec: string, schemas: Library, alias = {}): string {
  const folder = workFolder()
  const { files, warnings } = generate(spec, { schemas })
  for (const warning of warnings) console.log(warning)
  writeFiles(folder, files)
  return bundled(
    `import { GetTree } from './index.ts'; export const schema = GetTree.response`,
    folder,
    alias,
  )
}

async function heyApi(spec: string, library: Library): Promise<string> {
  const source = `export { ${library[0]}GetTreeResponse as schema } from './out/${library}.gen.ts'`
  return bundled(source, await heyApiOutput(spec, [library]))
}

const OUTPUTS: Record<string, (spec: string) => string | Promise<string>> = {
  Valibot: (spec) => ours(spec, 'valibot'),
  'Zod 4.0': (spec) => ours(spec, 'zod', { zod: leastZod }),
  'newest Zod': (spec) => ours(spec, 'zod'),
  'hey-api, Valibot': (spec) => heyApi(spec, 'valibot'),
  'hey-api, newest Zod': (spec) => heyApi(spec, 'zod'),
}

async function measure(file: string, name: string): Promise<string> {
  const flags = ['--expose-gc', `--max-old-space-size=${HEAP_MEGABYTES}`]
  const args = [...flags, resolve('bench/validation/measure.ts'), file, ...name.split(' ')]
  const { status, output } = await run(process.execPath, args, '.', 60_000)
  if (output.includes('heap out of memory')) return `over ${HEAP_MEGABYTES} MB`
  if (status !== 0) return `fails: ${/\w*Error.*/.exec(output)?.[0] ?? 'no end in a minute'}`
  const costs: [Cost, Cost] | string = JSON.parse(output)
  if (typeof costs === 'string') return costs
  const [small, large] = costs
  const growthOf = (key: keyof Cost): string => `×${(large[key] / small[key]).toFixed(1)}`
  const time = `${large.milliseconds.toFixed(2)} ms ${growthOf('milliseconds')}`
  return `${time}, ${(large.bytes / 1000).toFixed(0)} KB ${growthOf('bytes')}`
}

const rows: string[][] = []
for (const [kinds, document] of Object.entries(SPECS)) {
  const folder = workFolder()
  writeFiles(folder, { 'spec.json': JSON.stringify(document) })
  for (const [output, build] of Object.entries(OUTPUTS)) {
    const file = await build(join(folder, 'spec.json'))
    const row = [kinds, output]
    for (const name of CASES) row.push(await measure(file, name))
    rows.push(row)
  }
}
report('Validating a tree: time and memory at ten times the size, and their growth', [
  ['kinds told apart by', 'output', ...CASES],
  ...rows,
])
