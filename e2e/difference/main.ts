// Runs the same programs on the releases and on today's source. See README.md.
import { ALLOWED } from './allowed.ts'
import { differencesOf, names } from './compare.ts'
import type { Difference } from './compare.ts'
import { behaviour } from './programs/suite.ts'
import { RELEASES } from './releases.ts'
import { reportOf } from './report.ts'
import { familyOf } from './suite.ts'
import type { Program, Result, Suite } from './suite.ts'
import { sweep } from './sweep/suite.ts'
import { types } from './types/suite.ts'
import { TODAY, versionOf } from './versions.ts'

const { FROM, TO, ONLY } = process.env
const isAnyPair = !!(FROM || TO)
const versions = (isAnyPair ? [FROM || RELEASES.at(-1)!, TO || TODAY] : [...RELEASES, TODAY]).map(versionOf)
const command = `${FROM ? `FROM=${FROM} ` : ''}${TO ? `TO=${TO} ` : ''}npm run test:released`

const isChosen = (program: Program): boolean =>
  !ONLY || ONLY.split(',').some((one) => one === program.id || one === familyOf(program))

let compared = 0

/** Gives the differences of each program. */
async function runSuite(suite: Suite<Program>): Promise<Difference[][]> {
  const programs = suite.programs.filter(isChosen)
  if (programs.length === 0) return []
  const all = await Promise.all(versions.map((version) => suite.run(version, programs)))
  return programs.flatMap((program) => {
    const results = versions.flatMap(({ name }, index): [string, Result][] => {
      const result = all[index]![program.id]
      return result ? [[name, result]] : []
    })
    const tested = all.at(-1)![program.id]
    if (!tested || results.length < 2) return []
    compared++
    const differences = suite.isAlwaysFine?.(tested) ? [] : differencesOf(program, results)
    if (ONLY === program.id && differences.length === 0)
      console.log(program.source, '\n', JSON.stringify(tested, null, 2))
    return [differences]
  })
}

const found = (await Promise.all([behaviour(), types(versions.slice(0, -1)), sweep()].map(runSuite))).flat()
if (compared === 0)
  throw new Error(
    'No program ran on two versions. ONLY takes a family or an id, such as `backend` or `backend:17`.',
  )

const list = isAnyPair ? [] : ALLOWED
const failures = found
  .map((differences) => differences.filter((difference) => !list.some((entry) => names(entry, difference))))
  .filter((differences) => differences.length > 0)
const everyDifference = found.flat()
// A part of the programs cannot show that an entry is idle.
const idle = ONLY
  ? []
  : list.filter((entry) => !everyDifference.some((difference) => names(entry, difference)))

if (failures.length > 0) console.log(`${reportOf(failures, command, !!ONLY?.includes(':'))}\n`)
for (const { reason } of idle)
  console.log(`✗ This entry of allowed.ts matches nothing, so remove it: ${reason}`)
const differing = found.filter((differences) => differences.length > 0).length
console.log(
  `${compared} programs on ${versions.map(({ name }) => name).join(', ')}: ` +
    `${compared - differing} agree, ${differing - failures.length} differ as the list allows, and ${failures.length} fail.`,
)
process.exitCode = failures.length + idle.length > 0 ? 1 : 0
