import { requestGroup } from 'request-group'
import { mockFetch } from 'request-group/mock'
import { fake, mockFromSchemas } from 'request-group/mock/generate'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { endpoint } from '../../../e2e/support/index.ts'
import { jsonSchemaOf } from './shape-of.ts'

const text = (...checks) => v.pipe(v.string(), ...checks)
const Tree = v.object({ name: v.string(), children: v.array(v.lazy(() => Tree)) })

test.each(
  Object.entries({
    formats: v.tuple(
      [v.email, v.url, v.uuid, v.ip, v.ipv6, v.isoDate, v.isoTimestamp].map((is) => text(is())),
    ),
    'formats that are patterns': v.tuple(
      [v.isoDateTime, v.isoTime, v.isoWeek, v.hexColor, v.ulid, v.slug, v.digits, v.nanoid].map((is) =>
        text(is()),
      ),
    ),
    lengths: v.tuple([text(v.length(12)), text(v.minLength(40)), v.pipe(v.array(v.null()), v.minLength(7))]),
    affixes: v.tuple([text(v.startsWith('a.b')), text(v.endsWith('(z)')), text(v.regex(/^[A-Z]{3}$/))]),
    numbers: v.pipe(v.number(), v.integer(), v.gtValue(1000), v.maxValue(1010), v.multipleOf(5)),
    'far numbers': v.tuple(
      [v.minValue(2012), v.gtValue(1e9), v.maxValue(-5000)].map((is) => v.pipe(v.number(), is)),
    ),
    choices: v.tuple([v.picklist(['a', 1]), v.enum({ A: 'a' }), v.literal(true), v.nullish(v.boolean())]),
    variants: v.variant('kind', [
      v.object({ kind: v.literal('a'), a: v.number() }),
      v.object({ kind: v.literal('b') }),
    ]),
    records: v.tuple([v.record(v.picklist(['a', 'b']), v.number()), v.record(text(v.uuid()), v.boolean())]),
    intersections: v.intersect([v.object({ a: v.number() }), v.object({ b: text(v.email()) })]),
    'derived objects': v.required(v.partial(v.omit(v.strictObject({ a: v.number(), b: v.string() }), ['b']))),
    'a tree': Tree,
  }),
)('fake gives valid values for %s', (_, schema) => {
  for (let seed = 1; seed <= 10; seed++)
    expect(v.safeParse(schema, fake(schema, undefined, { seed })).issues).toBeUndefined()
})

test('checks after a change of type say nothing about the input', () => {
  const schema = text(v.digits(), v.toNumber(), v.minValue(3))
  expect(jsonSchemaOf(schema)).toEqual({ type: 'string', pattern: '^\\d+$' })
  expect(jsonSchemaOf(schema, 'output')).toEqual({ type: 'number', minimum: 3 })
})

test('a schema with no end has no shape', () => {
  const endless = () => v.object({ next: v.optional(v.lazy(() => endless())) })
  expect(jsonSchemaOf(endless())).toBeUndefined()
})

test('the backend keeps what is sent, through transforms and defaults', async () => {
  const Note = v.object({
    id: v.pipe(v.number(), v.integer()),
    title: text(v.toUpperCase()),
    tags: v.array(v.string()),
    state: v.optional(v.picklist(['open', 'done']), 'open'),
  })
  const Add = endpoint({
    method: 'POST',
    path: '/notes',
    body: v.pick(Note, ['title', 'tags']),
    response: Note,
  })
  const Get = endpoint({ path: '/notes/{id}', response: Note })
  const group = requestGroup({ baseUrl: 'http://a.test' }, [Add, Get])
  const api = group.with({ fetch: mockFetch(mockFromSchemas(group, { stateful: true })) })

  const { id } = await api.send(new Add({ body: { title: 'milk', tags: ['b'] } }))
  expect(await api.send(new Get({ params: { id } }))).toEqual({
    id,
    title: 'MILK',
    tags: ['b'],
    state: 'open',
  })
})
