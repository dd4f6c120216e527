import { bearer, form, logger, stream, typed } from 'request-group'
import { expect, test, vi } from 'vitest'
import { request, serve } from '../../../e2e/support/index.ts'

async function logOf(reply, call, options?) {
  const sink = vi.fn()
  const server = await serve(reply)
  const result = await server.api.trySend(call, { auth: bearer('hush'), perAttempt: [logger(sink, options)] })
  const lines = sink.mock.calls.map(([line]) => line.replace(server.url, '').replace(/\d+ ms/, 'n ms'))
  return { result, lines, entries: sink.mock.calls.map(([, entry]) => entry) }
}

test('logs the request, then the reply or the error, with timing', async () => {
  const { lines, entries } = await logOf({ status: 201, delay: 30 }, request({ path: '/a?author=ann' }))
  expect(lines).toEqual(['→ GET /a?author=ann', '← 201 GET /a?author=ann (n ms)'])
  expect(entries[1].duration).toBeGreaterThan(20)
  expect((await logOf({ reset: true }, request())).lines[1]).toBe('← NetworkError GET / (n ms)')
})

test('logs bodies when asked to, masks credentials, and leaves the reply readable', async () => {
  const body = { user: 'ann', password: 'hush' }
  const call = request(
    { method: 'POST', path: '/?access_token=hush', body: form(typed()), response: typed() },
    { body },
  )
  const json = { id: 1, session: { refreshToken: 'a"hush' } }
  const { result, lines, entries } = await logOf({ json }, call, { bodies: true })
  expect(lines).toEqual([
    '→ POST /?access_token=*** user=ann&password=***',
    '← 200 POST /?access_token=*** (n ms) {"id":1,"session":{"refreshToken":"***"}}',
  ])
  expect(entries[0].headers.authorization).toBe('***')
  expect(JSON.stringify(entries)).not.toContain('hush')
  expect(result.data).toEqual(json)
})

test('a body cannot forge a line, and a long one is cut', async () => {
  const reply = { status: 500, body: 'a\n', times: 5000, headers: { 'content-type': 'text/plain' } }
  expect((await logOf(reply, request(), { bodies: true })).lines[1]).toMatch(/ms\) (a ){2048}…$/)
})

test('does not wait for a stream', async () => {
  const { result, lines } = await logOf({ body: 'a', end: 'stall' }, request({ response: stream() }), {
    bodies: true,
  })
  await result.data.cancel()
  expect(lines).toHaveLength(2)
})

test.each([
  ['rejects', () => Promise.reject(new Error('full'))],
  ['throws', () => JSON.parse('')],
])('a sink that %s is reported, and the call is unharmed', async (_, sink) => {
  const reported = vi.spyOn(console, 'error').mockImplementation(() => {})
  const { api } = await serve({ json: 1 })
  expect(await api.send(request({ response: typed() }), { use: [logger(sink)] })).toBe(1)
  await expect.poll(() => reported.mock.calls.length).toBe(2)
  reported.mockRestore()
})

const JWT = 'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJodXNoIn0.c2lnbmVk'

test.each([
  ['/reset/{token}', { token: JWT }, '/reset/***'],
  ['/reset-{id}.json', { id: JWT }, '/***'],
  [`/reset/${JWT}/confirm`, undefined, '/reset/***/confirm'],
  ['/teams/{id}/invite/{token}', { id: 7, token: 'hush é+&' }, '/teams/7/invite/***'],
  ['/projects/{key}', { key: 'WEB' }, '/projects/WEB'],
])('the path %s is logged without its credential', async (path, params, shown) => {
  for (const reply of [{ status: 404 }, { reset: true }]) {
    const { lines, entries } = await logOf(reply, request({ path }, { params }))
    expect(lines.map((line) => /GET (\S+)/.exec(line)[1])).toEqual([shown, shown])
    expect(JSON.stringify(entries)).not.toMatch(/eyJ|hush/)
  }
})

test('a reply keeps its data and messages, and not what a field of secrets holds', async () => {
  const json = { apiKeys: { live: [{ k: 'abc' }] }, nextPageToken: 'p2', password: ["can't be blank"] }
  const { entries } = await logOf({ status: 422, json }, request(), { bodies: true })
  expect(JSON.parse(entries[1].body)).toEqual({ ...json, apiKeys: { live: [{ k: '***' }] } })
})
