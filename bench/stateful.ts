// The mock backend: how many public resources it serves, and how it scales.
import { resolve } from 'node:path'
import { requestGroup } from 'request-group'
import { mockFetch } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { mustRun } from '../e2e/support/run.ts'
import { loadOutput } from './load-output.ts'
import { fileOf, githubSpec, PUBLIC_SPECS } from './public-specs.ts'
import { report } from './report.ts'
import { interleave, spreadOfRatios } from './rounds.ts'
import { workFolder } from './work-folder.ts'

async function imported(spec: string): Promise<string> {
  const folder = workFolder()
  await mustRun(
    process.execPath,
    [resolve('dist/cli/main.js'), 'import', spec, '--out', 'api', '--schemas', 'zod'],
    folder,
  )
  return folder
}

const waiting = [...PUBLIC_SPECS]
const causes = new Map<string, { count: number; warned: number }>()
async function work(): Promise<void> {
  for (let name; (name = waiting.shift());) {
    const printed = await mustRun(
      process.execPath,
      ['--no-warnings', resolve('bench/stateful/try-resources.ts')],
      await imported(fileOf(name)),
    )
    for (const { path, cause, warnings } of JSON.parse(printed.split('\n')[0]!)) {
      const [kind] = cause.split('|')
      const { count = 0, warned = 0 } = causes.get(kind) ?? {}
      causes.set(kind, { count: count + 1, warned: warned + Math.min(warnings.length, 1) })
      if (!cause.startsWith('Right') || warnings.length > 0)
        console.log(
          `${name} ${path}: ${cause.slice(0, 250)}. ${warnings[0]?.split('\n')[0] ?? 'No warning.'}`,
        )
    }
  }
}
await Promise.all([work(), work()])
const total = [...causes.values()].reduce((sum, { count }) => sum + count, 0)
const share = (count: number): string => `${((100 * count) / total).toFixed(1)}%`
const rightOrWarned = [...causes].reduce(
  (sum, [cause, one]) => sum + (cause.startsWith('Right') ? one.count : one.warned),
  0,
)
report('Public resources with a create and a read', [
  ['outcome', 'resources', 'share', 'with a warning'],
  ...[...causes]
    .toSorted(([, a], [, b]) => b.count - a.count)
    .map(([cause, { count, warned }]) => [cause, `${count}`, share(count), `${warned}`]),
  ['Right, or warned of', `${rightOrWarned}`, share(rightOrWarned), ''],
])

const { api, IssuesGet, IssuesListForRepo } = await loadOutput(await imported(await githubSpec()))

async function timed(act: () => unknown): Promise<number> {
  const start = performance.now()
  await act()
  return performance.now() - start
}

const starts = await interleave(['with', 'without'], 21, (state) =>
  timed(() => mockFromSchemas(api, { stateful: state === 'with' })),
)

// A small group, so that the search among handlers does not hide the lookup.
const small: any = requestGroup({ baseUrl: 'http://127.0.0.1' }, [IssuesGet, IssuesListForRepo] as never[])
const handlers = mockFromSchemas(small, { stateful: true })
const fetch = mockFetch(handlers)
for (const length of [10, 10_000]) {
  const items: any[] = handlers.items(IssuesGet as never, { owner: 'o', repo: length })
  const [first] = items
  items.length = 0
  for (let number = 1; number <= length; number++) items.push({ ...first, number })
}
const reads = await interleave(['10', '10000'], 41, (repo) =>
  timed(async () => {
    for (let back = 0; back < 10; back++)
      await small.send(new IssuesGet({ params: { owner: 'o', repo, issue_number: Number(repo) - back } }), {
        fetch,
      })
  }),
)
report('The mock backend at scale (median and quartiles)', [
  [
    'a read among 10,000 items, to one among 10',
    `starting on ${api.requests.length} classes, to without state`,
  ],
  [spreadOfRatios(reads['10000'], reads['10']), spreadOfRatios(starts.with, starts.without)],
])
