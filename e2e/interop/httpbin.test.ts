import {
  basic,
  bearer,
  bytes,
  createClient,
  exponential,
  form,
  multipart,
  ndjson,
  text,
  typed,
} from 'request-group'
import { afterAll, expect, test } from 'vitest'
import { z } from 'zod'
import { pathOf } from '../../scripts/programs.ts'
import { drain, failure, request } from '../support/index.ts'
import { startProgram } from '../support/start-program.ts'

const httpbin = await startProgram(pathOf('httpbin'), (port) => [
  '-m',
  'httpbin.core',
  '--host',
  '127.0.0.1',
  '--port',
  port,
])
afterAll(httpbin.close)

const api = createClient({ baseUrl: httpbin.origin })
const call = (statics, input?, settings?) =>
  api.send(request({ response: typed(), ...statics }, input), settings)
const post = (format, body) => call({ method: 'POST', path: '/post', body: format }, { body })

test.each(['GET', 'POST', 'PUT', 'PATCH', 'DELETE'])('%s', async (method) => {
  expect(await call({ method, path: '/anything' })).toMatchObject({ method })
})

test.each(['HEAD', 'OPTIONS'])('%s', async (method) => {
  const { status, headers } = await api.trySend(request({ method, path: '/get' }))
  expect(status).toBe(200)
  expect(headers.has(method === 'HEAD' ? 'content-length' : 'allow')).toBe(true)
})

test('QUERY arrives, and httpbin has no route for it', async () => {
  const error = await failure(call({ method: 'QUERY', path: '/anything', body: typed() }, { body: { q: 1 } }))
  expect(error).toMatchObject({ kind: 'http', status: 405 })
})

test('a JSON body', async () => {
  expect((await post(typed(), { name: 'Zoë', n: [1] })).json).toEqual({ name: 'Zoë', n: [1] })
})

test('a form', async () => {
  expect((await post(form(typed()), { a: 'x &=+é', b: [1, 2] })).form).toEqual({ a: 'x &=+é', b: ['1', '2'] })
})

test('multipart', async () => {
  expect(await post(multipart(typed()), { note: 'é\n', file: new File(['hello'], 'a.txt') })).toMatchObject({
    form: { note: 'é\n' },
    files: { file: 'hello' },
  })
})

test('raw bodies', async () => {
  expect((await post(text(), 'é')).data).toBe('é')
  expect((await post(bytes(), Uint8Array.of(0xff, 0))).data).toBe('data:application/octet-stream;base64,/wA=')
  expect(await call({ path: '/bytes/{n}', response: bytes() }, { params: { n: 100 } })).toHaveLength(100)
})

test('a query', async () => {
  const { args } = await call(
    { path: '/get?t={t}', query: typed() },
    { params: { t: 'a&b' }, query: { e: ['x y', '+'] } },
  )
  expect(args).toEqual({ t: 'a&b', e: ['x y', '+'] })
})

test('templated headers', async () => {
  const headers = { 'X-{name}': 'v{n}', 'If-Match': '{etag?}' }
  const reply = await call({ path: '/headers', headers }, { params: { name: 'Trace', n: 1 } })
  expect(reply.headers['X-Trace']).toBe('v1')
  expect(reply.headers).not.toHaveProperty('If-Match')
})

test('statuses', async () => {
  const status = (code) => call({ path: '/status/{code}', errors: { 418: text() } }, { params: { code } })
  expect(await status(204)).toBeUndefined()
  expect(await failure(status(418))).toMatchObject({ kind: 'api', body: expect.stringContaining('teapot') })
  for (const code of [304, 404, 500])
    expect(await failure(status(code))).toMatchObject({ kind: 'http', status: code })
})

test('gzip', async () => {
  expect(await call({ path: '/gzip', response: z.object({ gzipped: z.boolean() }) })).toEqual({
    gzipped: true,
  })
})

test('redirects', async () => {
  expect((await call({ path: '/redirect/3' })).url).toBe(`${httpbin.origin}/get`)
  const kept = await call(
    { method: 'POST', path: '/redirect-to?url=/post&status_code=307', body: typed() },
    { body: [1] },
  )
  expect(kept.json).toEqual([1])
})

test('a timeout', async () => {
  expect((await failure(call({ path: '/delay/3' }, {}, { timeout: 200 }))).kind).toBe('timeout')
})

test('Basic auth', async () => {
  const signIn = (password) =>
    call(
      { path: '/basic-auth/ann/{password}' },
      { params: { password: 'p: w' } },
      { auth: basic('ann', password) },
    )
  expect(await signIn('p: w')).toEqual({ authenticated: true, user: 'ann' })
  expect((await failure(signIn('wrong'))).status).toBe(401)
})

test('Bearer auth, with a refresh after a 401', async () => {
  expect(await call({ path: '/bearer' }, {}, { auth: bearer('t1') })).toMatchObject({ token: 't1' })
  const auth = bearer(() => undefined, { refresh: () => 'xyz' })
  expect(await call({ path: '/bearer' }, {}, { auth })).toMatchObject({ token: 'xyz' })
})

test.each([
  ['GET', 408, 3],
  ['GET', 429, 3],
  ['PUT', 503, 3],
  ['POST', 503, 1],
  ['GET', 404, 1],
])('%s answered %i is sent %i times', async (method, status, times) => {
  const seen = []
  const record = async (sent, next) => {
    const response = await next(sent)
    seen.push(response.status)
    return response
  }
  const sending = call(
    { method, path: `/status/${status}` },
    {},
    { retry: exponential({ baseDelay: 1 }), perAttempt: [record] },
  )
  expect((await failure(sending)).status).toBe(status)
  expect(seen).toEqual(Array(times).fill(status))
})

test('/stream/n reads as NDJSON', async () => {
  const rows = call(
    { path: '/stream/{n}', response: ndjson(z.object({ id: z.number() })) },
    { params: { n: 50 } },
  )
  expect(await drain(rows)).toEqual({ items: Array.from({ length: 50 }, (_, id) => ({ id })) })
})
