// Imports GitHub's API description, and compiles the result.
import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { compile, compilers, mustRun } from '../e2e/support/run.ts'
import { githubSpec } from './public-specs.ts'
import { megabytes, report, seconds } from './report.ts'
import { workFolder } from './work-folder.ts'

const spec = await githubSpec()

const printPeak =
  'data:text/javascript,process.on("exit", () => console.log("peak", process.resourceUsage().maxRSS))'
const rows = [
  [
    'mode',
    'classes',
    'warnings',
    'import',
    'peak memory',
    ...compilers.map(({ version }) => `TypeScript ${version}`),
  ],
]

for (const mode of ['typed', 'zod', 'valibot']) {
  const folder = workFolder()
  let output = ''
  const args = [
    '--import',
    printPeak,
    resolve('dist/cli/main.js'),
    'import',
    spec,
    '--out',
    folder,
    '--schemas',
    mode,
  ]
  const importing = await seconds(async () => (output = await mustRun(process.execPath, args)))
  const row = [
    mode,
    /Wrote (\d+)/.exec(output)![1]!,
    `${output.split('warning:').length - 1}`,
    importing,
    megabytes(1024 * Number(/peak (\d+)/.exec(output)![1])),
  ]
  for (const { tsc } of compilers) {
    row.push(
      await seconds(async () => {
        const { status, output: errors } = await compile(tsc, folder, {})
        if (status !== 0) throw new Error(`The output does not compile:\n${errors.slice(0, 3000)}`)
      }),
    )
  }
  rows.push(row)
}
report(`Importing GitHub's description (${megabytes(statSync(spec).size)}; targets: 10 s and 1 GB)`, rows)
