// Over the public specs: with and without --keys camel a class sends the same bytes, and a reply comes back whole.
import { compareKeysOf, LIBRARIES } from '../e2e/support/compare-keys-of.ts'
import type { KeysComparison, Tally } from '../e2e/support/compare-keys.ts'
import { fileOf, PUBLIC_SPECS } from './public-specs.ts'
import { report } from './report.ts'
import { workFolder } from './work-folder.ts'

const results: KeysComparison[][] = []
for (const name of PUBLIC_SPECS) {
  const [found] = await compareKeysOf([fileOf(name)], workFolder()).catch(({ message }) => {
    console.log(`${name}: does not run: ${/\w*Error.*/.exec(message)?.[0] ?? message.slice(0, 300)}`)
    return []
  })
  if (found) results.push(found)
  for (const [index, { requests, replies }] of (found ?? []).entries()) {
    for (const { faults } of [requests, replies])
      for (const fault of faults.slice(0, 3))
        console.log(`${name}, ${LIBRARIES[index]}, of ${faults.length}: ${fault}`)
  }
}

function rowOf(library: string, index: number): string[] {
  const sum = (count: (one: KeysComparison) => number): string =>
    results.reduce((all, found) => all + count(found[index]!), 0).toLocaleString('en')
  const cellsOf = (pick: (one: KeysComparison) => Tally): string[] => [
    `${sum((one) => pick(one).tried - pick(one).faults.length)} of ${sum((one) => pick(one).tried)}`,
    sum((one) => pick(one).renamed),
  ]
  return [
    library,
    `${results.length} of ${PUBLIC_SPECS.length}`,
    ...cellsOf((one) => one.requests),
    ...cellsOf((one) => one.replies),
    sum((one) => one.untried),
  ]
}

report('--keys camel on the public specs', [
  [
    'library',
    'specs that run',
    'requests with the same bytes',
    'with a renamed key',
    'replies that come back whole',
    'with a renamed key',
    'not tried',
  ],
  ...LIBRARIES.map(rowOf),
])
