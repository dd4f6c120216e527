// Imports public specs, compiles and loads the output, and has other people's parsers check what it sends.
import { resolve } from 'node:path'
import { compile, compilers, run } from '../e2e/support/run.ts'
import { fileOf, NAMED, PUBLIC_SPECS } from './public-specs.ts'
import type { Verdicts } from './real-specs/send-all.ts'
import { report } from './report.ts'
import { workFolder } from './work-folder.ts'

async function trySpec(name: string): Promise<Verdicts & { name: string; broken?: string }> {
  const folder = workFolder()
  const steps = {
    import: () =>
      run(
        process.execPath,
        [resolve('dist/cli/main.js'), 'import', fileOf(name), '--out', 'api', '--schemas', 'zod'],
        folder,
      ),
    compile: () => compile(compilers[1]!.tsc, folder, {}),
    load: () =>
      run(process.execPath, ['--no-warnings', resolve('bench/real-specs/send-all.ts'), fileOf(name)], folder),
  }
  let printed = ''
  for (const [step, act] of Object.entries(steps)) {
    const { status, output } = await act()
    if (status !== 0)
      return {
        name,
        broken: `${step}: ${output.slice(0, 300)}`,
        right: 0,
        wrong: [],
        noInput: [],
        firstMock: 0,
      }
    printed = output
  }
  return { name, ...JSON.parse(printed.split('\n')[0]!) }
}

const waiting = [...PUBLIC_SPECS]
const results: Awaited<ReturnType<typeof trySpec>>[] = []
const work = async (): Promise<void> => {
  for (let name; (name = waiting.shift());) results.push(await trySpec(name))
}
await Promise.all([work(), work()])

function rowOf(label: string, some: typeof results): string[] {
  const sum = (count: (one: (typeof results)[0]) => number): number =>
    some.reduce((all, one) => all + count(one), 0)
  const [right, wrong] = [sum((one) => one.right), sum((one) => one.wrong.length)]
  return [
    label,
    `${sum(({ broken }) => Number(!broken))} of ${some.length}`,
    `${right + wrong}`,
    `${((100 * right) / (right + wrong)).toFixed(1)}%`,
    `${sum((one) => one.noInput.length)}`,
    `${(Math.max(...some.map(({ firstMock }) => firstMock)) / 1000).toFixed(1)} s`,
  ]
}

for (const { name, broken, wrong, noInput } of results) {
  for (const line of [broken ?? [], wrong, noInput].flat()) console.log(`${name}: ${line.slice(0, 300)}`)
}
report('Public specs', [
  ['spec', 'compile and load', 'operations sent', 'right', 'no input found', 'first mocked reply'],
  ...NAMED.map((name) =>
    rowOf(
      name,
      results.filter((one) => one.name === name),
    ),
  ),
  rowOf(
    '100 more',
    results.filter(({ name }) => !NAMED.includes(name)),
  ),
])
