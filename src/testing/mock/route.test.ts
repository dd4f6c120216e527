import fc from 'fast-check'
import { createClient, requestGroup, typed } from 'request-group'
import { mock, mockAll, mockFetch } from 'request-group/mock'
import { expect, test } from 'vitest'
import { endpoint, failure, outgoing, seeded } from '../../../e2e/support/index.ts'

/** The placeholders that a mock gets for a request, or `undefined` if the client refuses it. */
async function roundTrip(baseUrl, statics, params) {
  const Class = endpoint({ ...statics, response: typed() })
  const api = createClient({ baseUrl })
  const fetch = mockFetch([mock(api, Class, (call) => call.params)])
  const result = await api.trySend(new Class({ params }), { fetch })
  if (!result.ok && result.error.kind !== 'request') throw result.error
  return result.data
}

const base = fc.constantFrom('http://a.test', 'http://a.test/v1/', 'http://a.test/v 1/(é)?q0=base')
const literal = fc.string({
  unit: fc.constantFrom(...'ab1.-_~:@*+()[]$^|,; é€#}', '{{', '%20'),
  maxLength: 3,
})
const value = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.string({ maxLength: 8 }),
  fc.constantFrom('a/b', '%2F', '+', '.x', '/a/'),
)
const values = (prefix, list) => Object.fromEntries(list.map((text, index) => [prefix + index, text]))

test('a mock matches the URL that the client builds, and gets the same placeholders back', async () => {
  const segment = fc.tuple(literal, literal, value)
  let accepted = 0
  await fc.assert(
    fc.asyncProperty(
      base,
      fc.array(segment, { maxLength: 3 }),
      fc.option(value),
      fc.array(value, { maxLength: 2 }),
      async (baseUrl, segments, rest, query) => {
        const path =
          segments.map(([before, after], index) => `/${before}{p${index}}${after}`).join('') +
          (rest === null ? '/end' : '/{*rest}') +
          query.map((_, index) => `${index ? '&' : '?'}q${index}=<{q${index}}>`).join('')
        const params = {
          ...values(
            'p',
            segments.map(([, , text]) => text),
          ),
          ...values('q', query),
          ...(rest !== null && { rest }),
        }
        const seen = await roundTrip(baseUrl, { path }, params)
        accepted += Number(!!seen)
        expect(seen ?? params).toEqual(params)
      },
    ),
    { ...seeded, numRuns: 1000 },
  )
  expect(accepted).toBeGreaterThan(500)
})

test('two placeholders in one segment come back as values that give the same URL', async () => {
  await fc.assert(
    fc.asyncProperty(literal, value, value, async (between, a, b) => {
      const statics = { path: `/x{a}${between}{b}` }
      const seen = await roundTrip('http://a.test', statics, { a, b })
      fc.pre(!!seen && !/^\.\.?$/.test(seen.b))
      const urlOf = async (params) => (await outgoing(new (endpoint(statics))({ params }))).url
      expect(await urlOf(seen)).toBe(await urlOf({ a, b }))
    }),
    seeded,
  )
})

test.each([
  [{ path: '/{name}.{ext}' }, { name: 'a.tar', ext: 'gz' }],
  [{ path: '/{a},{b}' }, { a: '1,2', b: '3,4' }],
  [{ path: '/{id}/{a}-{id}' }, { id: '1', a: '2' }],
  [{ path: '/{id}/{a}-{id}' }, { id: 'x-y', a: '2' }],
  [
    { headers: { 'X-{name}': 'v {value}', 'x-fixed': '{other}', 'If-Match': '{etag?}' } },
    { name: 'tag', value: '', other: 'é%20' },
  ],
])('%j gives back %j', async (statics, params) => {
  expect(await roundTrip('http://a.test', statics, params)).toEqual(params)
})

function routed(classes, options = {}) {
  const group = requestGroup({ baseUrl: 'http://a.test' }, classes)
  const mocks = classes.map((Class, index) => mock(group, Class, index, options[index]))
  return { mocks, api: group.with({ fetch: mockFetch(mockAll(group, mocks)) }) }
}
const on = (path, statics?) => endpoint({ path, response: typed(), ...statics })

test('literal text wins over a placeholder, in any order of mocks', async () => {
  const classes = ['/{*all}', '/u/{id}', '/u/{id}:stop', '/u/me', '/u/me?view={id}', '/u/me?view=full'].map(
    (path) => on(path),
  )
  const { api, mocks } = routed(classes)
  const calls = classes.map((Class) => new Class({ params: { id: 1, all: 'u/me/x' } }))
  expect(await Promise.all(calls.map((call) => api.send(call)))).toEqual([0, 1, 2, 3, 4, 5])
  expect(mockAll(api, mocks).map((handler) => mocks.indexOf(handler))).toEqual([5, 4, 3, 2, 1, 0])
  expect((await failure(api.send(calls[3], { fetch: mockFetch([mocks[1]]) }))).message).toContain(
    'no mock matches',
  )
})

test('classes on one route are told apart by match, or by their literal headers', async () => {
  const rpc = (operation, statics?) => on('/rpc', { method: 'POST', operation, body: typed(), ...statics })
  const byBody = [rpc('rest'), rpc('add')]
  const { api } = routed(byBody, { 1: { match: ({ body }) => body === 'add' } })
  expect([
    await api.send(new byBody[0]({ body: 'x' })),
    await api.send(new byBody[1]({ body: 'add' })),
  ]).toEqual([0, 1])

  const byHeader = ['a', 'b'].map((name) => rpc(name, { headers: { 'X-Target': name } }))
  expect(await routed(byHeader).api.send(new byHeader[1]({ body: 1 }))).toBe(1)
  expect(() => routed(byBody)).toThrow('POST /rpc (rest) and POST /rpc (add) share a route')
})

test('another origin, base or method does not match', async () => {
  const Get = on('/u')
  const { api } = routed([Get])
  for (const baseUrl of ['http://b.test', 'http://a.test/v2', 'https://a.test']) {
    expect((await failure(api.sendTo(baseUrl, new Get()))).message).toBe(
      `GET ${baseUrl}/u: no mock matches this request`,
    )
  }
  const asDelete = (sent, next) => next(new Request(sent, { method: 'DELETE' }))
  expect((await failure(api.send(new Get(), { use: [asDelete] }))).message).toContain('DELETE')
})

test('a resolver needs a baseUrl on the mock, and a class’s own base is followed', async () => {
  const [Get, Own] = [on('/u'), on('/own', { settings: { baseUrl: 'http://own.test' } })]
  const api = requestGroup({ baseUrl: () => 'http://a.test/eu' }, [Get, Own])
  expect(() => mock(api, Get, 1)).toThrow('pass the mock one: { baseUrl }')
  const fetch = mockFetch([mock(api, Get, 1, { baseUrl: 'http://a.test/eu' }), mock(api, Own, 2)])
  expect([await api.send(new Get(), { fetch }), await api.send(new Own(), { fetch })]).toEqual([1, 2])
})

test('a mock matches a path with and without each optional placeholder', async () => {
  const path = '/{lang?}/log/{year?}/{month?}?by={by?}&all=1'
  const given = fc.record({ lang: fc.constant('de'), by: value }, { requiredKeys: [] })
  const date = fc.constantFrom({}, { year: '2026' }, { year: '2026', month: '5' })
  const property = fc.asyncProperty(base, given, date, async (baseUrl, some, more) => {
    expect(await roundTrip(baseUrl, { path }, { ...some, ...more })).toEqual({ ...some, ...more })
  })
  await fc.assert(property, { ...seeded, numRuns: 50 })
})

test('a class with the very path wins over one whose optional placeholder is absent', async () => {
  const [Versioned, Plain] = ['/items/{id}/{version?}', '/items/{id}'].map((path) =>
    endpoint({ path, response: typed() }),
  )
  const api = requestGroup({ baseUrl: 'http://a.test' }, [Versioned, Plain])
  const fetch = mockFetch(
    mockAll(api, [mock(api, Versioned, () => 'versioned'), mock(api, Plain, () => 'plain')]),
  )
  expect(await api.send(new Plain({ params: { id: 1 } }), { fetch })).toBe('plain')
  expect(await api.send(new Versioned({ params: { id: 1, version: 2 } }), { fetch })).toBe('versioned')
})
