// Do calls that share one AbortSignal leave anything behind? In Chromium, against a stubbed fetch.
import { withPage } from './browser.ts'
import type { Setup } from './page/shared-signal.ts'
import { report } from './report.ts'

const kilobytes = (bytes: number): string => `${Math.round(bytes / 1000)} KB`

// Each listener of the control makes the next slower to add, so it gets fewer calls.
const runs: [Setup, number][] = [
  ['default settings', 100_000],
  ['retry and bearer', 100_000],
  ['control: a middleware that leaves a listener', 10_000],
]

const rows = [['client', 'calls a batch', 'after one batch', 'after two', 'bytes a call']]
for (const [setup, calls] of runs) {
  await withPage(async (page) => {
    await page.run('stubFetch')
    // The first batch also fills the heap with compiled code.
    const before = await page.run('heapAfterCalls', setup, calls)
    const after = await page.run('heapAfterCalls', setup, calls)
    const growth = ((after - before) / calls).toFixed(1)
    rows.push([setup, calls.toLocaleString('en'), kilobytes(before), kilobytes(after), growth])
  })
}
report('Heap after calls that share one signal', rows)
