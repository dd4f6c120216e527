// What reaches a real server behind the mocks, and what does not.
import { createHash } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { expect } from '@playwright/test'
import { http, passthrough } from 'msw'
import { mock } from 'request-group/mock'
import { routeMocks, test } from 'request-group/playwright'
import { isCall } from '../../src/testing/playwright/is-call.ts'
import { createApi, CreateUser, GetMe, GetUser } from '../fixtures/scenario.ts'
import { listen } from '../support/listen.ts'

const api = createApi('/v1')
const ada = { id: 1, name: 'Ada' }
const digest = (data) => createHash('sha256').update(Buffer.from(data)).digest('hex')

async function fileIn(message) {
  const isForm = message.headers.get('content-type').startsWith('multipart')
  return digest(await (isForm ? (await message.formData()).get('file') : message).arrayBuffer())
}

let site, reached
test.beforeAll(async () => {
  site = await listen(
    createServer(async (request, response) => {
      if (['/', '/favicon.ico'].includes(request.url))
        return response.setHeader('content-type', 'text/html').end('<input type="file">')
      reached.push(`${request.method} ${request.url}`)
      if (request.url !== '/upload') return response.end('real')
      const body = Buffer.concat(await request.toArray())
      response.end(
        await fileIn(new Response(body, { headers: { 'content-type': request.headers['content-type']! } })),
      )
    }),
  )
})
test.afterAll(() => site.close())
test.beforeEach(async ({ page }) => {
  reached = []
  await page.goto(site.origin)
})

const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"name":"Ada"}' }
const call = (page, url, init = {}) =>
  page.evaluate(
    `fetch('${url}', ${JSON.stringify(init)}).then((reply) => reply.ok ? reply.text() : reply.status, () => 'failed')`,
  )
const xhr = (url, body) => `new Promise((resolve) => {
  const xhr = new XMLHttpRequest()
  xhr.open('POST', '${url}')
  xhr.onloadend = () => resolve(xhr.responseText || 'failed')
  xhr.send(${body})
})`
const redirect = (status, location, headers = {}) =>
  new Response(null, { status, headers: { location, ...headers } })

test('fail takes a name, and lets calls through first', async ({ page, mocks }) => {
  mocks.fail('GET /notes/{id}', 503, { after: 1 })
  expect([await call(page, '/notes/1'), await call(page, '/notes/2?a'), await call(page, '/notes')]).toEqual([
    'real',
    503,
    'real',
  ])

  mocks.use(mock(api, GetUser, ada), mock(api, GetUser, ada), mock(api, GetMe, ada))
  mocks.fail('GET /users/{id}', 'network', { after: 1 })
  expect([await call(page, '/v1/users/1'), await call(page, '/v1/users/1')]).toEqual([
    JSON.stringify(ada),
    'failed',
  ])
  expect(mocks.calls(GetUser)).toHaveLength(2)
  ;[GetMe].forEach(mocks.fail)
  expect(await call(page, '/v1/users/me')).toBe('failed')

  expect(() => mocks.fail('/notes')).toThrow('must be a method and a path')
  expect(() => mocks.fail(GetMe, 500, { after: -1 })).toThrow('after must be a whole number')
})

test('a call on another base URL gets one warning', async ({ page, mocks }) => {
  const [warnings, { warn }] = [[] as string[], console]
  mocks.use(mock(api, GetUser, ada))
  console.warn = (text) => warnings.push(text)
  for (const url of ['/v2/users/1', '/v2/users/2', '/other']) await call(page, url)
  console.warn = warn
  expect(warnings).toEqual([
    expect.stringContaining(`mocked at ${site.origin}/v1, but the page called it at ${site.origin}/v2.`),
  ])
})

test('a redirect between mocks stays with the mocks', async ({ page, mocks }) => {
  mocks.use(
    mock(api, CreateUser, ({ body }) => ({ id: 2, name: body.name })),
    mock(api, GetMe, ({ cookies }) => ({ id: 1, name: cookies.who })),
    http.post('/keep/:status', ({ params }) => redirect(Number(params.status), '/v1/users')),
    http.post('/get/:status', ({ params }) =>
      redirect(Number(params.status), '/v1/users/me', { 'set-cookie': `who=${params.status}; Path=/` }),
    ),
    http.get('/loop', () => redirect(302, '/loop')),
    http.post('/twice', () => redirect(303, '/out')),
    http.get('/out', () => redirect(307, '/real')),
  )
  for (const status of [307, 308]) expect(await call(page, `/keep/${status}`, post)).toContain('"Ada"')
  for (const status of [301, 302, 303])
    expect(await call(page, `/get/${status}`, post)).toContain(`"${status}"`)
  expect(await page.evaluate('document.cookie')).toBe('who=303')
  expect(await call(page, '/keep/307', { ...post, redirect: 'manual' })).toBe(0)
  expect(await call(page, '/keep/307', { ...post, redirect: 'error' })).toBe('failed')
  expect(mocks.calls(CreateUser)).toHaveLength(2)
  expect(
    await page.evaluate(
      `fetch('/get/303', { method: 'POST' }).then((reply) => [reply.redirected, reply.url])`,
    ),
  ).toEqual([true, `${site.origin}/v1/users/me`])
  expect(await call(page, '/loop')).toBe('failed')
  expect(reached).toEqual([])
  expect(await call(page, '/twice', post)).toBe('real')
  expect(reached).toEqual(['GET /real'])
})

test('a file from disk reaches a mock, and the server behind a fault', async ({ page, mocks }, info) => {
  const contents = Buffer.alloc(100_000, Uint8Array.of(0, 255, 13, 10, 7))
  writeFileSync(info.outputPath('file.bin'), contents)
  await page.setInputFiles('input', info.outputPath('file.bin'))
  await page.evaluate(
    `file = document.querySelector('input').files[0]; form = new FormData(); form.set('file', file)`,
  )
  mocks.use(http.post('/mocked', async ({ request }) => new Response(await fileIn(request))))
  // This fault asks the server, and leaves a reply that is no JSON as it is.
  mocks.fail('POST /upload', 'empty')
  for (const url of ['/mocked', '/upload'])
    for (const body of ['form', 'file'])
      for (const send of [
        `fetch('${url}', { method: 'POST', body: ${body} }).then((reply) => reply.text())`,
        `fetch(new Request('${url}', { method: 'POST', body: ${body} })).then((reply) => reply.text())`,
        xhr(url, body),
      ])
        expect(await page.evaluate(send), send).toBe(digest(contents))
})

test('only a fetch or an XHR is a call', async ({ page }) => {
  const seen = {}
  await page.route('**/kind/*', (route) => {
    seen[route.request().url().split('/').at(-1)!] = isCall(route.request())
    return route.fulfill({ body: '' })
  })
  await page.evaluate(`fetch('/kind/fetch'); fetch('/kind/keepalive', { keepalive: true }); ${xhr('/kind/xhr', '"a"')}
    navigator.sendBeacon('/kind/beacon', 'a'); new Image().src = '/kind/image'
    for (const tag of ['script', 'iframe']) document.body.append(Object.assign(document.createElement(tag), { src: '/kind/' + tag }))`)
  await expect
    .poll(() => seen)
    .toEqual({
      fetch: true,
      keepalive: true,
      xhr: true,
      beacon: false,
      image: false,
      script: false,
      iframe: false,
    })
})

test('routeMocks leaves an unmocked call to the server', async ({ page }) => {
  await routeMocks(page, [])
  expect(await page.evaluate(xhr('/plain', '"text"'))).toBe('real')
})

const strict = test.extend({
  async context({ context }, use) {
    await context.route('**/earlier', (route) => route.fulfill({ body: 'earlier' }))
    await use(context)
  },
})

strict.describe("onUnhandled: 'error'", () => {
  strict.use({ mockOptions: { onUnhandled: 'error' } })

  strict('aborts what no mock or route answers', async ({ page, context, mocks }) => {
    await context.route('**/later', (route) => route.fulfill({ body: 'later' }))
    await page.route('**/own', (route) => route.continue())
    mocks.use(
      http.get('/through', passthrough),
      http.post('/away', () => redirect(307, '/elsewhere')),
    )
    for (const [path, text] of Object.entries({
      earlier: 'earlier',
      later: 'later',
      own: 'real',
      through: 'real',
    }))
      expect(await call(page, `/${path}`)).toBe(text)
    expect(mocks.errors).toEqual([])

    mocks.fail('POST /thin', 'empty')
    for (const url of ['/reset/a1b2c3d4e5f6a7b8c9d0e1f2?key=secret', '/away', '/thin'])
      expect(await call(page, url, post)).toBe('failed')
    expect(await page.evaluate(xhr('/xhr', '"a"'))).toBe('failed')
    expect(reached).toEqual(['GET /own', 'GET /through'])
    expect(mocks.errors.splice(0).map((error: any) => error.message.split(',')[0])).toEqual(
      ['/reset/***', '/elsewhere', '/thin', '/xhr'].map(
        (path) => `No mock or route answers POST ${site.origin}${path}`,
      ),
    )
  })
})
