// A call looks to the browser, and so to Playwright, as hand-written fetch does.
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { gzipSync } from 'node:zlib'
import { chromium } from 'playwright'
import { expect, onTestFinished, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { chromiumOptions } from '../../scripts/programs.ts'
import { listen } from '../support/listen.ts'
import { writeFiles } from '../support/run.ts'
import { serveFiles } from '../support/serve-files.ts'
import { appFolder, runModule } from './app.ts'

const classes = (
  origin,
) => `import { ApiRequest, bearer, fixed, multipart, requestGroup, typed } from 'request-group'
  class Read extends ApiRequest { static method = 'GET'; static path = '/read/{n}'; static response = typed() }
  class Ping extends ApiRequest { static method = 'PUT'; static path = '/ping/{n}' }
  class Note extends ApiRequest { static method = 'POST'; static path = '/note'; static body = multipart(typed()); static response = typed() }
  const auth = bearer('old', { refresh: () => 'new' })
  export const api = requestGroup({ baseUrl: '${origin}', retry: fixed({ delay: 1 }), auth }, [Read, Ping, Note])
  export async function work(client = api) {
    const results = []
    for (let n = 0; n < 100; n++)
      results.push(await client.send(new Read({ params: { n } })), (await client.send(new Ping({ params: { n } }))) ?? null)
    for (const body of [{ note: 'a' }, { note: 'b\\nc' }]) results.push(await client.send(new Note({ body })))
    return results
  }`

function startApi(page) {
  let isBusy = true
  return listen(
    createServer(async (request, response) => {
      const { url, method, headers } = request
      if (url === '/') return response.end()
      if (url === '/app.js') return response.setHeader('content-type', 'text/javascript').end(page())
      response.setHeaders(
        new Headers({
          'access-control-allow-origin': '*',
          'access-control-allow-headers': 'authorization',
          'access-control-allow-methods': '*',
          'cache-control': 'no-store',
          'content-type': 'application/json',
        }),
      )
      if (method === 'OPTIONS') return response.end()
      if (headers.authorization !== 'Bearer new') return response.writeHead(401).end('"expired"')
      if (isBusy) return ((isBusy = false), response.writeHead(503).end('"busy"'))
      const body = JSON.stringify([url, /\r\n\r\n(.*?)\r\n/s.exec(await text(request))?.[1] ?? null])
      // With a length, in chunks, and compressed, in turn.
      const way = Number(url.split('/')[2]) % 3
      if (way === 1) response.flushHeaders()
      if (way === 2) response.setHeader('content-encoding', 'gzip')
      response.end(way === 2 ? gzipSync(body) : body)
    }),
  )
}

test.each(['the same', 'another'])(
  '200 no-store calls to %s origin all finish, and replay from their recording',
  async (which) => {
    const folder = appFolder()
    const script = () => bundle(classes(server.origin), folder)
    const server = await startApi(script)
    const site = which === 'another' ? await serveFiles({ '/': '', '/app.js': script() }) : server
    const browser = await chromium.launch(chromiumOptions)
    onTestFinished(() => browser.close().finally(site.close).finally(server.close))
    const context = await browser.newContext({ recordHar: { path: join(folder, 'calls.har') } })
    const page = await context.newPage()
    await page.goto(site.origin)
    const ends = { requestfinished: 0, requestfailed: 0 }
    for (const event of Object.keys(ends))
      page.on(event, (sent) => sent.resourceType() === 'fetch' && ends[event]++)

    const live = await page.evaluate(`import('/app.js').then(({ work }) => work())`)
    await expect.poll(() => ends).toEqual({ requestfinished: 204, requestfailed: 0 })
    await context.close()
    server.close()

    const { entries } = JSON.parse(readFileSync(join(folder, 'calls.har'), 'utf8')).log
    const refused = entries.filter(({ response }) => [401, 503].includes(response.status))
    expect(refused.map(({ response }) => response.content.text)).toEqual(['"expired"', '"busy"'])
    writeFiles(folder, { 'api.js': classes(server.origin) })
    const replayed = await runModule(
      `import { readFileSync } from 'node:fs'
    import { mockFetch } from 'request-group/mock'
    import { mockFromHar } from 'request-group/mock/har'
    import { api, work } from './api.js'
    const fetch = mockFetch(mockFromHar(api, JSON.parse(readFileSync('calls.har', 'utf8'))))
    console.log(JSON.stringify(await work(api.with({ fetch }))))`,
      folder,
    )
    expect(JSON.parse(replayed)).toEqual(live)
  },
)
