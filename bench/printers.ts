// Imports each public spec with Zod and with Valibot, and holds the two outputs to each other.
import { resolve } from 'node:path'
import { build } from 'esbuild'
import type { Comparison } from '../e2e/support/compare-printers.ts'
import { compile, compilers, mustRun } from '../e2e/support/run.ts'
import { fileOf, PUBLIC_SPECS } from './public-specs.ts'
import { report } from './report.ts'
import { workFolder } from './work-folder.ts'

const BROKEN_COPIES = 10
const COMPARE = `import { fake } from 'request-group/mock/generate'
  import { comparePrinters } from ${JSON.stringify(resolve('e2e/support/compare-printers.ts'))}
  import * as valibot from './valibot/index.ts'
  import * as zod from './zod/index.ts'
  console.log(JSON.stringify(comparePrinters(zod, valibot, fake, ${BROKEN_COPIES})))`

async function compare(name: string): Promise<Comparison & { compiles: boolean }> {
  const folder = workFolder()
  const node = (...args: string[]) => mustRun(process.execPath, args, folder)
  const importAs = (library: string) =>
    node(resolve('dist/cli/main.js'), 'import', fileOf(name), '--out', library, '--schemas', library)
  // `real-specs` compiles the Zod output.
  await importAs('valibot')
  const { status, output } = await compile(compilers[1]!.tsc, folder, {})
  if (status !== 0) console.log(`${name}: ${output.slice(0, 300)}`)
  await importAs('zod')
  const stdin = { contents: COMPARE, resolveDir: folder }
  await build({
    stdin,
    bundle: true,
    packages: 'external',
    format: 'esm',
    outfile: resolve(folder, 'compare.js'),
  })
  const found: Comparison = JSON.parse((await node('compare.js')).split('\n')[0]!)
  for (const line of found.differences.slice(0, 3))
    console.log(`${name}: ${line.length > 600 ? `${line.slice(0, 300)} … ${line.slice(-300)}` : line}`)
  if (found.unfaked.length > 0)
    console.log(`${name}: no Valibot value for ${found.unfaked.slice(0, 5).join(', ')}`)
  return { ...found, compiles: status === 0 }
}

const waiting = [...PUBLIC_SPECS]
const results: Awaited<ReturnType<typeof compare>>[] = []
const work = async (): Promise<void> => {
  for (let name; (name = waiting.shift());) results.push(await compare(name))
}
await Promise.all([work(), work()])

const sum = (count: (one: (typeof results)[0]) => number): string =>
  results.reduce((all, one) => all + count(one), 0).toLocaleString('en')
report('Valibot output beside Zod output, on the public specs', [
  [
    'specs that compile',
    'values that both accept',
    'both refuse',
    'answers that differ',
    'schemas that only Zod can fake',
  ],
  [
    `${sum((one) => Number(one.compiles))} of ${results.length}`,
    sum((one) => one.accepted),
    sum((one) => one.refused),
    sum((one) => one.differences.length),
    sum((one) => one.unfaked.length),
  ],
])
