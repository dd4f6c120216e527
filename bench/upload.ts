// The peak memory of a 400 MB upload from a file, in Node. Each client sends it in a fresh process.
import { truncateSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { listen } from '../e2e/support/listen.ts'
import { mustRun } from '../e2e/support/run.ts'
import { megabytes, report } from './report.ts'
import { interleave, median, spreadOfRatios } from './rounds.ts'
import { workFolder } from './work-folder.ts'

const SIZE = 400e6
const folder = workFolder()
writeFileSync(join(folder, 'large.bin'), '')
truncateSync(join(folder, 'large.bin'), SIZE)

const server = await listen(
  createServer(async (request, response) => {
    let size = 0
    for await (const chunk of request) size += chunk.length
    response.end(`${size}`)
  }),
)

// Node's own `fetch` holds the whole body unless it is told that no redirect will need it.
const ours = (settings: string): string =>
  `sendCustom(url, { method: 'PUT', body, response: typed(), init: { redirect: 'error' }, ${settings} })`
const calls = {
  fetch: `fetch(url, { method: 'PUT', body, redirect: 'error' }).then((response) => response.json())`,
  'with bearer': ours(`auth: bearer('t')`),
  'with retry, bearer and a middleware': ours(
    `auth: bearer('t'), retry: exponential(), use: [(sent, next) => next(sent)]`,
  ),
}
const names = Object.keys(calls) as (keyof typeof calls)[]

const peaks = await interleave(names, 5, async (name) => {
  const source = `
    import { openAsBlob, readFileSync } from 'node:fs'
    import { bearer, exponential, sendCustom, typed } from 'request-group'
    const [url, body] = ['${server.origin}', await openAsBlob('large.bin')]
    if ((await ${calls[name]}) !== ${SIZE}) throw new Error('bytes are missing')
    // Not maxRSS, which starts at the size of the parent process.
    console.log(1024 * /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1])`
  return Number(await mustRun(process.execPath, ['--input-type=module', '-e', source], folder))
})
server.close()

report('Peak memory of a 400 MB upload in Node', [
  ['client', 'peak', 'to fetch'],
  ...names.map((name) => [name, megabytes(median(peaks[name])), spreadOfRatios(peaks[name], peaks.fetch)]),
])
