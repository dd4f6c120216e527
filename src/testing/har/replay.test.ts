import fc from 'fast-check'
import {
  apiKey,
  bearer,
  blob,
  byLink,
  byStatus,
  exponential,
  form,
  multipart,
  ndjson,
  pages,
  requestGroup,
  sse,
  text,
  typed,
  wash,
} from 'request-group'
import { mock, mockFetch } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { mockFromHar } from 'request-group/mock/har'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { entry, harOf } from '../../../e2e/support/har.ts'
import { drain, endpoint, failure, seeded } from '../../../e2e/support/index.ts'

const named = (name, statics) => Object.defineProperty(endpoint(statics), 'name', { value: name })
const User = z.object({ id: z.number(), name: z.string() })
const GetUser = named('GetUser', {
  path: '/users/{id}',
  response: User,
  errors: { 404: z.object({ title: z.string() }) },
})
const GetMe = named('GetMe', { path: '/users/me', response: User })
const Search = named('Search', { path: '/search', query: typed(), response: typed() })
const Save = named('Save', { method: 'POST', path: '/things', body: typed(), response: typed() })
const baseUrl = 'https://api.test/v1'
const ada = { id: 1, name: 'Ada' }
const user = (id) => new GetUser({ params: { id } })

function playing(entries, classes = [GetUser, GetMe, Search, Save], settings = {}, options?) {
  const api = requestGroup({ baseUrl, ...settings }, classes)
  return api.with({ fetch: mockFetch(mockFromHar(api, harOf(...entries), options)) })
}

describe('matching', () => {
  test('repeats play in order and the last stays, for each input on its own, with retry and auth on', async () => {
    const { send } = playing(
      [
        entry('GET /users/1', { status: 503 }),
        entry('GET /users/me', { json: { id: 9, name: 'Me' } }),
        entry('GET /users/1', { json: ada }),
        entry('GET /users/2', { status: 404, json: { title: 'Gone' } }),
        entry('GET /users/1', { json: { id: 1, name: 'Later' } }),
      ],
      undefined,
      { retry: exponential({ baseDelay: 1 }), auth: bearer('t') },
    )
    expect(await failure(send(user(2)))).toMatchObject({ kind: 'api', body: { title: 'Gone' } })
    for (const name of ['Ada', 'Later', 'Later']) expect((await send(user(1))).name).toBe(name)
    expect((await send(new GetMe())).name).toBe('Me')
  })

  test('any query and body match their recording in any order of keys, and no other', async () => {
    const fields = fc.dictionary(fc.stringMatching(/^[a-d]{1,3}$/), fc.string({ unit: 'grapheme' }), {
      minKeys: 1,
      noNullPrototype: true,
    })
    await fc.assert(
      fc.asyncProperty(fields, async (given) => {
        const reversed = Object.fromEntries(Object.entries(given).toReversed())
        const { send, trySend } = playing([
          entry(`GET /search?${new URLSearchParams(given)}`, { json: 1 }),
          entry('POST /things', { body: { given }, json: 2 }),
        ])
        expect([
          await send(new Search({ query: reversed })),
          await send(new Save({ body: { given: reversed } })),
        ]).toEqual([1, 2])
        expect((await trySend(new Search({ query: { ...given, z: 1 } }))).ok).toBe(false)
      }),
      { ...seeded, numRuns: 40 },
    )
  })

  test('forms, uploads and classes on one route match by their fields', async () => {
    const Form = endpoint({ method: 'PUT', body: form(typed()), response: typed() })
    const Upload = endpoint({ method: 'PATCH', body: multipart(typed()), response: typed() })
    const rpc = (name, response) =>
      endpoint({ method: 'POST', operation: name, body: z.object({ do: z.literal(name) }), response })
    const [Add, Name] = [rpc('add', z.number()), rpc('name', z.string())]
    const upload = (fileName) => ({
      mimeType: 'multipart/form-data; boundary=x',
      params: [{ name: 'file', fileName }],
    })
    const { send } = playing(
      [
        entry('PUT /', {
          postData: { mimeType: 'application/x-www-form-urlencoded', params: [{ name: 'a', value: 'x y' }] },
          json: 'form',
        }),
        entry('PATCH /', { postData: upload('a.png'), json: 'a' }),
        entry('PATCH /', { postData: upload('b.png'), json: 'b' }),
        entry('POST /', { body: { do: 'add' }, json: 3 }),
        entry('POST /', { body: { do: 'name' }, json: 'n' }),
      ],
      [Form, Upload, Add, Name],
    )
    expect(await send(new Form({ body: { a: 'x y' } }))).toBe('form')
    expect(await send(new Upload({ body: { file: new File(['bytes'], 'b.png') } }))).toBe('b')
    expect([
      await send(new Name({ body: { do: 'name' } })),
      await send(new Add({ body: { do: 'add' } })),
    ]).toEqual(['n', 3])
  })

  test('an id that only looks masked fits no other', async () => {
    for (const id of ['ord_00000001', '00000000-0000-4000-8000-000000000001'])
      expect((await playing([entry(`GET /users/${id}`, { json: ada })]).trySend(user(2))).ok).toBe(false)
  })

  test('a key that auth adds to the query plays no part', async () => {
    const auth = apiKey('appid', 'today', { in: 'query' })
    expect(
      await playing([entry('GET /users/1?appid=then', { json: ada })], undefined, { auth }).send(user(1)),
    ).toEqual(ada)
  })

  test('with another recorded base, links lead to the client’s', async () => {
    const link = { link: '<https://staging.test/api/search?page=2>; rel="next"' }
    const entries = [
      entry('GET https://staging.test/api/search', { json: 1, replyHeaders: link }),
      entry('GET https://staging.test/api/search?page=2', { json: 2 }),
    ]
    const api = playing(entries, undefined, {}, { baseUrl: 'https://staging.test/api' })
    expect(await drain(pages(api, new Search({}), byLink()))).toEqual({ items: [1, 2] })
  })

  test('a relative base is found on the page’s own origin', async () => {
    const headers = { referer: 'https://app.test/shop/' }
    const foreign = entry('GET https://ads.test/shop/api/users/1', { headers, json: 'an ad' })
    const api = requestGroup({ baseUrl: './api' }, [GetUser])
    const moved = api.with({ baseUrl })
    const har = harOf(
      foreign,
      foreign,
      entry('GET https://app.test/shop/api/users/1', { headers, json: ada }),
    )
    expect(
      await moved.send(user(1), { fetch: mockFetch(mockFromHar(moved, har, { baseUrl: './api' })) }),
    ).toEqual(ada)
  })

  test('written mocks come first, and a class that was not recorded gives way to later handlers', async () => {
    const api = requestGroup({ baseUrl }, [GetUser, GetMe])
    const recorded = mockFromHar(api, harOf(entry('GET /users/1', { json: ada })), {
      mocks: [mock(api, GetUser, { id: 0, name: 'Written' }, { once: true })],
    })
    expect(recorded.unserved).toEqual([{ endpoint: 'GET /users/me', reason: 'it was not recorded' }])
    for (const handlers of [
      mockFromSchemas(api, { mocks: recorded }),
      [...recorded, ...mockFromSchemas(api)],
    ])
      expect(await api.send(new GetMe(), { fetch: mockFetch(handlers) })).toHaveProperty('name')
    const { send } = api.with({ fetch: mockFetch(recorded) })
    expect([(await send(user(1))).name, (await send(user(1))).name]).toEqual(['Written', 'Ada'])
  })
})

describe('files as they come', () => {
  test('base64, pseudo-headers, a stale encoding, preflights, pages and other sites', async () => {
    const File = endpoint({ path: '/file', response: blob() })
    const Latin = endpoint({ path: '/latin', response: text() })
    const entries = [
      entry('OPTIONS /users/1', { status: 204, headers: { 'Access-Control-Request-Method': 'GET' } }),
      entry('GET /users/1', { headers: { 'sec-fetch-dest': 'document' }, content: { text: '<html>' } }),
      entry('GET https://other.test/v1/users/1', { json: 'foreign' }),
      entry('GET data:text/plain,x'),
      entry('GET /users/1', {
        headers: { ':authority': 'api.test' },
        replyHeaders: {
          ':status': '200',
          'Content-Encoding': 'gzip',
          'content-length': '3',
          'x-city': '東京',
        },
        content: { encoding: 'base64', text: btoa(JSON.stringify(ada)), mimeType: 'application/json' },
      }),
      entry('GET /file', { content: { encoding: 'base64', text: 'AP8=' } }),
      entry('GET /latin', {
        replyHeaders: { 'content-type': 'text/plain; charset=iso-8859-1' },
        content: { text: 'é' },
      }),
    ]
    const api = requestGroup({ baseUrl }, [GetUser, File, Latin])
    const { send } = api.with({
      fetch: mockFetch(mockFromHar(api, `\uFEFF${JSON.stringify(harOf(...entries))}`)),
    })
    expect(await send(user(1))).toEqual(ada)
    expect([...new Uint8Array(await (await send(new File())).arrayBuffer())]).toEqual([0, 255])
    expect(await send(new Latin())).toBe('é')
  })

  test('a redirect gives its last reply, and a 304 the cached one unless the app asked for it', async () => {
    const Fresh = endpoint({ path: '/fresh', response: byStatus({ 200: z.number(), 304: undefined }) })
    const { send } = playing(
      [
        entry('POST /things', { body: 1, status: 303, replyHeaders: { location: 'https://cdn.test/made' } }),
        entry('GET https://cdn.test/made', { json: 'made' }),
        entry('GET /fresh', { json: 7 }),
        entry('GET /fresh', { status: 304 }),
      ],
      [Save, Fresh],
    )
    expect(await send(new Save({ body: 1 }))).toBe('made')
    for (const _ of [1, 2]) expect(await send(new Fresh())).toEqual({ status: 200, body: 7 })
    expect((await send(new Fresh(), { headers: { 'if-none-match': '"a"' } })).status).toBe(304)
  })

  test('a failed or bodiless entry plays only where there is nothing better', async () => {
    const bodiless = { content: { size: 20, mimeType: 'application/json' } }
    const { send } = playing([
      entry('GET /users/1', { status: 0 }),
      entry('GET /users/1', { json: ada }),
      entry('GET /users/1', bodiless),
      entry('GET /users/2', { status: -1 }),
      entry('GET /users/3', bodiless),
    ])
    for (const _ of [1, 2]) expect(await send(user(1))).toEqual(ada)
    expect((await failure(send(user(2)))).message).toContain('a network error')
    expect((await failure(send(user(3)))).message).toContain('log.entries[4], has no body')
  })

  test('streams, and replies that need washing', async () => {
    const Rows = endpoint({ path: '/rows', response: ndjson(z.number()) })
    const Events = endpoint({ path: '/events', response: sse(z.number()) })
    const { send } = playing(
      [
        entry('GET /rows', { content: { text: '1\n2\n' } }),
        entry('GET /events', { content: { text: 'data: 1\n\n' } }),
        entry('GET /users/1', { content: { text: `)]}'${JSON.stringify(ada)}` } }),
      ],
      [Rows, Events, GetUser],
      { use: [wash((body) => body.replace(")]}'", ''))] },
    )
    expect([
      await drain(send(new Rows())),
      await drain(send(new Events())),
      await send(user(1)),
    ]).toMatchObject([{ items: [1, 2] }, { items: [{ data: 1 }] }, ada])
  })
})

describe('errors', () => {
  test('a stale reply is named, with its field', async () => {
    const { message } = await failure(
      playing([entry('GET /users/1', { json: { id: '1', name: 'Ada' } })]).send(user(1)),
    )
    expect(message).toMatch(
      /GetUser \(GET \/users\/{id}\), log.entries\[0], fails its schema.*\n {2}reply.id: .*expected number/,
    )
  })

  test('an unmatched call shows the nearest, and no credential', async () => {
    const { send } = playing([
      entry('POST /things', { body: { a: 0, b: 0 } }),
      entry('POST /things?access_token=hunter3', { body: { a: 1, b: 2, password: 'hunter2' } }),
    ])
    const { message } = await failure(send(new Save({ body: { a: 1, b: 3, password: 'hunter4' } })))
    expect(message).toContain('(log.entries[1]):\n  body.b is 3, and was 2\n  body.password is a credential')
    expect(message).not.toContain('hunter')
    expect((await failure(send(user(1)))).message).toContain(
      'no call of GetUser (GET /users/{id}) was recorded. The nearest is POST /v1/things',
    )
  })

  test.each([
    [{}, 'log.entries is not a list'],
    [harOf(entry('GET /'), { request: { method: 'GET' } }), 'log.entries[1].request.url must be a string'],
    [
      harOf({ request: { method: 'GET', url: baseUrl, headers: [{}] } }),
      'log.entries[0].request.headers[0].name must be',
    ],
    ['<html>', 'not a HAR file'],
  ])('a broken recording names its place: %#', (har, message) => {
    expect(() => mockFromHar(requestGroup({ baseUrl }, [GetUser]), har)).toThrow(message)
  })
})
