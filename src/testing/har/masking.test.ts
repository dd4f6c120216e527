import fc from 'fast-check'
import { requestGroup, typed } from 'request-group'
import { mockFetch } from 'request-group/mock'
import { mockFromHar } from 'request-group/mock/har'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { entry, harOf } from '../../../e2e/support/har.ts'
import { endpoint, seeded } from '../../../e2e/support/index.ts'
import { maskAll } from './mask-all.ts'
import { readHar } from './read-har.ts'
import { trafficOf } from './traffic.ts'
import { writeHar } from './write-har.ts'

async function trimmed(classes, ...entries) {
  const api = requestGroup({ baseUrl: 'https://api.test/v1' }, classes)
  const warnings = []
  const { calls } = trafficOf(api, readHar(harOf(...entries), 'test'), undefined, '')
  const har = writeHar(await maskAll(calls, () => (message) => warnings.push(message)))
  return { har, warnings, send: api.with({ fetch: mockFetch(mockFromHar(api, har)) }).send }
}

const Any = endpoint({ method: 'POST', path: '/{*rest}', query: typed(), body: typed(), response: typed() })
const Reset = endpoint({ path: '/reset/{token}', response: typed() })

test('a credential survives in no place, and no spelling', async () => {
  const formType = 'application/x-www-form-urlencoded'
  const places = (secret, inUrl = encodeURIComponent(secret)) => [
    entry('POST /a', {
      headers: { Authorization: `Bearer ${secret}` },
      json: { echo: `you sent ${secret}` },
    }),
    entry('POST /a', { headers: { authorization: `Basic ${btoa(`ada:${secret}`)}` }, json: [secret] }),
    entry('POST /a', {
      headers: { cookie: `theme=dark; sid=${inUrl}` },
      replyHeaders: { 'set-cookie': `a=1\nb=${inUrl}; Path=/` },
    }),
    entry('POST /a', {
      headers: { 'x-api-key': secret, referer: `https://app.test/?code=1&token=${inUrl}` },
    }),
    entry(`POST /a?access_token=${inUrl}`, {
      replyHeaders: { link: `</v1/a?page=2&access_token=${inUrl}>; rel="next"` },
    }),
    entry(`GET /reset/${inUrl}`),
    entry(`POST https://ada:${inUrl}@api.test/v1/a`),
    entry('POST /a', {
      body: { user: [{ newPassword: secret }] },
      json: { url: `https://cdn.test/f?X-Amz-Signature=${inUrl}` },
    }),
    entry('POST /a', { postData: { mimeType: formType, text: `client_secret=${inUrl}` } }),
    entry('POST /a', {
      postData: {
        mimeType: 'multipart/form-data; boundary=b',
        text: `--b\r\nContent-Disposition: form-data; name="password"\r\n\r\n${secret}\r\n--b--\r\n`,
      },
    }),
    entry('POST /a', {
      content: {
        mimeType: 'application/json',
        encoding: 'base64',
        text: btoa(JSON.stringify({ tokens: { access: secret } })),
      },
    }),
    entry('POST /a', {
      content: {
        mimeType: 'text/event-stream',
        text: `data: ${JSON.stringify({ refresh_token: secret })}\n\n`,
      },
    }),
  ]
  await fc.assert(
    fc.asyncProperty(fc.stringMatching(/^[a-zA-Z0-9+/=&"\\%!_-]{0,12}$/), async (tail) => {
      for (const place of places(`Zq7Zq7${tail}`)) {
        const { har } = await trimmed([Any, Reset], place)
        expect(JSON.parse(har).log.entries).toHaveLength(1)
        expect(har).not.toMatch(/Zq7Zq7|base64/)
      }
    }),
    { ...seeded, numRuns: 15 },
  )
})

test('a call that matches no class keeps its query, but for credentials', async () => {
  const { har } = await trimmed([Reset], entry('GET /other?page=2&key=abc'))
  expect(JSON.parse(har).log.entries[0].request.url).toBe('https://api.test/v1/other?page=2&key=masked-1')
})

test('bytes that are no UTF-8 are masked too', async () => {
  const content = (mimeType, text) => ({ content: { mimeType, encoding: 'base64', text: btoa(text) } })
  const { har } = await trimmed(
    [Any],
    entry('POST /a', content('application/json', '{"é":1,"token":"hunter2-a"}')),
    entry('POST /a', content('application/x-protobuf', '\0\xffhunter2-a')),
  )
  expect(JSON.parse(har).log.entries.map(({ response }) => atob(response.content.text))).toEqual([
    '{"é":1,"token":"masked-1"}',
    '\0\xffmasked-1',
  ])
})

test('what a page needs is left alone, to the digit', async () => {
  const text =
    '{"id":9007199254740993,"key":"PROJ-1","code":"USD","author":"Ada","token_type":"Bearer","total_tokens":12,"nextPageToken":"CgwI4fXr9AUQ"}'
  const { har } = await trimmed(
    [Any],
    entry('POST /a?pageToken=CgwI4fXr9AUQ', { content: { mimeType: 'application/json', text } }),
  )
  expect(JSON.parse(har).log.entries[0]).toMatchObject({
    request: { url: 'https://api.test/v1/a?pageToken=CgwI4fXr9AUQ' },
    response: { content: { text } },
  })
})

test('a masked sign-in still replays, and its tokens pass strict schemas', async () => {
  const Tokens = z.object({
    token: z.jwt(),
    refreshToken: z.uuid(),
    apiKey: z.string().regex(/^sk_live_[a-z0-9]{12}$/),
    auth: z.enum(['full']),
    pin: z.number().min(1000),
  })
  const SignIn = endpoint({ method: 'POST', path: '/session', body: typed(), response: Tokens })
  const jwt = `${btoa('{"alg":"HS256","typ":"JWT"}')}.${btoa('{"sub":"ada-l"}')}.c2lnbmF0dXJl`
  const json = {
    token: jwt,
    refreshToken: '550e8400-e29b-41d4-a716-446655440000',
    apiKey: 'sk_live_9z8y7x6w5v4u',
    auth: 'full',
    pin: 4821,
  }
  const { har, send, warnings } = await trimmed(
    [SignIn, Any],
    entry('POST /session', { body: { name: 'ada', password: 'hunter2' }, json }),
    entry('POST /refresh', { body: { refreshToken: 'another-one-1' }, json: 'other' }),
    entry('POST /refresh', { body: { refreshToken: json.refreshToken }, json: 'refreshed' }),
  )
  expect(har).not.toMatch(/hunter2|c2lnbmF0dXJl|550e8400|9z8y7x|4821/)
  expect(warnings).toEqual([])
  const { refreshToken } = await send(
    new SignIn({ body: { name: 'ada', password: 'whatever the test types' } }),
  )
  expect(await send(new Any({ params: { rest: 'refresh' }, body: { refreshToken } }))).toBe('refreshed')
  await expect(send(new SignIn({ body: { name: 'eve', password: 'x' } }))).rejects.toThrow(
    'body.name is "eve", and was "ada"',
  )
})

test('a stand-in that no style makes pass is a warning', async () => {
  const Get = endpoint({ response: z.object({ token: z.string().endsWith('z') }) })
  expect((await trimmed([Get], entry('GET /', { json: { token: 'abc123xyz' } }))).warnings).toEqual([
    expect.stringContaining('reply.token is masked, and now fails'),
  ])
})

test('ignored fields play no part in matching, at any depth', async () => {
  const api = requestGroup({ baseUrl: 'https://api.test/v1' }, [Any])
  const har = harOf(
    ...[1, 2].map((n) => entry('POST /a?requestId=0', { body: { n, meta: { requestId: 0 } }, json: n })),
  )
  const call = new Any({
    params: { rest: 'a' },
    query: { requestId: 7 },
    body: { n: 2, meta: { requestId: 7 } },
  })
  const replay = (options) => api.send(call, { fetch: mockFetch(mockFromHar(api, har, options)) })
  expect(await replay({ ignore: ['requestId'] })).toBe(2)
  await expect(replay({})).rejects.toThrow('requestId is')
})
