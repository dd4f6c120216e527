// Prints the sweep's verdicts against the labels.
import { existsSync, readFileSync } from 'node:fs'
import { report } from '../report.ts'
import type { Swept, SweptApp } from './app.ts'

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

interface Compared extends SweptApp {
  cases: LabelledCase[]
  gaps: string[]
}

/** The judge was tuned on these. Only the other apps show how it does on pages that it has not met. */
const TUNED_ON = new Set(['consul', 'jupyter', 'mailpit', 'node-red', 'syncthing', 'verdaccio'])

const nameOf = ({ endpoint, fault }: { endpoint: string; fault: string | number }): string =>
  `${endpoint} ${fault}`

function compareWithLabels({ app, swept }: SweptApp): Compared {
  const labelFile = `bench/real-apps/labels/${app}.json`
  const labels: Record<string, Label> = existsSync(labelFile)
    ? JSON.parse(readFileSync(labelFile, 'utf8'))
    : {}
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

function rowOf(title: string, apps: Compared[]): string[] {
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

function listMisses(group: string, apps: Compared[]): void {
  const misses = apps.flatMap(({ cases }) => cases).filter(disagrees)
  if (misses.length === 0) return
  report(`Where the verdict and the label differ: ${group}`, [
    ['app', 'case', 'verdict', 'label', 'why'],
    ...misses.map(({ app, name, verdict, kinds, label, why }) => [
      app,
      name,
      kinds.join(', ') || verdict,
      label!,
      why!,
    ]),
  ])
}

/** Gives the cases that have no label, and the labels that have no case. */
export function score(sweptApps: SweptApp[]): string[] {
  const compared = sweptApps.map(compareWithLabels)
  const groups = Object.entries({
    'the apps tuned on': compared.filter(({ app }) => TUNED_ON.has(app)),
    'the new apps': compared.filter(({ app }) => !TUNED_ON.has(app)),
  }).filter(([, apps]) => apps.length > 0)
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
    ...groups.flatMap(([group, apps]) => [...apps.map((one) => rowOf(one.app, [one])), rowOf(group, apps)]),
    ...(groups.length > 1 ? [rowOf('all', compared)] : []),
  ])
  for (const [group, apps] of groups) listMisses(group, apps)
  return compared.flatMap(({ gaps }) => gaps)
}
