// What a spec says is obeyed, or a warning names the operation.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { writeFiles } from '../support/run.ts'
import { command, content, expectToCompile, imported, ref, runApp, specOf } from '../package/importer.ts'

const text = { type: 'string' }
const binary = { type: 'string', format: 'binary' }
const list = (items) => ({ type: 'array', items })
const object = (properties, more?) => ({ type: 'object', properties, ...more })
const strict = (properties) => object(properties, { required: Object.keys(properties) })
const media = (types) => ({
  content: Object.fromEntries(Object.entries(types).map(([type, schema]) => [type, { schema }])),
})
const get = (operationId, reply, more?) => ({ get: { operationId, responses: { 200: reply }, ...more } })
const post = (operationId, requestBody) => ({ post: { operationId, requestBody, responses: { 204: {} } } })
const encodedAs = (type, schema, encoding) => ({ content: { [type]: { schema, encoding } } })
const servers = [{ url: 'https://api.example.test' }]
const source = (folder, name) => readFileSync(join(folder, 'api', name), 'utf8')

/** `wire` gives what a request looks like, and `read` what a reply becomes. Neither uses the network. */
const PRELUDE = `import { bearer, exponential, type AnyRequest, type Client } from 'request-group'
  import * as out from './api/index.js'
  const api = (out.api as Client<any, any>).with({ retry: exponential(), auth: bearer('t') }) as Client
  async function wire(request: AnyRequest, client = api) {
    let sent!: Request
    await client.sendRaw(request, { fetch: (given) => ((sent = given), new Response()) })
    return { url: decodeURIComponent(sent.url.replaceAll('%2F', '%252F').replaceAll('%2C', '%252C')), headers: Object.fromEntries(sent.headers), body: await sent.text() }
  }
  async function read(request: AnyRequest, body: string, type = 'application/json') {
    const reply: unknown = await api.send(request, { fetch: () => new Response(body, { headers: { 'content-type': type } }) })
    if (reply instanceof Blob) return \`blob \${await reply.text()}\`
    if (!(Symbol.asyncIterator in Object(reply))) return reply ?? null
    const items = []
    for await (const { data } of reply as AsyncIterable<{ data: unknown }>) items.push(data)
    return items
  }
`

async function results(folder, calls, before = '') {
  const app = `${PRELUDE}${before}\nconsole.log(JSON.stringify([${calls.map((call) => `await ${call}`)}]))`
  await expectToCompile(folder, { 'app.ts': app })
  return runApp(folder, app)
}

describe.each(['typed', 'zod'])('--schemas %s', (mode) => {
  const importing = (paths, schemas?, more?) =>
    imported(specOf(paths, schemas, { servers, ...more }), '--schemas', mode)

  test('requests are sent as the spec says', async () => {
    const inPath = (name, schema, more?) => ({ in: 'path', name, required: true, schema, ...more })
    const { folder, output } = await importing({
      '/deep': post(
        'deep',
        encodedAs(
          'application/x-www-form-urlencoded',
          object({ ship: object({ to: list(text) }), tags: list(text) }),
          { ship: { style: 'deepObject' } },
        ),
      ),
      '/either': post(
        'either',
        media({
          'application/json': object({ file: binary }),
          'multipart/form-data': object({ file: binary }),
        }),
      ),
      '/patch': post(
        'patch',
        media({ 'application/json-patch+json': object({}), 'application/merge-patch+json': object({}) }),
      ),
      '/parts': post(
        'parts',
        encodedAs(
          'multipart/form-data',
          object({ link: object({ on: text }), meta: object({ a: text }), file: binary }),
          { link: { style: 'deepObject' }, file: { contentType: 'image/png' } },
        ),
      ),
      '/v1/{+name}:run/{scope}': get(
        'slashes',
        {},
        { parameters: [inPath('name', text), inPath('scope', text, { 'x-ms-skip-url-encoding': true })] },
      ),
      '/a/{ids}?op=list&q={q}': get(
        'lists',
        {},
        {
          parameters: [
            inPath('ids', list({ type: 'integer' })),
            { in: 'header', name: 'X-Tags', schema: list(text) },
            { in: 'query', name: 'q', required: true, schema: text },
            { in: 'header', name: 'Accept', required: true, schema: { enum: ['application/vnd.v2+json'] } },
          ],
          requestBody: content(object({}, { additionalProperties: false })),
        },
      ),
    })
    expect(output).toBe('Wrote 6 request classes to api.')
    expect(
      await results(folder, [
        `wire(new out.Deep({ body: { ship: { to: ['US'] }, tags: ['a'] } }))`,
        `wire(new out.Either({ body: { file: new Blob(['png']) } }))`,
        `wire(new out.Patch({ body: { a: 1 } }))`,
        `wire(new out.Parts({ body: { link: { on: 'y' }, meta: { a: 'b' }, file: new Blob(['png']) } }))`,
        `wire(new out.Slashes({ params: { name: 'p/1', scope: 's/2' } }))`,
        `wire(new out.Lists({ params: { ids: [1, 2], 'X-Tags': ['a', 'b'] }, query: { q: 'x' } }))`,
      ]),
    ).toMatchObject([
      { body: 'ship%5Bto%5D%5B0%5D=US&tags=a' },
      { body: expect.stringMatching(/filename.*png/s) },
      { headers: { 'content-type': 'application/merge-patch+json' } },
      {
        body: expect.stringMatching(
          /name="link\[on]".*"meta"\r\nContent-Type: application\/json.*Content-Type: image\/png/s,
        ),
      },
      { url: 'https://api.example.test/v1/p/1:run/s/2' },
      {
        url: 'https://api.example.test/a/1,2?op=list&q=x',
        headers: { 'x-tags': 'a,b', accept: 'application/vnd.v2+json' },
      },
    ])
  })

  test('replies are read as the spec says', async () => {
    const events = (itemSchema) => ({ content: { 'text/event-stream': { itemSchema } } })
    const json = (contentSchema) => ({ ...text, contentMediaType: 'application/json', contentSchema })
    const { folder, output } = await importing(
      {
        '/1': get('bare', {}),
        '/2': { get: { operationId: 'moved', responses: { 302: {} } } },
        '/3': get('word', media({ 'text/plain': text, 'application/json': text })),
        '/4': get('report', media({ 'application/pdf': binary, 'application/json': strict({ id: text }) })),
        '/5': get('pet', media({ 'application/xml': ref('Pet'), 'application/json': ref('Pet') })),
        '/6': {
          delete: {
            operationId: 'remove',
            responses: { default: { description: 'Unexpected error', ...content(ref('Pet')) } },
          },
        },
        '/7': {
          get: {
            operationId: 'fallback',
            responses: { default: { description: 'default response', ...content(ref('Pet')) } },
          },
        },
        '/8': get('raw', content({ ...text, format: 'byte' }, '*/*')),
        '/9': { query: get('feed', events(object({ data: json(strict({ n: text })) }))).get },
        '/10': get(
          'named',
          events({
            oneOf: [
              object({ event: { const: 'n' }, data: json({ type: 'integer' }) }),
              object({ event: { const: 'log' }, data: text }),
            ],
          }),
        ),
      },
      { Pet: strict({ at: { ...text, format: 'date-time' } }) },
      { openapi: '3.2.0' },
    )
    expect(output).toBe('Wrote 10 request classes to api.')
    const typed = `export const types = async (): Promise<string[]> => [(await out.api.send(new out.Pet())).at, (await out.api.send(new out.Fallback())).at, await out.api.send(new out.Word())]`
    const calls = [
      `read(new out.Bare(), '[1]')`,
      `read(new out.Moved(), 'pdf', 'application/pdf')`,
      `read(new out.Word(), 'hi', 'text/plain')`,
      `read(new out.Word(), '"hi"')`,
      `read(new out.Report(), 'pdf', 'application/pdf')`,
      `read(new out.Pet(), '{"at":"2020-01-01T10:00:00.123456"}')`,
      `read(new out.Remove(), '')`,
      `read(new out.Raw(), 'bytes', 'text/plain')`,
      `read(new out.Feed(), 'data: {"n":"1"}\\n\\n', 'text/event-stream')`,
      `read(new out.Named(), 'event: n\\ndata: 1\\n\\nevent: log\\ndata: 2\\n\\n', 'text/event-stream')`,
    ]
    expect(await results(folder, calls, typed)).toEqual([
      [1],
      'blob pdf',
      'hi',
      'hi',
      'blob pdf',
      { at: '2020-01-01T10:00:00.123456' },
      null,
      'blob bytes',
      [{ n: '1' }],
      [1, '2'],
    ])
  })

  test('a client that is pointed elsewhere stays away from production, or a warning says that it will not', async () => {
    const root = [
      { url: 'http://{tenant}.example.test/', variables: { tenant: { default: 'a' } } },
      { url: 'https://a.example.test/' },
    ]
    const { folder, output } = await importing(
      {
        '/same': { ...get('same', {}), servers: [{ url: 'https://a.example.test' }] },
        '/other': { ...get('other', {}), servers: [{ url: '//files.example.test' }] },
      },
      {},
      { servers: root },
    )
    expect(output).toMatch(
      /GET \/other \(other\): \/\/files.example.test has no scheme.*\n.*GET \/other.*beats api.with/,
    )
    const local = `api.with({ baseUrl: 'http://127.0.0.1' })`
    const calls = [
      `wire(new out.Same())`,
      `wire(new out.Same(), ${local})`,
      `wire(new out.Other(), ${local})`,
      `({ url: out.serverUrl({ tenant: 'b/c' }) })`,
    ]
    expect((await results(folder, calls)).map(({ url }) => url)).toEqual([
      'https://a.example.test/same',
      'http://127.0.0.1/same',
      'https://files.example.test/other',
      'http://b%2Fc.example.test/',
    ])
  })

  test('there are descriptions, enums as values, auth helpers, and one declaration of a shared response', async () => {
    const gone = {
      responses: { 404: { $ref: '#/components/responses/Gone' } },
      summary: 'Short',
      description: 'Long',
    }
    const components = {
      schemas: { State: { enum: ['on', 'off-line'] } },
      responses: { Gone: content(strict({ reason: text })) },
      securitySchemes: {
        user: { type: 'http', scheme: 'basic' },
        oauth: { type: 'oauth2' },
        'api-key': { type: 'apiKey', in: 'query', name: 'k' },
      },
    }
    const { folder } = await importing(
      { '/a': get('a', {}, gone), '/b': get('b', {}, gone) },
      {},
      { components },
    )
    expect(source(folder, 'requests.ts')).toContain(' * Short\n *\n * Long\n')
    expect(source(folder, 'schemas.ts').match(/reason/g)).toHaveLength(1)
    const calls = [
      `Object.values(${mode === 'zod' ? 'out.State.enum' : 'out.State'})`,
      ...[`user('a', 'b')`, `oauth('o')`, `['api-key'](() => 'v')`].map(
        (use) => `wire(new out.A(), api.with({ auth: out.auth${use[0] === '[' ? '' : '.'}${use} }))`,
      ),
    ]
    expect(
      await results(folder, calls, `export const all: [out.Gone, out.AError404, out.BError404] | 0 = 0`),
    ).toMatchObject([
      ['on', 'off-line'],
      { headers: { authorization: 'Basic YTpi' } },
      { headers: { authorization: 'Bearer o' } },
      { url: 'https://api.example.test/a?k=v' },
    ])
  })
})

test('what is dropped or doubtful is a warning, and one that repeats is given once', async () => {
  const cookie = { parameters: [{ in: 'cookie', name: 'sid' }] }
  const paths = {
    ...Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`/${n}`, get(undefined, {}, cookie)])),
    '/pet': get(
      'pet',
      content({
        oneOf: [ref('Cat')],
        discriminator: { propertyName: 'kind', mapping: { cat: 'models/cat.yml' } },
      }),
    ),
    '/file': post(
      'file',
      media({ 'application/json': object({ url: text }), 'multipart/form-data': object({ file: binary }) }),
    ),
  }
  const spec = specOf(
    paths,
    { Cat: strict({ kind: text, lives: { type: 'integer', minimum: '1' } }) },
    { servers },
  )
  const { folder, output } = await imported(spec, '--schemas', 'zod')
  expect(output.split('\n').slice(1)).toEqual(
    [
      /"cat" at #\/paths\/~1pet.*mapping leads nowhere/,
      /GET \/0, .* and 20 more: the cookie/,
      /POST \/file.*To send multipart\/form-data instead/,
    ].map((pattern) => expect.stringMatching(pattern)),
  )
  const cat = (lives) => `read(new out.Pet(), '{"kind":"cat","lives":${lives}}').catch(({ kind }) => kind)`
  expect(await results(folder, [cat(1), cat(0)])).toEqual([{ kind: 'cat', lives: 1 }, 'decode'])

  writeFiles(folder, {
    'old.yaml': Buffer.from('openapi: 3.0.0\ninfo: { title: \xcf\xf0\xe8\xe2\xe5\xf2 }', 'latin1'),
  })
  expect((await command(folder, 'import', 'old.yaml', '--out', 'api')).output).toMatch(
    /old.yaml: it is not UTF-8.*save it as UTF-8/,
  )
})

test('--dates and --int64 bigint give real values in both directions, through allOf, recursion and mocks', async () => {
  const int64 = { type: 'integer', format: 'int64', minimum: 0 }
  const at = { ...text, format: 'date-time' }
  const schemas = {
    Date: strict({ at }),
    Event: {
      allOf: [
        ref('Date'),
        strict({ id: int64, ratio: { type: 'number' } }),
        object({ note: text, parent: ref('Event'), key: { ...text, format: 'int64' } }),
      ],
    },
  }
  const parameters = [
    { in: 'path', name: 'id', schema: int64 },
    { in: 'query', name: 'since', schema: at },
  ]
  const paths = {
    '/{id}': {
      put: {
        operationId: 'save',
        parameters,
        requestBody: content(ref('Event')),
        responses: { 200: content(ref('Event')) },
      },
    },
  }
  const { folder } = await imported(
    specOf(paths, schemas, { servers }),
    '--schemas',
    'zod',
    '--dates',
    '--int64',
    'bigint',
  )
  const json =
    '{"at":"2020-01-01T10:00:00","id":9007199254740993,"ratio":100000000000000000000,"note":"9007199254740993","key":"7"}'
  const before = `import { mockFetch } from 'request-group/mock'
    import { mockFromSchemas } from 'request-group/mock/generate'
    const event = await out.api.send(new out.Save({ params: { id: 1n } }), { fetch: () => new Response('${json}') })
    const values: [Date, bigint, number] = [event.at, event.id, event.ratio]
    const save = new out.Save({ params: { id: event.id }, query: { since: event.at }, body: event })
    const mocked = await out.api.send(save, { fetch: mockFetch(mockFromSchemas(out.api)) })`
  const calls = [
    `[values[0].getTime(), String(values[1]), values[2], typeof event.key]`,
    'wire(save)',
    `[mocked.at instanceof Date, String(mocked.id)]`,
  ]
  expect(await results(folder, calls, before)).toMatchObject([
    [Date.UTC(2020, 0, 1, 10), '9007199254740993', 1e20, 'bigint'],
    {
      url: 'https://api.example.test/9007199254740993?since=2020-01-01T10:00:00.000Z',
      body: json.replace(':00"', ':00.000Z"'),
    },
    [true, '9007199254740993'],
  ])
})

test('generated mocks start from the examples that pass, and serve classes that share a route', async () => {
  const target = (name) => ({
    parameters: [{ in: 'header', name: 'X-Target', required: true, schema: { enum: [name] } }],
  })
  const examples = { bad: { value: { name: 1 } }, good: { value: { name: 'Rex' } } }
  const fields = {
    sku: { ...text, example: 'A-1' },
    size: { type: 'integer', example: 'big' },
    currency: text,
  }
  const paths = {
    '/pet': get('pet', { content: { 'application/json': { schema: strict({ name: text }), examples } } }),
    '/page': get('page', content(strict({ total: { type: 'integer' }, items: list(strict(fields)) }))),
    '/#a': get('a', content({ const: 'a' }), target('A')),
    '/#b': get('b', content({ const: 'b' }), target('B')),
  }
  const { folder } = await imported(specOf(paths, {}, { servers }), '--schemas', 'zod')
  const before = `import { mockFetch } from 'request-group/mock'
    import { mockFromSchemas } from 'request-group/mock/generate'
    const { send } = out.api.with({ fetch: mockFetch(mockFromSchemas(out.api)) })`
  const calls = [
    'Pet()',
    'Page()',
    `A({ params: { 'X-Target': 'A' } })`,
    `B({ params: { 'X-Target': 'B' } })`,
  ].map((call) => `send(new out.${call})`)
  const [pet, page, ...shared] = await results(folder, calls, before)
  expect([pet, shared]).toEqual([{ name: 'Rex' }, ['a', 'b']])
  expect(page.items).toHaveLength(page.total)
  expect(page.items[0]).toEqual({
    sku: 'A-1',
    size: expect.any(Number),
    currency: expect.stringMatching(/^[A-Z]{3}$/),
  })
})

test('a keyword of the wrong type gets a warning that names it', async () => {
  const properties = {
    name: { ...text, required: true },
    listed: { ...text, required: true },
    free: { ...text, required: false },
    tags: { type: 'array', items: { ...text, enum: 'a,b', maxLength: 2.5 } },
    ['__proto__']: text,
  }
  const Pet = { type: 'object', required: ['listed'], nullable: 'yes', properties }
  const { output } = await imported(
    specOf({ '/': get('read', content(ref('Pet'))) }, { Pet }),
    '--schemas',
    'zod',
  )
  expect(output.match(/(?<=in Pet, |Pet: ).*?(?=,)/g)).toEqual([
    '"nullable" is not true or false',
    '"required: true" on the property "name" is ignored',
    '"enum" on the property "tags" is not a list',
    '"maxLength" on the property "tags" is not a whole number',
    'the property "__proto__" is left out of each value',
  ])
})

test.each(['zod', 'valibot'])('with %s, a URI is kept as it came', async (library) => {
  const { folder } = await imported(specOf({}, { Link: { ...text, format: 'uri' } }), '--schemas', library)
  const calls = [' HTTP://a.test/b/../c\t', 'a b'].map(
    (link) =>
      `Promise.resolve(out.Link['~standard'].validate(${JSON.stringify(link)})).then((read) => !read.issues && read.value)`,
  )
  expect(await results(folder, calls)).toEqual([' HTTP://a.test/b/../c\t', false])
})

test('with Zod, children that an allOf restates are checked once', async () => {
  const children = list(ref('Kind'))
  const schemas = {
    Parent: { properties: { name: text, children } },
    Kind: { allOf: [ref('Parent'), { properties: { children }, required: ['children'] }] },
  }
  const { folder } = await imported(specOf({}, schemas), '--schemas', 'zod')
  const app = `import { fake } from 'request-group/mock/generate'
    import { Kind } from './api/index.ts'
    const deep = (leaf, depth = 10) => (depth ? { children: [deep(leaf, depth - 1)] } : leaf)
    const values = [fake(Kind), deep({ children: [] }), deep({ name: 1, children: [] }), deep({})]
    console.log(JSON.stringify(values.map((value) => Kind.safeParse(value).error?.issues.length ?? 0)))`
  expect(await runApp(folder, app)).toEqual([0, 0, 1, 1])
})
