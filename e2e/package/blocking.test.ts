import { expect, inject, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { serve } from '../support/index.ts'
import { writeFiles } from '../support/run.ts'
import { appFolder, openPage, runModule } from './app.ts'

const classes = `
  import { ApiRequest, blob, multipart, stream, typed } from 'request-group'
  export class Get extends ApiRequest {
    static method = 'GET'; static path = '/{id}'; static response = typed(); static errors = { 404: typed() }
    constructor(id) { super({ params: { id } }) }
  }
  export class Upload extends ApiRequest { static method = 'POST'; static path = '/'; static body = multipart(typed()); static response = blob() }
  export class Watch extends ApiRequest { static method = 'GET'; static path = '/watch'; static response = stream() }
`

/** Runs a script against a group with these settings. It must exit by itself. */
function script(settings, body, preamble = '') {
  const folder = appFolder()
  writeFiles(folder, {
    'classes.js': classes,
    'api.js': `import * as lib from 'request-group'; import * as classes from './classes.js'; ${preamble}
      export const api = lib.requestGroup(${settings}, Object.values(classes))`,
  })
  const head = `
    import * as lib from 'request-group'; import { blocking } from 'request-group/blocking'
    import { Get, Upload, Watch } from './classes.js'
    const url = new URL('./api.js', import.meta.url)
    const { send, trySend } = blocking(url, 'api')
    const print = (...values) => console.log(JSON.stringify(values))
  `
  return runModule(head + body, folder)
}

test('sends synchronously, through the group’s middleware, and lets the process exit', async () => {
  const server = await serve({ status: 503 }, { json: { name: 'Ada' }, headers: { etag: 'v1' } })
  const output = await script(
    `{ baseUrl: '${server.url}', retry: lib.fixed({ delay: 1 }), use: [lib.logger()], headers: { gone: '1' } }`,
    `class Me extends Get { static settings = { headers: { sub: '1' } } }
    const { data, headers } = trySend(new Get(1))
    print(data, headers.get('etag'), send(new Me(2), { headers: { gone: undefined }, baseUrl: new URL('${server.url}/v2') }))`,
  )
  expect(output.split('\n')).toHaveLength(5)
  expect(output).toMatch(/^→ GET .*\[{"name":"Ada"},"v1",{"name":"Ada"}]$/s)
  const last = await server.last()
  expect(last).toMatchObject({ url: '/v2/2', headers: { sub: '1' } })
  expect(last.headers).not.toHaveProperty('gone')
})

test('errors keep their classes and fields', async () => {
  const server = await serve(
    { status: 404, json: { a: 1 }, headers: { etag: 'v1' } },
    { reset: true },
    { delay: 9000 },
  )
  const output = await script(
    `{ baseUrl: '${server.url}' }`,
    `try { send(new Get(1)) } catch (e) { print(lib.isApiError(e, Get, 404), e.message, e.body, e.headers.get('etag')) }
    const lost = trySend(new Get(1)).error
    print(lost instanceof lib.NetworkError, lost.cause instanceof Error, trySend(new Get(1), { timeout: 50 }).error instanceof lib.TimeoutError)`,
  )
  expect(output.split('\n').map((line) => JSON.parse(line))).toEqual([
    [true, `GET ${server.url}/1: status 404`, { a: 1 }, 'v1'],
    [true, true, true],
  ])
})

test('files cross in both directions', async () => {
  const server = await serve({ body: 'thanks' })
  const output = await script(
    `{ baseUrl: '${server.url}' }`,
    `print(await send(new Upload({ body: { file: new File(['hello'], 'a.txt') } })).text())`,
  )
  expect(output).toBe('["thanks"]')
  expect((await server.last()).body).toMatch(/filename="a.txt".*hello/s)
})

test('what cannot cross threads is refused by name, and so is an outsider', async () => {
  const output = await script(
    '{}',
    `class Other extends Get { static path = '/other/{id}' }
    print(...[trySend(new Get(1), { use: [lib.logger()] }), trySend(new Get(() => 1)), trySend(new Watch()), trySend(new Other(1))].map(({ error }) => error.message))`,
  )
  expect(JSON.parse(output)).toEqual([
    'GET /{id}: the use setting cannot cross threads; set it on the exported group',
    'GET /{id}: the input cannot cross threads',
    'GET /watch: a blocking client cannot read a stream',
    'GET /other/{id}: not in this group',
  ])
})

const using = (middleware) => `{ baseUrl: 'http://api.test', use: [${middleware}] }`
test.each([
  ['throws while loading', '{}', 'throw new Error("no config")', 'no config'],
  ['never finishes loading', '{}', 'await new Promise(() => {})', 'never comes'],
  ['exits', using('() => process.exit(3)'), '', 'code 3'],
  [
    'crashes in a timer',
    using('() => new Promise(() => setTimeout(() => { throw new Error("late") }))'),
    '',
    'late',
  ],
  ['waits for nothing', using('() => new Promise(() => {})'), '', 'never comes'],
  ['has a bug in middleware', using('() => { throw new RangeError("bug") }'), '', 'bug'],
])('a worker that %s throws each time, and never hangs', async (_, settings, preamble, message) => {
  const output = await script(
    settings,
    `for (const n of [1, 2]) try { trySend(new Get(n)) } catch (e) { print(e.message) }`,
    preamble,
  )
  expect(output.split('\n')).toEqual(Array(2).fill(expect.stringContaining(message)))
})

test('a wrong export or a relative URL says so', async () => {
  const output = await script(
    '{}',
    `for (const args of [[url, 'nope'], ['./api.js']]) try { blocking(...args).send(new Get(1)) } catch (e) { print(e.message) }`,
  )
  expect(output).toMatch(/no client exported as ."nope.*\n.*import\.meta\.url/)
})

test('in a browser bundle it gives a clear error', async () => {
  const page = await openPage(
    bundle(`import { blocking } from 'request-group/blocking'; blocking('/api.js')`, inject('packed').app),
  )
  const thrown = page.waitForEvent('pageerror')
  await page.addScriptTag({ url: '/app.js', type: 'module' })
  expect((await thrown).message).toContain('runs only in Node')
})
