// Do calls that share one AbortSignal leave anything behind? In Chromium, against a stubbed fetch.
import { withPage } from './browser.ts'
import type { Setup } from './page/shared-signal.ts'
import { report } from './report.ts'

const kilobytes = (bytes: number): string => `${Math.round(bytes / 1000)} KB`

const runs: [Setup, number][] = [
  ['default settings', 100_000],
  ['retry and bearer', 100_000],
  ['control: a middleware that leaves a listener', 10_000],
]

const rows = [['client', 'calls', 'heap before', 'heap after', 'bytes a call']]
for (const [setup, calls] of runs) {
  await withPage(async (page) => {
    await page.run('stubFetch')
    // The first batches also fill the heap with compiled code.
    let before = 0
    for (let batch = 0; batch < 4; batch++) before = await page.run('heapAfterCalls', setup, calls / 10)
    const after = await page.run('heapAfterCalls', setup, calls)
    const growth = ((after - before) / calls).toFixed(1)
    rows.push([setup, calls.toLocaleString('en'), kilobytes(before), kilobytes(after), growth])
  })
}
report('Heap after calls that share one signal', rows)
