// What `import --keys camel` types in camel case works so in mocks and tools, and the wire is as without the flag.
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { describe, expect, test } from 'vitest'
import { inSnakeCase, program, spec } from '../fixtures/snake-api.ts'
import { command, imported, runApp } from '../package/importer.ts'
import { entry, harOf } from '../support/har.ts'
import { compile, compilers, writeFiles } from '../support/run.ts'

describe.each(['zod', 'valibot'])('with %s', async (library) => {
  const [camel, plain] = await Promise.all([
    imported(spec, '--schemas', library, '--keys', 'camel'),
    imported(spec, '--schemas', library),
  ])

  test('a program in camel case compiles, and its mocks send and store what those of one in snake case do', async () => {
    const [compiled, ran, expected] = await Promise.all([
      compile(compilers[0]!.tsc, camel.folder, { 'app.ts': program }),
      runApp(camel.folder, program),
      runApp(plain.folder, inSnakeCase(program)),
    ])
    expect(compiled).toEqual({ status: 0, output: '' })
    expect(ran.wire).toEqual(expected.wire)
    expect(ran.records).toEqual(expected.records)
    expect(ran.seen).toEqual({
      fake: [['string', 'string', 'string'], 2],
      ids: 2,
      query: [7, '1,2'],
      match: true,
      'echoed body': '1',
      'echoed param': 77,
      taken: 409,
      'wrong password': 401,
      userOf: 'Cy',
      made: [4, 3, 'cy', { some_key: { otherKey: 1 }, 'unit-price': 2 }, 4],
      unique: 409,
      mayChange: 403,
      follows: 'Cyril',
      lists: [['pen', 'ink'], ['desk'], ['desk', 'ink', 'pen']],
      pages: [
        [2, 3, true],
        [1, 3, false],
      ],
      notes: [
        [4, 'first'],
        [4, 'pushed'],
      ],
      items: ['changed', null, null, ['pen', 'hidden', 'ink'], ['pen', 'ink']],
      change: 5,
      restored: 'Elm',
      reset: ['pen', 'hidden', 'desk'],
    })
    expect(ran.warnings).toEqual([
      expect.stringContaining("handlers.configure(ListItems, { ignore: ['withExtras'] })"),
      expect.stringContaining('sent "howMany"'),
    ])
  })

  test('both spellings of a key stay apart, messages have the app’s names, and the devtools follow', async () => {
    const devtools = (name: string) => JSON.stringify(resolve('src/testing/devtools', name))
    const seen = await runApp(
      camel.folder,
      `import { mockFetch } from 'request-group/mock'
      import { fake, mockFromSchemas } from 'request-group/mock/generate'
      import { asMock } from ${devtools('as-mock.ts')}
      import { fieldsOf, inputFrom } from ${devtools('form-fields.ts')}
      import { AddNote, api, GetItem, GetMe, GetShelf, ListItems, SignIn, SignUp } from './api/index.js'
      const handlers = mockFromSchemas(api, { stateful: true, baseUrl: 'http://a.test' })
      const body = JSON.stringify({ item_name: 'a', ship_to: { address_1: 'b', zip_code: 'declared', zipCode: 'other' } })
      const post = (all) => mockFetch(all)('http://a.test/items', { method: 'POST', body, headers: { 'content-type': 'application/json' } })
      const both = []
      for (const all of [handlers, mockFromSchemas(api, { baseUrl: 'http://a.test' })]) both.push((await (await post(all)).json()).ship_to)
      const lines = []
      console.warn = (warning) => lines.push(warning.split('\\n').at(-1).trim())
      const session = { me: GetMe, signIn: SignIn, signUp: SignUp, password: 'secretWord', open: api.requests }
      const untold = mockFromSchemas(api, { stateful: true, baseUrl: 'http://a.test', session })
      untold.configure(GetItem, { links: { starCount: GetShelf } })
      untold.items(GetItem)
      const signUp = new SignUp({ body: { newUser: { userName: 'a', firstName: 'A' }, secretWord: 'b' } })
      await api.send(signUp, { baseUrl: 'http://a.test', fetch: mockFetch(untold) })
      await mockFetch(untold)('http://a.test/shelves/1', { method: 'DELETE' })
      const messageOf = (work) => { try { work() } catch (error) { return error.message } }
      const text = '{"shelf_id":1,"shelf_name":"top"}'
      const reply = { headers: [['content-type', 'application/json']], body: () => new TextEncoder().encode(text) }
      const exchange = { method: 'GET', url: new URL('http://a.test/shelves/1'), status: 200, reply }
      console.log(JSON.stringify({
        both: [...both, handlers.items(GetItem).at(-1).shipTo],
        messages: [
          messageOf(() => fake(GetItem, { shipTo: { zipCode: 5 } })),
          messageOf(() => handlers.configure(GetItem, { start: [{ shipTo: { zipCode: true } }] })),
        ],
        lines,
        id: handlers.resources.find(({ classes }) => classes.list === ListItems).id,
        input: await inputFrom(AddNote, fieldsOf(AddNote), ['3', 'hello']),
        mock: await asMock('GetShelf', { definition: GetShelf, settings: { use: [], perAttempt: [] } }, exchange),
      }))`,
    )
    const onWire = { address_1: 'b', zip_code: 'declared', zipCode: 'other' }
    expect(seen).toEqual({
      both: [onWire, onWire, { address1: 'b', zipCode: 'declared', zip_code: 'other' }],
      messages: [
        expect.stringContaining('overrides.shipTo.zipCode fails'),
        expect.stringContaining('start.0.shipTo.zipCode of'),
      ],
      lines: [
        'handlers.configure(SignUp, { sent: ({ newUser: inner, ...rest }) => ({ ...inner, ...rest }) })',
        "handlers.configure(ListItems, { links: { starCount: { to: GetShelf, onDelete: 'cascade' } } })",
      ],
      id: 'itemId',
      input: { params: { itemId: 3 }, body: { noteText: 'hello' } },
      mock: "mock(api, GetShelf, { shelfId: 1, shelfName: 'top' })",
    })
  })

  test('export and check see the wire', async () => {
    const har = harOf(
      entry('GET https://a.test/shelves/1', { json: { shelf_id: 1, shelf_name: 'top' } }),
      entry('GET https://a.test/shelves/2', { json: { shelf_id: 2, shelfName: 'top' } }),
      entry('GET https://a.test/items?page_size=many', { status: 409, json: { error_text: 'no' } }),
    )
    const [ours, theirs] = await Promise.all(
      [camel, plain].map(async ({ folder }) => {
        const group =
          "import { api } from './api/index.js'\nexport const group = api.with({ baseUrl: 'https://a.test' })"
        writeFiles(folder, { 'in.har': JSON.stringify(har), 'group.ts': group })
        await command(folder, 'export', 'api/index.ts', '--export', 'api', '--out', 'out.json')
        const { output } = await command(folder, 'check', 'group.ts', '--export', 'group', '--har', 'in.har')
        return { document: readFileSync(join(folder, 'out.json'), 'utf8'), output }
      }),
    )
    const withPlaceholders = (text: string) => text.replace(/\b(item|user|shelf)Id\b/g, '$1_id')
    expect(JSON.parse(withPlaceholders(ours!.document))).toEqual(JSON.parse(theirs!.document))
    expect(ours!.document).toContain('/items/{itemId}')
    expect(withPlaceholders(ours!.output)).toBe(theirs!.output)
    expect(ours!.output).toMatch(
      /query\.page_size[^]*reply\.shelf_name|reply\.shelf_name[^]*query\.page_size/,
    )
  })
})
