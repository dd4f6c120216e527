import { describe, expect, test } from 'vitest'
import { compileAndRun, content, imported, ref, runApp, specOf } from '../package/importer.ts'
import { tangledSpec } from '../support/tangled-spec.ts'

const text = { type: 'string' }
const object = (properties, required = []) => ({ type: 'object', properties, required })
const parameter = (place, name, schema = text) => ({ in: place, name, schema, required: place === 'path' })

const SCHEMAS = {
  User: object(
    {
      first_name: { type: 'string', description: 'What friends say', enum: ['ada_l', 'grace_h'] },
      address_1: text,
      HTML_url: text,
      _links: text,
      by_locale: { additionalProperties: object({ display_name: text }) },
      free_form: { type: 'object' },
      best_friend: ref('User'),
    },
    ['first_name'],
  ),
  Admin: {
    allOf: [
      object({ meta_data: object({ made_by: text }) }),
      object({ meta_data: object({ made_at: text }), is_root: { type: 'boolean' } }),
    ],
  },
  Clash: object({ user_id: text, userId: text, to_string: text, last_name: text }),
  Either: {
    anyOf: [
      { type: 'object' },
      object({ left_side: object({ a_b: text }) }),
      object({ right_side: object({ c_d: text }) }),
    ],
  },
  Several: { oneOf: [object({ x_y: text }, ['x_y']), object({ z_w: text }, ['z_w'])] },
  Lists: { oneOf: [{ items: object({ x_y: text }) }, { items: object({ z_w: text }) }] },
  Event: {
    oneOf: [
      object({ event_type: { const: 'user_made' }, data: object({ user_id: text }) }, ['event_type']),
      object({ event_type: { const: 'raw' }, data: { additionalProperties: text } }, ['event_type']),
    ],
  },
}

const echo = (name) => ({
  put: { operationId: `put${name}`, requestBody: content(ref(name)), responses: { 200: content(ref(name)) } },
})
const SPEC = specOf(
  {
    ...Object.fromEntries(Object.keys(SCHEMAS).map((name) => [`/${name}`, echo(name)])),
    '/teams/{team_id}': {
      post: {
        operationId: 'watch',
        parameters: [
          parameter('path', 'team_id'),
          parameter('header', 'X-Request-ID'),
          parameter('query', 'page_size', { type: 'integer' }),
          { ...parameter('query', 'tag_ids', { items: text }), explode: false },
          { ...parameter('query', 'sort_by', object({ made_at: text })), style: 'deepObject' },
        ],
        requestBody: content(object({ grant_type: text }), 'application/x-www-form-urlencoded'),
        responses: {
          200: content(ref('User'), 'application/x-ndjson'),
          404: content(object({ error_code: text }, ['error_code'])),
        },
      },
    },
  },
  SCHEMAS,
)

/** The wire's value, and the app's. */
const VALUES = [
  [
    'User',
    {
      not_listed: 1,
      HTML_url: 'a',
      first_name: 'ada_l',
      _links: 'b',
      address_1: 'c',
      best_friend: { first_name: 'grace_h' },
    },
    {
      not_listed: 1,
      htmlUrl: 'a',
      firstName: 'ada_l',
      _links: 'b',
      address1: 'c',
      bestFriend: { firstName: 'grace_h' },
    },
  ],
  [
    'User',
    {
      first_name: 'ada_l',
      by_locale: { en_GB: { display_name: 'a' } },
      free_form: { first_name: { a_b: 1 } },
    },
    { firstName: 'ada_l', byLocale: { en_GB: { displayName: 'a' } }, freeForm: { first_name: { a_b: 1 } } },
  ],
  ['User', { first_name: 'ada_l', firstName: 1 }, { firstName: 'ada_l', first_name: 1 }],
  [
    'Admin',
    { is_root: true, meta_data: { made_at: 'a', made_by: 'b' } },
    { isRoot: true, metaData: { madeAt: 'a', madeBy: 'b' } },
  ],
  [
    'Clash',
    { user_id: 'a', userId: 'b', to_string: 'c', last_name: 'd' },
    { user_id: 'a', userId: 'b', to_string: 'c', lastName: 'd' },
  ],
  ['Either', { right_side: { c_d: 'a' } }, { rightSide: { cD: 'a' } }],
  ['Either', { left_side: { a_b: 'a' }, other_key: 1 }, { leftSide: { aB: 'a' }, other_key: 1 }],
  ['Several', { z_w: 'a', x_y: 'b' }, { zW: 'a', xY: 'b' }],
  ['Lists', [{ z_w: 'a' }], [{ zW: 'a' }]],
  [
    'Event',
    { data: { user_id: 'a' }, event_type: 'user_made' },
    { data: { userId: 'a' }, eventType: 'user_made' },
  ],
  ['Event', { event_type: 'raw', data: { user_id: 'a' } }, { eventType: 'raw', data: { user_id: 'a' } }],
]

describe.each(['zod', 'valibot'])('--keys camel with %s', (library) => {
  const importing = (spec = SPEC, ...flags) =>
    imported(spec, '--schemas', library, '--keys', 'camel', ...flags)

  test('renames what the spec declares, and sends each value back as it came', async () => {
    const { folder, output } = await importing()
    expect(output).toContain(
      'Clash: "user_id" and "userId" would share the name userId, so they are not renamed',
    )
    expect(output).toContain('Clash: "to_string" would be toString, which every object has')
    const results = await runApp(
      folder,
      `import * as all from './api/index.ts'
      const results = []
      for (const [name, , body] of ${JSON.stringify(VALUES)}) {
        let sent
        const fetch = async (request) => new Response((sent = await request.text()), { headers: request.headers })
        const reply = await all.client.send(new all['Put' + name]({ body }), { baseUrl: 'http://localhost', fetch })
        results.push([name, sent, reply])
      }
      console.log(JSON.stringify(results))`,
    )
    expect(results.map(([name, sent, reply]) => [name, JSON.parse(sent), reply])).toEqual(VALUES)
    // Keys keep their order too, but for two spellings of one.
    const inOrder = VALUES.map(([, wire]) => wire).filter((wire) => !('firstName' in wire))
    expect(results.map(([, sent]) => sent)).toEqual(
      expect.arrayContaining(inOrder.map((wire) => JSON.stringify(wire))),
    )
  })

  test('covers params, the query, a form, stream items and errors, in types and on the wire', async () => {
    const { folder } = await importing()
    const result = await compileAndRun(
      folder,
      `import { client, PutAdmin, PutEvent, Watch } from './api/index.js'
      import type { User } from './api/index.js'
      const seen: unknown[] = []
      const replying = (body: string, status: number) => client.with({
        baseUrl: 'http://localhost',
        async fetch(request: Request) {
          seen.push([request.url, request.headers.get('x-request-id'), await request.text()])
          return new Response(body, { status, headers: { 'content-type': 'application/json' } })
        },
      })
      const watch = new Watch({
        params: { teamId: 'a_b', xRequestId: 'r' },
        query: { tagIds: ['x', 'y'], pageSize: 2, sortBy: { madeAt: 'up' } },
        body: { grantType: 'g' },
      })
      for await (const user of await replying('{"first_name":"ada_l"}\\n', 200).send(watch)) seen.push(user.firstName)
      const result = await replying('{"error_code":"gone"}', 404).trySend(new Watch({ params: { teamId: 'b' } }))
      if (!result.ok && result.error.kind === 'api') seen.push(result.error.body.errorCode)
      console.log(JSON.stringify(seen))

      export async function types(user: User) {
        // @ts-expect-error
        void user.first_name
        // @ts-expect-error
        void new Watch({ params: { team_id: 'a' } })
        // @ts-expect-error
        void new PutAdmin({ body: { is_root: true } })
        const event = await client.send(new PutEvent({ body: { eventType: 'raw' } }))
        return [user.byLocale?.en?.displayName, event.eventType === 'user_made' && event.data?.userId]
      }`,
    )
    expect(result).toEqual([
      ['http://localhost/teams/a_b?tag_ids=x,y&page_size=2&sort_by%5Bmade_at%5D=up', 'r', 'grant_type=g'],
      'ada_l',
      ['http://localhost/teams/b', null, ''],
      'gone',
    ])
  })

  test('any tangle of schemas gives back what it read', async () => {
    const kinds = ['p', 'q'].map((kind) => object({ the_tag: { const: kind }, x_y: text }, ['the_tag']))
    const spec = tangledSpec([text, { type: 'integer' }, { type: 'object' }, ...kinds], 60, [
      'a',
      'b_c',
      'D e',
    ])
    for (const { put } of Object.values(spec.paths)) put.responses = { 200: put.requestBody }
    const { folder } = await importing(spec)
    const { renamed, changed } = await runApp(
      folder,
      `import { isDeepStrictEqual } from 'node:util'
      import { fake } from 'request-group/mock/generate'
      import * as all from './api/index.ts'
      const result = { renamed: 0, changed: [] }
      for (const { name, response } of all.api.requests.filter(({ response }) => response?.['~sending']))
        for (let seed = 1; seed <= 10; seed++) {
          let wire
          // Some tangles allow no value at all.
          try { wire = fake(response['~sending'].schema, undefined, { seed }) } catch { break }
          const { value } = response['~standard'].validate(wire)
          if (!isDeepStrictEqual(value, wire)) result.renamed++
          if (!isDeepStrictEqual(response['~sending'].prepare(value, name), wire)) result.changed.push([name, wire, value])
        }
      console.log(JSON.stringify(result))`,
    )
    expect(changed).toEqual([])
    expect(renamed).toBeGreaterThan(50)
  })

  test('works beside --dates and --int64', async () => {
    const Log = object({
      made_at: { type: 'string', format: 'date-time' },
      row_id: { type: 'integer', format: 'int64' },
    })
    const { folder } = await importing(specOf({ '/': echo('Log') }, { Log }), '--dates', '--int64', 'bigint')
    const result = await compileAndRun(
      folder,
      `import { client, PutLog } from './api/index.js'
      let sent = ''
      const fetch = async (request: Request) => new Response((sent = await request.text()), { headers: request.headers })
      const log = await client.send(new PutLog({ body: { madeAt: new Date(0), rowId: 2n ** 60n } }), { baseUrl: 'http://localhost', fetch })
      console.log(JSON.stringify([sent, log.madeAt?.getTime(), String(log.rowId)]))`,
    )
    expect(result).toEqual([
      '{"made_at":"1970-01-01T00:00:00.000Z","row_id":1152921504606846976}',
      0,
      '1152921504606846976',
    ])
  })
})
