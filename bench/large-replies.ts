// The time and memory of a 10 MB and a 100 MB JSON reply in Chromium, over loopback HTTP.
import { readdirSync, readFileSync } from 'node:fs'
import { timeAll, withPage } from './browser.ts'
import type { Page } from './browser.ts'
import type { Name } from './page/contenders.ts'
import { megabytes, report } from './report.ts'
import { median, ratios, spreadOfRatios } from './rounds.ts'

function readProcess(id: string, file: string): string {
  try {
    return readFileSync(`/proc/${id}/${file}`, 'utf8')
  } catch {
    // It has ended since it was listed.
    return ''
  }
}

function descendsFrom(pid: number, id: string): boolean {
  const parent = /PPid:\s*(\d+)/.exec(readProcess(id, 'status'))?.[1]
  return !!parent && (Number(parent) === pid || descendsFrom(pid, parent))
}

/** The peak resident bytes of each of the browser's renderers, by process id. It needs Linux. */
function rendererPeaks({ pid }: Page): Map<string, number> {
  const renderers = readdirSync('/proc').filter(
    (id) => readProcess(id, 'cmdline').includes('--type=renderer') && descendsFrom(pid, id),
  )
  return new Map(
    renderers.map((id) => [id, 1024 * Number(/VmHWM:\s*(\d+)/.exec(readProcess(id, 'status'))?.[1] ?? 0)]),
  )
}

/** How far one call raises the peak, in a new browser. */
function peakGrowth(name: Name, task: '10mb' | '100mb'): Promise<number> {
  return withPage(async (page) => {
    await page.run('time', name, 'get', 10)
    const before = rendererPeaks(page)
    await page.run('time', name, task, 1)
    const after = rendererPeaks(page)
    if (before.size === 0) throw new Error('Found no renderer process.')
    return Math.max(...[...before].map(([id, peak]) => (after.get(id) ?? 0) - peak))
  })
}

const [small, large] = await withPage(
  async (page) => [await timeAll(page, '10mb', 1, 61), await timeAll(page, '100mb', 1, 21)] as const,
)

const rows = [['client', 'time, 10 MB', 'time, 100 MB', 'memory, 10 MB', 'memory, 100 MB']]
for (const name of Object.keys(small) as Name[]) {
  const times = [small, large].map((samples) =>
    name === 'fetch'
      ? `${Math.round(median(samples.fetch))} ms`
      : median(ratios(samples[name], samples.fetch)).toFixed(2),
  )
  rows.push([
    name,
    ...times,
    megabytes(await peakGrowth(name, '10mb')),
    megabytes(await peakGrowth(name, '100mb')),
  ])
}
report('A large reply: time as a ratio to hand-written fetch, and growth of peak memory', rows)

const [ownSmall, ownLarge] = [small['request-group'], large['request-group']]
report('request-group on a large reply (median and quartiles)', [
  ['10 MB to fetch', '100 MB to fetch', '100 MB to 10 MB'],
  [
    spreadOfRatios(ownSmall, small.fetch),
    spreadOfRatios(ownLarge, large.fetch),
    (median(ownLarge) / median(ownSmall)).toFixed(1),
  ],
])
