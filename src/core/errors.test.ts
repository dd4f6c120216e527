import {
  ApiError,
  bearer,
  createClient,
  fixed,
  HttpError,
  isApiError,
  isStatus,
  logger,
  RequestGroupError,
  requestGroup,
  sse,
  StatusError,
  text,
  typed,
} from 'request-group'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { endpoint, failure, request, serve } from '../../e2e/support/index.ts'

const fail = async (reply, statics?) => failure((await serve(reply)).api.send(request(statics)))
const tagged = (tag) => z.unknown().transform(() => tag)

test('a declared status is an ApiError with the schema’s output', async () => {
  const server = await serve({ status: 404, json: { title: ' Gone ' }, headers: { 'x-id': '7' } })
  const error = await failure(
    server.api.send(request({ path: '/a', errors: { 404: z.object({ title: z.string().trim() }) } })),
  )
  expect(error).toMatchObject({
    kind: 'api',
    name: 'ApiError',
    message: `GET ${server.url}/a: status 404`,
    method: 'GET',
    url: `${server.url}/a`,
    status: 404,
    body: { title: 'Gone' },
  })
  expect(error.headers.get('x-id')).toBe('7')
  for (const base of [ApiError, StatusError, RequestGroupError, Error]) expect(error).toBeInstanceOf(base)
})

test.each([
  [404, 'class 404'],
  [401, 'group 401'],
  [400, 'class 4XX'],
  [500, 'default'],
])('the most specific entry of class and group wins for %i', async (status, body) => {
  const server = await serve({ status, json: {} })
  const Get = endpoint({ errors: { 404: tagged('class 404'), '4XX': tagged('class 4XX') } })
  const errors = { 401: tagged('group 401'), 404: tagged('group 404'), default: tagged('default') }
  expect((await failure(requestGroup({ baseUrl: server.url, errors }, [Get]).send(new Get()))).body).toBe(
    body,
  )
})

test('an error body may have a format', async () => {
  expect(await fail({ status: 409, body: 'busy' }, { errors: { 409: text() } })).toMatchObject({
    kind: 'api',
    body: 'busy',
  })
})

test('a declared status whose body does not fit is an HttpError that keeps the body and the cause', async () => {
  const error = await fail(
    { status: 404, json: { oops: 1 } },
    { errors: { 404: z.object({ title: z.string() }) } },
  )
  expect(error).toBeInstanceOf(HttpError)
  expect(error).toMatchObject({ status: 404, body: { oops: 1 }, cause: { issues: [{ path: ['title'] }] } })
  expect((await fail({ status: 404, body: '<h1>' }, { errors: { 404: typed() } })).kind).toBe('http')
})

test('an undeclared body is parsed JSON or text', async () => {
  const headers = { 'content-type': 'application/problem+json; charset=utf-8' }
  expect((await fail({ status: 400, json: { title: 'Bad' }, headers })).body).toEqual({ title: 'Bad' })
  expect(await fail({ status: 429, body: 'Slow down' }, { response: typed() })).toMatchObject({
    kind: 'http',
    body: 'Slow down',
  })
  expect((await fail({ status: 429, body: '429' })).body).toBe('429')
  expect((await fail({ status: 500, body: '{"cut' })).body).toBe('{"cut')
})

test('an endless error body is cut at 1 MiB', async () => {
  const server = await serve({ status: 500, body: 'x', times: 100_000, end: 'repeat' })
  expect((await failure(server.api.send(request()))).body).toHaveLength(2 ** 20)
  await server.expectClosed()
})

test.each([
  ['before the reply', { reset: true }],
  ['in the body', { body: '{"a":', end: 'cut' }],
])('a connection lost %s is a NetworkError with its cause', async (_, reply) => {
  const error = await fail(reply, { response: typed() })
  expect(error).toMatchObject({ kind: 'network', name: 'NetworkError', cause: expect.any(Error) })
})

test('a message holds no value from the query, the body or the reply', async () => {
  const server = await serve({ body: 'token=secret' })
  const api = server.api.with({ baseUrl: `${server.url}?appid=secret` })
  const login = request({ method: 'POST', body: v.object({ pin: v.number() }) }, { body: { pin: 'secret' } })
  expect((await failure(api.send(login))).message).toBe(`POST ${server.url}/: body.pin fails its schema`)
  expect((await failure(api.send(request({ response: typed() })))).message).not.toContain('secret')
})

test('isStatus matches both kinds, and isApiError only the class’s own', async () => {
  const Get = endpoint({ errors: { 404: typed() } })
  const declared = await failure((await serve({ status: 404, json: {} })).api.send(new Get()))
  const plain = await fail({ status: 404 })
  expect([
    isStatus(declared, 404),
    isStatus(plain, 404),
    isApiError(declared, Get, 404),
    isApiError(declared, Get),
  ]).not.toContain(false)
  expect([
    isStatus(plain, 400),
    isStatus({ status: 404 }, 404),
    isApiError(plain, Get, 404),
    isApiError(declared, Get, 400),
    isApiError(declared, endpoint({ path: '/other' }), 404),
  ]).not.toContain(true)
})

test('a status error has the reply’s statusText', async () => {
  const fetch = () => new Response('1', { status: 404, statusText: 'Gone Fishing' })
  const auth = bearer('old', { refresh: () => Promise.reject('no'), shouldRefresh: () => true })
  const seen = []
  const api = createClient({ baseUrl: 'http://api.test', fetch, onError: (error) => seen.push(error) })
  await api.trySend(request())
  await api.trySend(request({ errors: { 404: typed() } }), { use: [(sent, next) => next(sent)] })
  await failure(api.send(request(), { auth }))
  expect(seen.map(({ kind, statusText }) => `${kind} ${statusText}`)).toEqual([
    'http Gone Fishing',
    'api Gone Fishing',
    'http Gone Fishing',
  ])
})

test('as JSON, an error has its fields, its message, and no more of its cause than a name and a message', async () => {
  const asJson = async (settings) => {
    const api = createClient({ baseUrl: 'http://api.test' })
    return JSON.parse(JSON.stringify(await failure(api.send(request(), settings))))
  }
  const target = { method: 'GET', url: 'http://api.test/' }
  const cause = Object.assign(new TypeError('offline'), { token: 'secret' })
  cause.cause = cause
  expect(await asJson({ fetch: () => Promise.reject(cause) })).toEqual({
    ...target,
    kind: 'network',
    name: 'NetworkError',
    message: 'GET http://api.test/: network or CORS failure',
    cause: { name: 'TypeError', message: 'offline' },
  })
  expect(await asJson({ fetch: () => Response.json({ a: 1 }, { status: 400 }) })).toEqual({
    ...target,
    kind: 'http',
    name: 'HttpError',
    message: 'GET http://api.test/: status 400',
    status: 400,
    statusText: '',
    headers: {},
    body: { a: 1 },
  })
  const { cause: reason } = await asJson({ signal: AbortSignal.abort('left the page') })
  expect(reason).toEqual({ message: 'left the page' })
})

describe.each([
  ['with no middleware', {}],
  ['with retry and auth', { retry: fixed({ delay: 1 }), auth: bearer('a', { refresh: () => 'b' }) }],
  ['with middleware that reads the body', { use: [logger(() => {}, { bodies: true })] }],
])('a stream that is refused, %s', (_, settings) => {
  test.each([
    ['stays open', { end: 'stall' }, { timeout: false }],
    ['outlasts the timeout', { end: 'stall' }, { timeout: 900 }],
    ['outlasts the idleTimeout', { end: 'stall' }, { idleTimeout: 500 }],
    ['is cut', { end: 'cut' }, {}],
  ])('gives its status and what has come, though the body %s', async (_how, ending, limits) => {
    const server = await serve({ status: 403, json: { title: 'No' }, ...ending })
    const call = request({ response: sse(typed()), errors: { 403: typed() } })
    const error = await failure(server.api.send(call, { ...settings, ...limits }))
    expect(error).toMatchObject({ kind: 'api', status: 403, body: { title: 'No' } })
    await server.expectClosed()
  })
})

test('an abort still ends the wait for the body of a refused stream', async () => {
  const controller = new AbortController()
  const body = new ReadableStream({ pull: () => controller.abort() }, { highWaterMark: 0 })
  const settings = { fetch: () => new Response(body, { status: 403 }), signal: controller.signal }
  const api = createClient({ baseUrl: 'http://api.test' })
  expect((await failure(api.send(request({ response: sse(typed()) }), settings))).kind).toBe('abort')
})
