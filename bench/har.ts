// The whole `check` command on recordings of growing size, against 1,000 classes.
import { statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { entry } from '../e2e/support/har.ts'
import { mustRun, writeFiles } from '../e2e/support/run.ts'
import { megabytes, report } from './report.ts'
import { interleave, median, spreadOfRatios } from './rounds.ts'
import { workFolder } from './work-folder.ts'

const CLASSES = 1000
const SIZES = { '1,000': 1000, '10,000': 10_000, '100,000': 100_000 }
const folder = workFolder()

const classes = Array.from(
  { length: CLASSES },
  (_, n) => `class C${n} extends ApiRequest<typeof C${n}> {
    static readonly method = '${n % 2 ? 'POST' : 'GET'}'
    static readonly path = '/things${n}/{id}'
    static readonly ${n % 2 ? 'body' : 'query'} = z.object({ page: z.number() })
    static readonly response = z.object({ id: z.number(), tags: z.array(z.string()), note${n}: z.string() })
  }`,
)
writeFiles(folder, {
  'api.ts': `import { ApiRequest, requestGroup } from 'request-group'
    import { z } from 'zod'
    ${classes.join('\n')}
    export const api = requestGroup({ baseUrl: 'https://api.test/v1' }, [${classes.map((_, n) => `C${n}`).join()}])`,
})

function entryAt(index: number): object {
  const n = index % CLASSES
  const parts = {
    headers: { authorization: `Bearer token-${index}` },
    json: { id: index, tags: ['a', 'b'], [`note${n}`]: 'x'.repeat(1800) },
  }
  return n % 2
    ? entry(`POST /things${n}/${index}`, { ...parts, body: { page: 1 } })
    : entry(`GET /things${n}/${index}?page=1`, parts)
}
for (const length of Object.values(SIZES))
  writeFiles(folder, {
    [`${length}.har`]: JSON.stringify({
      log: { entries: Array.from({ length }, (_, index) => entryAt(index)) },
    }),
  })

const names = Object.keys(SIZES) as (keyof typeof SIZES)[]
const times = await interleave(names, 3, async (name) => {
  const start = performance.now()
  const output = await mustRun(
    process.execPath,
    [resolve('dist/cli/main.js'), 'check', 'api.ts', '--har', `${SIZES[name]}.har`],
    folder,
  )
  if (!output.includes(`Checked ${SIZES[name]} recorded calls`)) throw new Error(output)
  return performance.now() - start
})

report('Checking a recording against 1,000 classes', [
  ['entries', 'file', 'time', 'to a tenth of the entries'],
  ...names.map((name, index) => [
    name,
    megabytes(statSync(join(folder, `${SIZES[name]}.har`)).size),
    `${(median(times[name]) / 1000).toFixed(1)} s`,
    index > 0 ? spreadOfRatios(times[name], times[names[index - 1]!]) : '',
  ]),
])
