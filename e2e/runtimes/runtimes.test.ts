import { readFileSync, symlinkSync } from 'node:fs'
import { createServer } from 'node:http'
import { dirname, join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { expect, inject, onTestFinished, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { nodeOf, OLD_NODES } from '../../scripts/nodes.js'
import { installOnDemand } from '../../scripts/on-demand.js'
import { appFolder } from '../package/app.ts'
import { specOf } from '../package/importer.ts'
import { entry } from '../support/har.ts'
import { listen } from '../support/listen.ts'
import { mustRun, writeFiles } from '../support/run.ts'
import { startProgram } from '../support/start-program.ts'

Object.assign(process.env, { DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1' })

// Each is the platform's own package, so that no install script has to run.
const { platform, arch } = process
const binary = async (name, version, path) => join(await installOnDemand(name, version), path)
const bun = () => binary(`@oven/bun-${platform}-${arch === 'arm64' ? 'aarch64' : arch}`, '1.5.0', 'bin/bun')
const deno = () => binary(`@deno/${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}`, '2.9.6', 'deno')
const workerd = () =>
  binary(`@cloudflare/workerd-${platform}-${arch === 'x64' ? '64' : arch}`, '1.20261208.1', 'bin/workerd')

async function startApi() {
  const seen = { flaky: 0, refreshes: 0, closedStalls: 0 }
  const server = await listen(
    createServer(async (request, response) => {
      const json = (value, status = 200) =>
        response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value))
      const { url, headers } = request
      const body = await buffer(request)
      if (url === '/refresh') return json((seen.refreshes++, 'fresh'))
      if (headers.authorization !== 'Bearer fresh') return json('expired', 401)
      if (url === '/flaky') return seen.flaky++ === 0 ? json('busy', 503) : json({ name: 'Zoë' })
      if (url === '/missing') return json({ title: 'Gone' }, 404)
      if (url === '/stalled') return response.on('close', () => seen.closedStalls++)
      if (url === '/download')
        return response.writeHead(200, { 'content-disposition': 'attachment; filename=a.txt' }).end('abc')
      if (url === '/events')
        return response.writeHead(200, { 'content-type': 'text/event-stream' }).end('data: 1\n\ndata: 2\n')
      const form = await new Response(body, { headers }).formData().catch(() => undefined)
      return json(form ? [form.get('note'), await form.get('file').text?.()] : `${body}`)
    }),
  )
  onTestFinished(server.close)
  const folder = appFolder()
  writeFiles(folder, { 'scenario.js': readFileSync('e2e/runtimes/scenario.js'), 'upload.txt': 'from disk' })
  return { origin: server.origin, seen, folder }
}

async function expectScenario(outcome, seen) {
  expect(outcome).toEqual({
    json: { name: 'Zoë' },
    token: 'fresh',
    error: { kind: 'api', status: 404, body: { title: 'Gone' } },
    uploads: ['one', 'two\nlines', 'one'].map((note) => [note, 'from disk']),
    download: ['a.txt', 3],
    events: [1, 2],
    timeout: 'timeout',
    abort: 'abort',
  })
  await expect.poll(() => seen).toEqual({ flaky: 2, refreshes: 1, closedStalls: 2 })
}

const onDisk = `await (await import('node:fs')).openAsBlob('upload.txt')`

test.each([
  ['Bun', bun, [], `Bun.file('upload.txt')`],
  [
    'Deno',
    deno,
    ['run', '--allow-net=127.0.0.1', '--allow-read'],
    `new File([Deno.readFileSync('upload.txt')], 'a')`,
  ],
  ['Node', () => process.execPath, [], onDisk],
  ['Node 20', () => nodeOf(OLD_NODES[0]), [], onDisk],
])('the scenario runs on %s', async (_, program, flags, upload) => {
  const { origin, seen, folder } = await startApi()
  writeFiles(folder, {
    'main.js': `import { scenario } from './scenario.js'
      console.log(JSON.stringify(await scenario('${origin}', ${upload})))`,
  })
  await expectScenario(JSON.parse(await mustRun(await program(), [...flags, 'main.js'], folder)), seen)
})

/** The worker can reach loopback, and nothing else. */
async function startWorker(source, folder) {
  writeFiles(folder, {
    'worker.js': bundle(source, folder),
    'config.capnp': `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [
          (name = "main", worker = (modules = [(name = "worker.js", esModule = embed "worker.js")], compatibilityDate = "2026-06-01")),
          (name = "internet", network = (allow = ["local"])),
        ],
        sockets = [(name = "http", http = (), service = "main")],
      );`,
  })
  const args = (port) => ['serve', join(folder, 'config.capnp'), `--socket-addr=http=127.0.0.1:${port}`]
  const worker = await startProgram(await workerd(), args)
  onTestFinished(worker.close)
  return async (path) => (await fetch(worker.origin + path)).json()
}

test('the scenario runs on workerd', async () => {
  const { origin, seen, folder } = await startApi()
  const ask = await startWorker(
    `import { scenario } from './scenario.js'
    export default { fetch: async ({ url }) => Response.json(url.endsWith('/run') && await scenario('${origin}', new File(['from disk'], 'a'))) }`,
    folder,
  )
  await expectScenario(await ask('/run'), seen)
})

test('on workerd, a refresh whose request has ended does not hold up later calls', async () => {
  const { origin, folder } = await startApi()
  const ask = await startWorker(
    `import { bearer, sendCustom, typed } from 'request-group'
    let began
    const auth = bearer('stale', { refresh: () => (began ? (began(), (began = undefined), scheduler.wait(60_000)) : 'fresh') })
    const call = () => sendCustom('${origin}/flaky', { auth, response: typed(), timeout: 3000 }).catch((error) => error.status ?? error.message)
    export default {
      async fetch({ url }) {
        if (url.endsWith('/leave')) await new Promise((resolve) => ((began = resolve), call()))
        return Response.json(url.endsWith('/later') && (await call()))
      },
    }`,
    folder,
  )
  await ask('/leave')
  expect([await ask('/later'), await ask('/later')]).toEqual([503, { name: 'Zoë' }])
})

test('the scenario runs under Vitest 3 with jsdom', async () => {
  const { origin, seen, folder } = await startApi()
  const vitest = await installOnDemand('vitest', '3.2.4', 'jsdom@26.1.0')
  writeFiles(folder, {
    'node_modules/.keep': '',
    'main.test.js': `import { writeFileSync } from 'node:fs'
      import { test } from 'vitest'
      import { scenario } from './scenario.js'
      test('runs', async () => writeFileSync('outcome.json', JSON.stringify(await scenario('${origin}', new File(['from disk'], 'a')))))`,
  })
  for (const name of ['vitest', 'jsdom'])
    symlinkSync(join(dirname(vitest), name), join(folder, 'node_modules', name))
  await mustRun(process.execPath, [join(vitest, 'vitest.mjs'), 'run', '--environment=jsdom'], folder)
  await expectScenario(JSON.parse(readFileSync(join(folder, 'outcome.json'), 'utf8')), seen)
})

test('the commands run on Bun', async () => {
  const folder = appFolder()
  const reply = { description: '', content: { 'application/json': { schema: { type: 'number' } } } }
  writeFiles(folder, {
    'spec.json': JSON.stringify(
      specOf(
        { '/n': { get: { responses: { 200: reply } } } },
        {},
        { servers: [{ url: 'https://api.test/v1' }] },
      ),
    ),
    'config.ts': 'export default {} as object',
    'in.har': JSON.stringify({ log: { entries: [entry('GET /n', { json: 1 })] } }),
  })
  const main = join(inject('packed').app, 'node_modules/request-group/dist/cli/main.js')
  const command = async (line) => mustRun(await bun(), [main, ...line.split(' ')], folder)
  await command('import spec.json --out api --schemas zod --config config.ts')
  expect(await command('trim api/index.ts --har in.har --out out.har')).toContain('Wrote')
  expect(await command('check api/index.ts --har out.har')).toContain('Checked 1 recorded call')
  expect(await command('export api/index.ts --out out.json')).toContain('Wrote 1 operation')
})
