import { type } from 'arktype'
import { blob, byStatus, envelope, ndjson, requestGroup, sse, text, typed } from 'request-group'
import { mock, mockFetch } from 'request-group/mock'
import { mockFromSchemas } from 'request-group/mock/generate'
import { expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { z as oldZod } from 'zod/v3'
import { drain, endpoint, failure } from '../../../../e2e/support/index.ts'

const User = z.object({ id: z.int(), name: z.string(), email: z.email(), createdAt: z.iso.datetime() })
const Get = endpoint({ path: '/users/{id}', response: User })
const groupOf = (...classes) => requestGroup({ baseUrl: 'http://a.test' }, classes)
const generated = (api, options?) => api.with({ fetch: mockFetch(mockFromSchemas(api, options)) })

function replyOf(response, seed = 1) {
  const Class = endpoint({ response })
  return generated(groupOf(Class), { seed }).send(new Class())
}

test('data is plausible, repeatable, and agrees with the request', async () => {
  const get = (id, seed) => generated(groupOf(Get), { seed }).send(new Get({ params: { id } }))
  const user = await get(7, 1)
  expect(user).toEqual({
    id: 7,
    name: expect.stringMatching(/^[A-Z][a-z]+ [A-Z][a-z]+$/),
    email: expect.stringMatching(/@example\.com$/),
    createdAt: expect.stringMatching(/^202[45]-/),
  })
  expect(await get(7, 1)).toEqual(user)
  expect((await get(7, 2)).createdAt).not.toBe(user.createdAt)
  expect((await get(8, 1)).createdAt).not.toBe(user.createdAt)

  const Create = endpoint({ method: 'POST', body: User.pick({ name: true }), response: User })
  expect(await generated(groupOf(Create)).send(new Create({ body: { name: 'Zoe' } }))).toMatchObject({
    name: 'Zoe',
  })
})

const Tree = z.object({
  name: z.string(),
  get children() {
    return z.array(Tree)
  },
})
const Chain = z.object({
  get next() {
    return Chain.nullable()
  },
})

test.each([
  ['recursion through a list', Tree],
  ['recursion through null', Chain],
  [
    'formats and bounds',
    z.object({
      a: z.uuid(),
      b: z.url(),
      c: z.number().gt(0).lt(1),
      d: z.string().length(3),
      e: z.string().regex(/^[A-Z]{2}-\d+$/),
      f: z.iso.date(),
    }),
  ],
  [
    'unions, records and tuples',
    z.tuple([
      z.discriminatedUnion('t', [
        z.object({ t: z.literal('a') }),
        z.object({ t: z.literal('b'), n: z.int() }),
      ]),
      z.record(z.string(), z.boolean()),
    ]),
  ],
  ['a refinement', z.object({ from: z.int(), to: z.int() }).refine(({ from, to }) => from < to)],
  ['ArkType', type({ id: 'number.integer > 0', 'tags?': 'string[]' })],
])('%s: every seed passes the schema', async (_, schema) => {
  for (let seed = 0; seed < 25; seed++) {
    const reply = await replyOf(schema, seed)
    expect((await schema['~standard'].validate(reply)).issues).toBeUndefined()
  }
})

test('every kind of format is served', async () => {
  expect(await replyOf(undefined)).toBeUndefined()
  expect(await replyOf(text())).toMatch(/^[A-Z].+\.$/)
  expect((await replyOf(blob())).size).toBeGreaterThan(0)
  expect((await replyOf(envelope('all', z.array(User)))).length).toBeGreaterThan(0)
  expect(await replyOf(byStatus({ 200: typed(), 202: z.literal('queued') }))).toEqual({
    status: 202,
    body: 'queued',
  })
  expect((await drain(replyOf(ndjson(User)))).items).toHaveLength(3)
  expect((await drain(replyOf(sse(z.literal(1))))).items.map(({ data }) => data)).toEqual([1, 1, 1])
})

test('it names the classes that it cannot serve, and handwritten mocks take precedence', async () => {
  const warned = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warned.mockRestore())
  const [Typed, Written, Plain] = [typed(), typed(), oldZod.string()].map((response, index) =>
    endpoint({ path: `/${index}`, response }),
  )
  const api = groupOf(Get, Typed, Written, Plain)
  const ada = { id: 1, name: 'Ada', email: 'ada@example.com', createdAt: '2026-01-01T00:00:00Z' }
  const handlers = mockFromSchemas(api, {
    mocks: [mock(api, Written, 'mine'), mock(api, Get, ada, { match: ({ params }) => params.id === '1' })],
  })

  expect(handlers.unserved).toEqual([
    { endpoint: 'GET /0', reason: 'typed() has no run-time shape' },
    { endpoint: 'GET /2', reason: 'its zod schema gives no Standard JSON Schema' },
  ])
  expect(warned.mock.calls).toEqual([[expect.stringContaining('GET /0: typed()')]])
  const { send } = api.with({ fetch: mockFetch(handlers) })
  expect([await send(new Written()), await send(new Get({ params: { id: 1 } }))]).toEqual(['mine', ada])
  expect(await send(new Get({ params: { id: 2 } }))).toMatchObject({ id: 2 })
})

test('a schema that no generated value passes is an error that names the class', async () => {
  expect((await failure(replyOf(z.string().refine(() => false)))).message).toContain('cannot answer GET /')
})

test('a class that no generated value passes is in unserved', () => {
  const Locked = endpoint({ response: type({ key: type('string').narrow((key) => key === 'only') }) })
  expect(mockFromSchemas(groupOf(Get, Locked)).unserved).toEqual([
    { endpoint: 'GET /', reason: expect.stringContaining('at key') },
  ])
})

test("a mock's match gets the cookies, and leaves other callers to the generated mock", async () => {
  const api = groupOf(Get)
  const match = ({ cookies }) => cookies.user === 'a b'
  const mocks = [mock(api, Get, () => new Response(null, { status: 403 }), { match })]
  const fetch = mockFetch(mockFromSchemas(api, { mocks }))
  async function statusWith(cookie) {
    // A browser drops a Cookie header that a script sets.
    for (const pair of globalThis.document ? cookie.split('; ') : []) {
      document.cookie = pair
      onTestFinished(() => void (document.cookie = `${pair}; Max-Age=0`))
    }
    const init = { headers: { cookie }, credentials: 'include' } as const
    return (await fetch(new Request('http://a.test/users/1', init))).status
  }
  expect([await statusWith('x=1; user=a%20b'), await statusWith('user=c')]).toEqual([403, 200])
})

test.each([7, 'usr_09', 'ada', '3fa85f64-5717-4562-b3fc-2c963f66afa6'])(
  'rows with the example id %s each get their own, and keep the rest',
  async (id) => {
    const Id = typeof id === 'number' ? z.int() : id.length > 30 ? z.uuid() : z.string()
    const team = z.object({ id: z.int().meta({ examples: [1] }) })
    const byField = z.object({ id: Id.meta({ examples: [id] }), team })
    const byRow = z.object({ id: Id, team }).meta({ examples: [{ id, team: { id: 1 } }] })
    for (const Row of [byField, byRow]) {
      for (const rows of [await replyOf(z.array(Row)), (await drain(await replyOf(ndjson(Row)))).items]) {
        expect(rows[0].id).toBe(id)
        expect(rows.length).toBeGreaterThan(1)
        expect(new Set(rows.map((row) => row.id)).size).toBe(rows.length)
        expect(rows.map((row) => row.team.id)).toEqual(rows.map(() => 1))
      }
    }
  },
)

test.each([
  ['time', /^\d\d:\d\d:\d\d/],
  ['duration', /^P(\d+[YMWD])*(T(\d+[HMS])+)?$/],
  ['byte', /^([\w+/]{4})+$/],
  ['decimal', /^\d+(\.\d+)?$/],
  ['int64', /^\d+$/],
])('text of the format %s is in that format', async (format, pattern) => {
  for (let seed = 1; seed <= 20; seed++)
    expect(await replyOf(z.string().meta({ format }), seed)).toMatch(pattern)
})
