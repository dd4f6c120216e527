// The sweep's verdicts on apps that others wrote, against labels that a model gave from screenshots of each case.
// APPS=node-red,verdaccio runs only those. Each app's verdicts and report are saved in test-results/real-apps.
// PARALLEL=4 runs four cases of an app at a time. STRICT=1 lists what a strict sweep finds, and scores nothing.
import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { run } from '../e2e/support/run.ts'
import { chosenApps, chosenOptions, RESULTS } from './real-apps/app.ts'
import { score } from './real-apps/score.ts'
import { listStrictFindings } from './real-apps/strict.ts'

const HOUR = 3_600_000
const resultsOf = (app: string): string => join(RESULTS, `${app}.json`)

const { strict } = chosenOptions()
const apps = chosenApps()
// An app whose sweep fails must not be counted with the verdicts of an earlier run.
for (const app of apps) rmSync(resultsOf(app), { force: true })
const { status, output } = await run(
  'playwright',
  ['test', '--config', 'bench/real-apps/playwright.config.ts'],
  '.',
  HOUR,
)
if (status !== 0) console.error(output)

const sweptApps = apps
  .filter((app) => existsSync(resultsOf(app)))
  .map((app) => ({ app, swept: JSON.parse(readFileSync(resultsOf(app), 'utf8')) }))
const gaps = apps.filter((app) => !existsSync(resultsOf(app))).map((app) => `NOT SWEPT: ${app}`)
if (sweptApps.length > 0) {
  if (strict) listStrictFindings(sweptApps)
  else gaps.push(...score(sweptApps))
}
if (gaps.length > 0) console.error(`\nThe figures are incomplete.\n${gaps.join('\n')}`)
if (gaps.length > 0 || status !== 0) process.exitCode = 1
