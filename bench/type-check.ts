// The time that the compiler takes over an API of many endpoints, start-up included.
import { compile, compilers } from '../e2e/support/run.ts'
import { report } from './report.ts'
import { interleave, median, ratios, spreadOfRatios } from './rounds.ts'
import { openapiFetchApp, requestGroupApp } from './typed-apps.ts'
import { workFolder } from './work-folder.ts'

const apps = {
  few: requestGroupApp(100),
  many: requestGroupApp(1000),
  short: requestGroupApp(1000, 'short'),
  peer: openapiFetchApp(1000),
}

const rows = [
  [
    'TypeScript',
    'request-group, 100',
    'request-group, 1,000',
    'openapi-fetch, 1,000',
    'to openapi-fetch',
    '1,000 to 100',
  ],
]
const shortRows = [['TypeScript', 'short form, 1,000', 'to the long form']]
for (const { version, tsc } of compilers) {
  const folder = workFolder()
  const { few, many, short, peer } = await interleave(['few', 'many', 'short', 'peer'], 7, async (name) => {
    const start = performance.now()
    const { status, output } = await compile(tsc, folder, { 'app.ts': apps[name] })
    if (status !== 0) throw new Error(`The app does not compile:\n${output.slice(0, 3000)}`)
    return (performance.now() - start) / 1000
  })
  rows.push([
    version,
    ...[few, many, peer].map((samples) => `${median(samples).toFixed(2)} s`),
    spreadOfRatios(many, peer),
    median(ratios(many, few)).toFixed(1),
  ])
  shortRows.push([version, `${median(short).toFixed(2)} s`, spreadOfRatios(short, many)])
}
report('Type check', rows)
report('Type check of the short form', shortRows)
