import ky2 from 'ky'
import ky1 from 'ky-1'
import { bytes, text, typed } from 'request-group'
import { viaKy } from 'request-group/ky'
import { describe, expect, test, vi } from 'vitest'
import { failure, request, serve } from '../../../e2e/support/index.ts'

const get = request({ response: typed() })

describe.each([
  ['options', (options) => viaKy(options), ky2],
  ['an instance of ky 2', (options) => viaKy(ky2.create(options)), ky2],
  ['an instance of ky 1', (options) => viaKy(ky1.create(options)), ky1],
])('given %s', (_, transport, ky) => {
  test('hooks run', async () => {
    const server = await serve({ json: 1 })
    const afterResponse = vi.fn()
    const beforeRequest = (state) => (state.request ?? state).headers.set('x-hook', '1')
    await server.api.send(get, {
      fetch: transport({ hooks: { beforeRequest: [beforeRequest], afterResponse: [afterResponse] } }),
    })
    expect((await server.last()).headers['x-hook']).toBe('1')
    expect(afterResponse).toHaveBeenCalledOnce()
  })

  test('its headers and searchParams add to the request’s', async () => {
    const server = await serve()
    const fetch = transport({ headers: { a: 'ky', b: 'ky' }, searchParams: { v: 2 } })
    await server.api.send(request({ method: 'PUT', path: '/?q=1', body: text() }, { body: 'x' }), {
      fetch,
      headers: { a: 'call' },
    })
    expect(await server.last()).toMatchObject({
      url: '/?q=1&v=2',
      body: 'x',
      headers: { a: 'call', b: 'ky' },
    })
  })

  test('its retry runs when asked for, and the last reply keeps its body', async () => {
    const server = await serve({ status: 503 }, { status: 503, body: 'still down' })
    const error = await failure(
      server.api.send(get, { fetch: transport({ retry: { limit: 2, delay: () => 1 } }) }),
    )
    expect(error).toMatchObject({ kind: 'http', status: 503, body: 'still down' })
    expect(await server.count()).toBe(3)
  })

  test.each([
    ['omit', 'omit'],
    ['same-origin', 'same-origin'],
    [undefined, 'include'],
  ])('a call’s credentials of %s, over the instance’s include, give %s', async (credentials, expected) => {
    const fetch = vi.fn(async () => Response.json(1))
    const { api } = await serve()
    await api.send(get, { fetch: transport({ credentials: 'include', fetch }), init: { credentials } })
    expect(new Request(...fetch.mock.lastCall).credentials).toBe(expected)
  })

  test('a hook may force a retry, and nothing else is retried', async () => {
    const server = await serve({ status: 202 }, { json: 1 }, { status: 503 }, { reset: true })
    const hook = (state, _options, response = state.response) =>
      response.status === 202 ? ky.retry({ delay: 1 }) : undefined
    const api = server.api.with({ fetch: transport({ hooks: { afterResponse: [hook] } }) })
    expect(await api.send(get)).toBe(1)
    expect([(await failure(api.send(get))).kind, (await failure(api.send(get))).kind]).toEqual([
      'http',
      'network',
    ])
    expect(await server.count()).toBe(4)
  })

  test('its timeout is a TimeoutError', async () => {
    const server = await serve({ delay: 10_000 })
    expect((await failure(server.api.send(get, { fetch: transport({ timeout: 50 }) }))).kind).toBe('timeout')
  })

  test('download progress is reported', async () => {
    const server = await serve({
      body: 'a',
      times: 5e6,
      pause: 200,
      headers: { 'content-length': '5000000' },
    })
    const seen = []
    const fetch = transport({ onDownloadProgress: ({ percent }) => seen.push(percent) })
    expect((await server.api.send(request({ response: bytes() }), { fetch })).length).toBe(5e6)
    expect(seen.some((percent) => percent > 0 && percent < 1)).toBe(true)
    expect(seen.at(-1)).toBe(1)
  })

  test('a 5 MB upload with progress over HTTP/1.1 arrives whole, once', async () => {
    const server = await serve()
    const body = Uint8Array.from({ length: 5e6 }, (_byte, index) => index % 251)
    const seen = []
    const fetch = transport({ onUploadProgress: (progress) => seen.push(progress) })
    await server.api.send(request({ method: 'POST', body: bytes() }, { body }), { fetch })

    const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', body))
    const sha256 = Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('')
    expect(await server.received()).toMatchObject([{ size: 5e6, sha256, httpVersion: '1.1' }])
    expect([seen[0], seen.at(-1)]).toEqual([
      { percent: 0, transferredBytes: 0, totalBytes: 5e6 },
      { percent: 1, transferredBytes: 5e6, totalBytes: 5e6 },
    ])
  })
})
