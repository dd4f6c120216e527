// `fake`, and mocks that are generated or written by hand.
import { BASE, lines, object, requestClass } from './dice.ts'
import type { Dice } from './dice.ts'

/** A field's name and schema, and a value that a test may give it. */
const FIELDS: [name: string, schema: string, given: string][] = [
  ['name', 'z.string()', `'sent-name'`],
  ['email', 'z.email()', `'sent-a@example.com'`],
  ['price', 'z.number().min(1)', '9001'],
  ['tags', 'z.array(z.string()).min(1)', `['sent-tag']`],
  ['note', 'z.string().nullable()', 'null'],
  ['nick', 'z.string().optional()', 'undefined'],
  ['role', `z.enum(['sent-a', 'sent-b']).default('sent-a')`, `'sent-b'`],
  ['createdAt', 'z.iso.datetime()', `'2030-01-15T10:00:00Z'`],
  ['length', 'z.string().transform((text) => text.length)', `'sent-text'`],
  ['code', 'z.string().refine((text) => text.length > 2)', `'sent-code'`],
  ['owner', 'z.object({ id: z.uuid(), name: z.string(), city: z.string() })', `{ name: 'sent-owner' }`],
  ['rows', 'z.array(z.object({ id: z.uuid(), label: z.string() })).length(2)', `[{ label: 'sent-1' }, {}]`],
  [
    'pay',
    `z.discriminatedUnion('by', [z.object({ by: z.literal('sent-card'), last: z.string() }), z.object({ by: z.literal('sent-cash') })])`,
    `{ by: 'sent-card' }`,
  ],
  ['extra', 'z.record(z.string(), z.number())', '{ a: 9002 }'],
]
/** The shape of these depends on what is invented, unless they are given. */
const VARYING = new Set(['note', 'nick', 'role', 'pay', 'extra'])

export function fixture(dice: Dice): string {
  const isExact = dice.chance(0.4)
  const fields = dice.some(0.3, ...FIELDS)
  const given = fields.filter(([name]) => (!isExact && VARYING.has(name)) || dice.chance(0.3))
  const overrides = object(
    given.map(([name, , value]) => `${name}: ${value}`),
    dice.some(0.1, dice.pick('id: 9005', `id: 'wrong'`, 'unknown: 9003')),
  )
  const response = dice.pick('Item', 'Item', 'Item', `envelope('data', Item)`, 'z.array(Item).length(2)')
  const subject = dice.pick(
    response.includes('array') ? `Get, [${overrides}, {}]` : `Get, ${overrides}`,
    `Item, ${overrides}`,
  )
  const seed = dice.pick('', ', { seed: 2 }')
  const show = (label: string, made: string) =>
    `await watch('${label}', () => ${isExact ? `seeExactly('${label} exactly', ${made})` : `shape(withoutId(${made}))`})`
  return lines(
    `const Item = z.object(${object(
      'id: z.int()',
      fields.map(([name, schema]) => `${name}: ${schema}`),
    )})`,
    requestClass(
      'Get',
      'GET /items/{id}',
      `response = ${response}`,
      'errors = { 404: z.object({ title: z.string() }) }',
    ),
    !isExact &&
      'const withoutId = (made) => [made].flat().map(({ id, ...rest }) => ({ ...rest, number: id }))',
    show('fake', `fake(${subject}${seed})`),
    dice.some(
      0.2,
      show('fake error', 'fake(Get, {}, { status: 404 })'),
      show('fake in Valibot', `fake(v.object({ id: v.number(), name: v.string() }), { name: 'sent-name' })`),
    ),
    `await watch('the same twice', () => JSON.stringify(fake(${subject})) === JSON.stringify(fake(${subject})))`,
    `await watch('ids are equal', () => [fake(Item).id === fake(Item, ${overrides}).id, fake(Item).id === fake(Item, {}, { seed: 2 }).id])`,
  )
}

function handWritten(dice: Dice): string {
  const user = (name: string) => `{ id: 9001, name: ${name} }`
  const options = object(
    dice.some(0.2, 'once: true', `match: ({ params }) => (count('match'), params.id !== '2')`),
  )
  return dice.pick(
    `mock(api, Get, ${dice.pick(user(`'sent-plain'`), `({ params }) => (count('resolver'), ${user(`'sent-' + params.id`)})`, `async ({ reply }) => (await sleep(30), reply(404, { title: 'sent-no' }))`, `() => ({ id: 'wrong' })`, `() => fail('resolver')`, `() => new Response('no', { status: 503 })`, `fake(Get, ${user(`'sent-fake'`)})`)}, ${options})`,
    `mock(api, Me, ${user(`'sent-me'`)})`,
    `mock(api, List, ({ query, cookies }) => [${user(`'sent-' + [query.getAll('tag'), cookies.a]`)}], ${options})`,
    `mock(api, Create, ({ body, reply }) => reply(201, ${user('body.name')}, { headers: { 'set-cookie': 'a=1' } }), ${options})`,
    `mock(api, Feed, async function* () { yield ${user(`'sent-item'`)} })`,
    `http.${dice.pick('get', 'all')}('${dice.pick('*/users/:id', 'http://127.0.0.1/api/users/me', '*')}', () => (count('msw'), ${dice.pick(`HttpResponse.json(${user(`'sent-msw'`)})`, 'undefined')}))`,
  )
}

export function mocks(dice: Dice): string {
  const own = dice.times(0, 3, () => handWritten(dice)).join(', ')
  const stateful = dice.some(0.25, 'stateful: true')
  const handlers = dice.pick(
    `mockFromSchemas(api, ${object('mocks: own', 'seed: 1', stateful)})`,
    `[...own, ...mockFromSchemas(api, ${object(stateful)})]`,
    `[...mockFromSchemas(${dice.pick('api', `requestGroup({ ${BASE} }, [Get, Create])`)}), ...own]`,
    'own',
  )
  const request = () =>
    dice.pick(
      `new Get({ params: { id: ${dice.pick(1, 2, `'me'`, `'a/b c'`)} } })`,
      'new Me()',
      `new List({ query: { tag: ['a', 'b'] } }), { headers: { cookie: 'a=2' } }`,
      `new Create({ body: { name: 'sent-new', age: 9004 } })`,
      'new Untyped()',
    )
  return lines(
    'const User = z.object({ id: z.int(), name: z.string() })',
    requestClass(
      'Get',
      'GET /users/{id}',
      'response = User',
      'errors = { 404: z.object({ title: z.string() }) }',
    ),
    requestClass('Me', 'GET /users/me', `response = ${dice.pick('User', 'User', 'typed()')}`),
    requestClass(
      'List',
      'GET /users',
      'query = z.object({ tag: z.array(z.string()) })',
      'response = z.array(User).min(1).max(3)',
    ),
    requestClass(
      'Create',
      'POST /users',
      `body = ${dice.pick('json', 'form', 'multipart')}(z.object({ name: z.string(), age: z.number() }))`,
      'response = User',
    ),
    requestClass('Feed', 'GET /feed', `response = ${dice.pick('ndjson', 'sse')}(User)`),
    requestClass('Untyped', 'GET /untyped', 'response = typed()'),
    `const api = requestGroup({ ${BASE} }, [Get, Me, List, Create, Feed, Untyped])`,
    `const own = [${own}]`,
    `const handlers = ${handlers}`,
    `see('unserved', handlers.unserved?.length)`,
    'const client = api.with({ fetch: mockFetch(handlers) })',
    `const named = (result) => ({ ...result, data: [result.data].flat()[0]?.name })`,
    dice.times(2, 4, (n) => {
      const sent = request()
      return `await ask('${n}. ${/\w+(?=\()/.exec(sent)}', client.trySend(${sent}).then(named))`
    }),
    dice.some(
      0.2,
      `await watch('feed', async () => { const { items: [first], error } = await collect(await client.send(new Feed())); return [shape((first?.data ?? first)?.name), error] })`,
    ),
    dice.some(
      0.2,
      `await ask('bad body', createClient({ ${BASE}, fetch: mockFetch(handlers) }).trySend(new (class extends Create { static body = typed() })({ body: {} })))`,
    ),
  )
}
