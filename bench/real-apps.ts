// The sweep's verdicts on apps that others wrote, against labels that a model gave from screenshots of each case.
// APPS=node-red,verdaccio runs only those. Each app's verdicts and report are saved in test-results/real-apps.
import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { run } from '../e2e/support/run.ts'
import { chosenApps, RESULTS } from './real-apps/app.ts'
import type { Swept } from './real-apps/app.ts'
import { report } from './report.ts'

interface Label {
  label: 'broken' | 'sound'
  why: string
}

interface LabelledCase extends Partial<Label> {
  app: string
  name: string
  verdict: Swept['outcomes'][number]['verdict']
  kinds: string[]
}

const HOUR = 3_600_000
const resultsOf = (app: string): string => join(RESULTS, `${app}.json`)
const readJson = (file: string): any => JSON.parse(readFileSync(file, 'utf8'))
const nameOf = ({ endpoint, fault }: { endpoint: string; fault: string | number }): string =>
  `${endpoint} ${fault}`

function compareWithLabels(app: string): {
  app: string
  swept: Swept
  cases: LabelledCase[]
  gaps: string[]
} {
  const swept: Swept = readJson(resultsOf(app))
  const labelFile = `bench/real-apps/labels/${app}.json`
  const labels: Record<string, Label> = existsSync(labelFile) ? readJson(labelFile) : {}
  const cases = swept.outcomes.map((outcome) => {
    const name = nameOf(outcome)
    const kinds = swept.findings.filter((finding) => nameOf(finding) === name).map(({ kind }) => kind)
    return { app, name, verdict: outcome.verdict, kinds, ...labels[name] }
  })
  const whyNotTried = (name: string): string =>
    swept.notTried.find((one) => nameOf(one) === name)?.reason ?? 'the sweep did not name it'
  const gaps = [
    ...cases.filter(({ label }) => !label).map(({ name }) => `NO LABEL: ${app}, ${name}`),
    ...Object.keys(labels)
      .filter((name) => !cases.some((one) => one.name === name))
      .map((name) => `NO CASE: ${app}, ${name}: ${whyNotTried(name)}`),
  ]
  return { app, swept, cases, gaps }
}

function share(cases: LabelledCase[], ...verdicts: LabelledCase['verdict'][]): string {
  if (cases.length === 0) return '0 of 0'
  const count = cases.filter(({ verdict }) => verdicts.includes(verdict)).length
  return `${count} of ${cases.length} (${Math.round((100 * count) / cases.length)}%)`
}

function rowOf(title: string, apps: { swept: Swept; cases: LabelledCase[] }[]): string[] {
  const cases = apps.flatMap((app) => app.cases)
  const broken = cases.filter(({ label }) => label === 'broken')
  const sound = cases.filter(({ label }) => label === 'sound')
  const perCase = (secondsOf: (swept: Swept) => number): string =>
    `${(apps.reduce((sum, { swept }) => sum + secondsOf(swept), 0) / cases.length).toFixed(1)} s`
  return [
    title,
    `${cases.length}`,
    share(broken, 'finding'),
    share(broken, 'told', 'unharmed'),
    share(sound, 'finding'),
    share(cases, 'unclear'),
    perCase(({ sweepSeconds }) => sweepSeconds),
    perCase(({ flowSeconds, outcomes }) => flowSeconds * outcomes.length),
  ]
}

const disagrees = ({ label, verdict }: LabelledCase): boolean =>
  label === 'broken'
    ? verdict !== 'finding'
    : label === 'sound' && (verdict === 'finding' || verdict === 'unclear')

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

const compared = apps.filter((app) => existsSync(resultsOf(app))).map(compareWithLabels)
if (compared.length > 0)
  report('The sweep on real apps', [
    [
      'app',
      'cases',
      'broken, with a finding',
      'broken, but passed',
      'sound, with a finding',
      'unclear',
      'a case',
      'the flow alone',
    ],
    ...compared.map((one) => rowOf(one.app, [one])),
    rowOf('all', compared),
  ])

const disagreements = compared.flatMap(({ cases }) => cases).filter(disagrees)
if (disagreements.length > 0)
  report('Where the verdict and the label differ', [
    ['app', 'case', 'verdict', 'label', 'why'],
    ...disagreements.map(({ app, name, verdict, kinds, label, why }) => [
      app,
      name,
      kinds.join(', ') || verdict,
      label!,
      why!,
    ]),
  ])

const gaps = [
  ...apps.filter((app) => !existsSync(resultsOf(app))).map((app) => `NOT SWEPT: ${app}`),
  ...compared.flatMap((one) => one.gaps),
]
if (gaps.length > 0) console.error(`\nThe figures are incomplete.\n${gaps.join('\n')}`)
if (gaps.length > 0 || status !== 0) process.exitCode = 1
