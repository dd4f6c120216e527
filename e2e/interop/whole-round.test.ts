// Each server's own spec is imported, used from a page and recorded. The recording is trimmed, replayed and checked.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { chromium } from 'playwright'
import { describe, expect, onTestFinished, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { chromiumOptions } from '../../scripts/programs.ts'
import { appFolder } from '../package/app.ts'
import { command, expectToCompile, runApp } from '../package/importer.ts'
import { snippetsOf } from '../package/snippets.ts'
import { writeFiles } from '../support/run.ts'
import { startDjango, startNest } from './apps.ts'

const HEAD = `import * as lib from 'request-group'
  import * as out from './api/index.js'
  const credentials = { username: 'ada', password: 'opensesame' }
  const file = new File(['hello'], 'a.txt')
  const refusalOf = (sent: Promise<unknown>) => sent.catch((error) => lib.isStatus(error, 400) && error.body)\n`

const django = {
  start: startDjango,
  config: snippetsOf('docs/openapi.md').find((code) => code.includes('multipart/form-data')),
  zod: ['--allow-blank'],
  flow: `export async function flow(client = out.client) {
    const { token } = await client.send(new out.ApiTokenCreate({ body: credentials }))
    const api = client.with({ retry: lib.exponential(), auth: out.auth.tokenAuth('Token ' + token) })
    const create = (title: string) => api.send(new out.ApiNotesCreate({ body: { title } }))
    for (let n = 0; n < 11; n++) await create('Note ' + n)
    const sizes = []
    for await (const page of lib.pages(api, new out.ApiNotesList(), lib.byUrl((reply) => reply.next))) sizes.push(page.results?.length)
    const params = { id: 1 }
    const { title } = await api.send(new out.ApiNotesPartialUpdate({ params, body: { title: 'Zoë' } }))
    const { attachment } = await api.send(new out.ApiNotesPartialUpdate({ params, body: { attachment: file } }))
    const refusal = await refusalOf(create('Zoë'))
    await api.send(new out.ApiNotesDestroy({ params }))
    return { sizes, title, upload: attachment, refusal }
  }`,
  upload: expect.stringMatching(/\/media\/a\.txt$/),
  refusal: { title: ['note with this title already exists.'] },
}

const nest = {
  start: startNest,
  config: 'export default {}',
  zod: [],
  flow: `export async function flow(client = out.client) {
    const session = (await client.send(new out.AuthControllerLogIn({ body: credentials }))) as { access_token: string }
    const api = client.with({ retry: lib.exponential(), auth: out.auth.bearer(session.access_token) })
    const create = (title: string) => api.send(new out.NotesControllerCreate({ body: { title } }))
    for (let n = 0; n < 11; n++) await create('Note ' + n)
    const sizes = []
    for (const page of [1, 2]) sizes.push((await api.send(new out.NotesControllerList({ query: { page } }))).length)
    const params = { id: 1 }
    const { title } = await api.send(new out.NotesControllerChange({ params, body: { title: 'Zoë' } }))
    const upload = await api.send(new out.NotesControllerAttach({ params, body: { file } }))
    const refusal = await refusalOf(create('Zoë'))
    await api.send(new out.NotesControllerRemove({ params }))
    return { sizes, title, upload, refusal }
  }`,
  upload: 'a.txt: hello',
  refusal: { message: ['title is taken'], error: 'Bad Request', statusCode: 400 },
}

describe.each([
  ['Django REST framework', django],
  ['NestJS', nest],
])('%s', (_, { start, config, zod, flow, upload, refusal }) => {
  test.each(['typed', 'zod'])('goes the whole round with %s schemas', async (schemas) => {
    const server = await start()
    onTestFinished(server.close)
    const folder = appFolder()
    const succeeds = async (line) => {
      const ran = await command(folder, ...line.trim().split(' '))
      expect(ran).toEqual({ status: 0, output: expect.any(String) })
      return ran.output
    }
    writeFiles(folder, { 'config.ts': config })
    await succeeds(
      `import ${server.origin}/spec.json --out api --config config.ts --schemas ${schemas} ${schemas === 'zod' ? zod : ''}`,
    )
    await expectToCompile(folder, { 'flow.ts': HEAD + flow })

    const browser = await chromium.launch(chromiumOptions)
    onTestFinished(() => browser.close())
    const context = await browser.newContext({ recordHar: { path: join(folder, 'raw.har') } })
    const page = await context.newPage()
    await page.goto(`${server.origin}/app`)
    await page.addScriptTag({
      type: 'module',
      content: bundle(`import { flow } from './flow.ts'; window.flow = flow`, folder),
    })
    await page.waitForFunction('window.flow')
    const outcome = await page.evaluate('flow()')
    expect(outcome).toEqual({ sizes: [10, 1], title: 'Zoë', upload, refusal })
    await context.close()
    server.close()

    expect(await succeeds('trim api/index.ts --har raw.har --out app.har')).toMatch(
      /Masked: .*password \(1\)/,
    )
    expect(readFileSync(join(folder, 'app.har'), 'utf8')).not.toMatch(/opensesame|[\da-f]{40}/)
    await succeeds('check api/index.ts --har app.har --allow-status 400')
    const replayed = await runApp(
      folder,
      `import { readFileSync } from 'node:fs'
      import { mockFetch } from 'request-group/mock'
      import { mockFromHar } from 'request-group/mock/har'
      import { api, client } from './api/index.js'
      import { flow } from './flow.ts'
      console.warn = () => {}
      console.log(JSON.stringify(await flow(client.with({ fetch: mockFetch(mockFromHar(api, readFileSync('app.har', 'utf8'))) }))))`,
    )
    expect(replayed).toEqual(outcome)
  })
})
