// The time of a small call in Chromium, against a stubbed fetch and over loopback HTTP.
import { deepStrictEqual } from 'node:assert'
import { writeFileSync } from 'node:fs'
import { timeAll, withPage } from './browser.ts'
import type { Page } from './browser.ts'
import { drawChart } from './chart.ts'
import type { Panel } from './chart.ts'
import type { Name } from './page/contenders.ts'
import { report } from './report.ts'
import { median, ratios, spreadOfRatios } from './rounds.ts'

type Samples = Record<Name, number[]>

const CHART = 'docs/performance.svg'

/** The server echoes each call, which shows that all clients send the same and read the reply. */
async function checkSameWork(page: Page): Promise<void> {
  for (const task of ['get', 'post'] as const) {
    const expected = await page.run('callOnce', 'fetch', task)
    for (const name of await page.run('names')) {
      deepStrictEqual(await page.run('callOnce', name, task), expected, `${name} differs in the ${task}`)
    }
  }
}

const results: Record<string, Samples> = {}
await withPage(async (page) => {
  await page.run('stubFetch')
  results['GET, stubbed'] = await timeAll(page, 'get', 1000, 61)
  results['POST, stubbed'] = await timeAll(page, 'post', 1000, 61)
})
await withPage(async (page) => {
  await checkSameWork(page)
  results['GET, loopback'] = await timeAll(page, 'get', 20, 161)
  results['POST, loopback'] = await timeAll(page, 'post', 20, 161)
})

const columns = Object.entries(results)
const names = Object.keys(columns[0]![1]) as Name[]
const microseconds = (samples: number[]): string =>
  `${Math.round(median(samples) * 1000).toLocaleString('en')} µs`
const toFetch = (samples: Samples, name: Name): number => median(ratios(samples[name], samples.fetch))

report('Time a call, as a ratio to hand-written fetch', [
  ['client', ...Object.keys(results)],
  ...names.map((name) => [
    name,
    ...columns.map(([, samples]) =>
      name === 'fetch' ? microseconds(samples.fetch) : toFetch(samples, name).toFixed(2),
    ),
  ]),
])

const pairs: [Name, Name][] = [
  ['request-group', 'openapi-fetch'],
  ['with retry, bearer', 'openapi-fetch with a middleware'],
  ['with a middleware', 'openapi-fetch with a middleware'],
  ['with retry, bearer', 'fetch'],
  ['request-group', 'ky'],
]
report('request-group, as a ratio to others (median and quartiles)', [
  ['request-group', 'to', ...Object.keys(results)],
  ...pairs.map(([own, other]) => [
    own === 'request-group' ? 'default settings' : own,
    other,
    ...columns.map(([, samples]) => spreadOfRatios(samples[own], samples[other])),
  ]),
])

// The other rows are not a client on its default settings.
const charted = names.filter((name) => !/guarded|with /.test(name))
const panels: Panel[] = columns.map(([title, samples]) => ({
  title,
  bars: charted.map((label) => ({ label, value: toFetch(samples, label), own: label === 'request-group' })),
}))
writeFileSync(
  CHART,
  drawChart('Time a call in Chromium, as a ratio to hand-written fetch. Shorter is better.', panels),
)
console.log(`\nDrew ${CHART}.`)
