// Does reading ten times as many NDJSON rows hold more memory? Each size is read in a fresh process.
import { createServer } from 'node:http'
import { Readable } from 'node:stream'
import { listen } from '../e2e/support/listen.ts'
import { mustRun } from '../e2e/support/run.ts'
import { megabytes, report } from './report.ts'

function* batches(count: number): Iterable<string> {
  for (let first = 0; first < count; first += 1000) {
    const rows = Array.from({ length: 1000 }, (_, n) => ({ id: first + n, text: 'x'.repeat(80) }))
    yield rows.map((row) => `${JSON.stringify(row)}\n`).join('')
  }
}

const reader = (url: string, count: number): string => `
  import { ndjson, sendCustom } from 'request-group'
  import { z } from 'zod'
  let seen = 0, held = 0
  for await (const row of await sendCustom('${url}', { response: ndjson(z.object({ id: z.number(), text: z.string() })) })) {
    if (row.id !== seen++) throw new Error('a row is missing')
    if (seen % ${count / 20}) continue
    gc(); gc()
    const { heapUsed, arrayBuffers } = process.memoryUsage()
    held = Math.max(held, heapUsed + arrayBuffers)
  }
  if (seen !== ${count}) throw new Error('rows are missing')
  console.log(held)
`

const server = await listen(
  createServer(({ url }, response) => Readable.from(batches(Number(url!.slice(1)))).pipe(response)),
)
const held = async (count: number): Promise<number> =>
  Number(
    await mustRun(process.execPath, [
      '--expose-gc',
      '--input-type=module',
      '-e',
      reader(`${server.origin}/${count}`, count),
    ]),
  )
const [few, many] = [await held(100_000), await held(1_000_000)]
server.close()

report('Memory held while reading NDJSON', [
  ['100,000 rows', '1,000,000 rows', 'ratio (target: 1.2)'],
  [megabytes(few), megabytes(many), (many / few).toFixed(2)],
])
