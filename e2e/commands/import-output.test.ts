import { globSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import fc from 'fast-check'
import { build } from 'vite'
import { describe, expect, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { seeded, serve } from '../support/index.ts'
import { mustRun, writeFiles } from '../support/run.ts'
import { tangledSpec } from '../support/tangled-spec.ts'
import { appFolder } from '../package/app.ts'
import { command, content, expectToCompile, imported, ref, runApp, specOf } from '../package/importer.ts'

const EXAMPLES = resolve('node_modules/@readme/oas-examples')
const text = { type: 'string' }
const object = (properties, more?) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  ...more,
})
const answering = (operationId, schema) => ({ operationId, responses: { 200: content(schema) } })
const parameter = (place, name, schema, more?) => ({ in: place, name, schema, ...more })

describe.each(['typed', 'zod', 'valibot'])('--schemas %s', (mode) => {
  const importing = (spec) => imported(spec, '--schemas', mode)

  test('every document of @readme/oas-examples imports, compiles and loads', async () => {
    const folder = appFolder()
    const files = globSync('[23].*/**/*.{json,yaml}', { cwd: EXAMPLES })
    expect(files.length).toBeGreaterThan(100)
    const commands = files.map((file, index) => [
      join(EXAMPLES, file),
      '--out',
      `api${index}`,
      '--schemas',
      mode,
    ])
    // In one process, since starting one takes longer than an import.
    writeFiles(folder, {
      'import-all.mjs': `import { importCommand } from '../node_modules/request-group/dist/cli/commands/import.js'
        for (const args of ${JSON.stringify(commands)}) await importCommand.run(args)`,
    })
    const output = await mustRun(process.execPath, ['import-all.mjs'], folder)
    expect(output.match(/^Wrote /gm)).toHaveLength(files.length)
    await expectToCompile(folder)
    const loads = files.map((_, index) => `(await import('./api${index}/index.ts')).api`)
    const app = `import { methods } from 'request-group'; console.log([${loads}].flatMap((api) => Object.keys(methods(api))).length)`
    expect(await runApp(folder, app)).toBeGreaterThan(500)
  })

  test('any tangle of schemas compiles and loads', async () => {
    const leaves = [text, { type: ['integer', 'null'] }, { enum: [-1, 'x'] }, {}]
    const { folder, status } = await importing(tangledSpec(leaves, 80))
    expect(status).toBe(0)
    await expectToCompile(folder)
    expect(
      await runApp(folder, `import { api } from './api/index.ts'; console.log(api.requests.length)`),
    ).toBe(80)
  })

  test('names are unique, and do not depend on the order of the spec', async () => {
    const paths = {
      '/a': { get: answering('getA', ref('GetA')), delete: answering('delete', ref('Request')) },
      '/b/{id}': { get: answering('list', ref('Blob')), put: answering(undefined, ref('2fa')) },
      '/c': { get: answering('list', ref('pet-type')), post: answering('ApiRequest', ref('pet_type')) },
    }
    const schemas = Object.fromEntries(
      ['GetA', 'Request', 'Blob', '2fa', 'pet-type', 'pet_type'].map((name) => [name, { const: name }]),
    )
    const reversed = (all) => Object.fromEntries(Object.entries(all).reverse())
    const app = `import type { ApiRequestRequest, BlobSchema, Delete, GetA, GetASchema, ListGetBById, ListGetC, PetType, PutBById, Request, Schema2fa } from './api/index.js'
      export const types: [GetASchema, PetType] = ['GetA', 'pet-type']`
    for (const spec of [specOf(paths, schemas), specOf(reversed(paths), reversed(schemas))]) {
      await expectToCompile((await importing(spec)).folder, { 'app.ts': app })
    }
  })

  test('unions narrow, recursion works, and read-only and write-only fields go one way', async () => {
    const schemas = {
      Base: object({ kind: text }),
      Cat: { allOf: [ref('Base'), object({ lives: { type: 'integer' } })] },
      Dog: { allOf: [ref('Base'), object({ bark: text })] },
      Pet: { oneOf: [ref('Cat'), ref('Dog')], discriminator: { propertyName: 'kind' } },
      Shape: {
        ...object({ type: text }),
        oneOf: [ref('Dot'), ref('Box')],
        discriminator: { propertyName: 'type', mapping: { dot: 'Dot', box: '#/components/schemas/Box' } },
      },
      Dot: { allOf: [ref('Shape')] },
      Box: { allOf: [ref('Shape'), object({ side: { type: 'number' } })] },
      Node: object({ name: { type: ['string', 'null'] }, children: { type: 'array', items: ref('Node') } }),
      User: object({ id: { ...text, readOnly: true }, password: { ...text, writeOnly: true } }),
      Team: { allOf: [{ properties: { lead: ref('User') } }, { required: ['lead'] }] },
    }
    const responses = {
      200: content(ref('Team')),
      202: content(text),
      204: {},
      '4XX': content(ref('Base')),
      404: content(ref('Node')),
    }
    const { folder, output } = await importing(
      specOf(
        {
          '/': {
            put: {
              operationId: 'save',
              deprecated: true,
              summary: 'Saves a team',
              requestBody: { ...content(ref('Team')), required: true },
              responses,
            },
          },
        },
        schemas,
      ),
    )
    expect(output).toBe('Wrote 1 request class to api.')
    expect(readFileSync(join(folder, 'api/requests.ts'), 'utf8')).toContain(
      ' * Saves a team\n * @deprecated\n */\nexport class Save',
    )
    const app = `import { api, Save, type Node, type Pet, type Shape } from './api/index.js'
      export const lives = (pet: Pet): number => (pet.kind === 'Cat' ? pet.lives : pet.bark.length)
      export const side = (shape: Shape): number => (shape.type === 'box' ? shape.side : 0)
      export const name = (node: Node): string | null => node.children[0]!.children[0]!.name
      // @ts-expect-error
      new Save({ body: {} })
      // @ts-expect-error
      new Save({ body: { lead: { id: '', password: '' } } })
      const result = await api.trySend(new Save({ body: { lead: { password: '' } } }))
      if (result.ok && result.data.status === 200) {
        result.data.body.lead.id.length
        // @ts-expect-error
        result.data.body.lead.password
      }
      if (!result.ok && result.error.kind === 'api') result.error.status === 404 ? result.error.body.children : result.error.body.kind`
    await expectToCompile(folder, { 'app.ts': app })
  })

  test('parameters and bodies reach a server as the spec says', async () => {
    const array = { type: 'array', items: text }
    const point = object({ x: text })
    const parameters = [
      parameter('path', 'id', { type: 'integer' }),
      parameter('path', 'v', text, { style: 'matrix' }),
      parameter('header', 'X-Trace', text),
      parameter('header', 'id', text, { required: true }),
      parameter('query', 'a', array),
      parameter('query', 'b', array, { explode: false }),
      parameter('query', 'c', array, { style: 'pipeDelimited' }),
      parameter('query', 'd', point, { style: 'deepObject' }),
      parameter('query', 'e', point),
    ]
    const post = (operationId, requestBody, responses = {}) => ({
      post: { operationId, requestBody, responses },
    })
    const server = await serve({}, {}, {}, { body: 'data: {"x":"1","more":2}\n\n' }, { body: 'raw' })
    const paths = {
      '/items/{id}{v}': { parameters, get: { operationId: 'find' } },
      '/form': post('form', {
        content: {
          'application/x-www-form-urlencoded': {
            schema: object({ tags: array }),
            encoding: { tags: { explode: false } },
          },
        },
      }),
      '/upload': post('upload', content(ref('Files'), 'multipart/form-data')),
      '/chat': post('chat', content(text, 'text/markdown'), { 200: content(point, 'text/event-stream') }),
      '/file': {
        ...post('file', content(undefined, 'image/png'), {
          200: content({ ...text, format: 'binary' }, '*/*'),
        }),
        servers: [{ url: `${server.url}/files` }],
      },
    }
    const servers = [{ url: `${server.url}/{version}`, variables: { version: { default: 'v2' } } }]
    const { folder } = await importing(
      specOf(paths, { Files: object({ file: { ...text, format: 'binary' } }) }, { servers }),
    )
    const app = `import { api, Chat, File, Find, Form, Upload } from './api/index.js'
      const [two, seen] = [['1', '2'], [] as unknown[]]
      await api.send(new Find({ params: { id: 1, v: 'x', idHeader: 'h' }, query: { a: two, b: two, c: two, d: { x: '1' }, e: { x: '2' } } }))
      await api.send(new Form({ body: { tags: two } }))
      await api.send(new Upload({ body: { file: new Blob(['bytes']) } }))
      for await (const { data } of await api.send(new Chat({ body: '# Hi' }))) seen.push(data)
      seen.push(await (await api.send(new File({ body: new Blob(['png']) }))).text())
      console.log(JSON.stringify(seen))`
    await expectToCompile(folder, { 'app.ts': app })
    expect(await runApp(folder, app)).toEqual([{ x: '1', more: 2 }, 'raw'])
    expect(await server.received()).toMatchObject([
      { url: '/v2/items/1;v=x?a=1&a=2&b=1,2&c=1%7C2&d%5Bx%5D=1&x=2', headers: { id: 'h' } },
      { body: 'tags=1,2' },
      { body: expect.stringMatching(/name="file"; filename.*bytes/s) },
      { body: '# Hi', headers: { 'content-type': 'text/markdown' } },
      { url: '/files/file', body: 'png', headers: { 'content-type': 'image/png' } },
    ])
  })

  test('no text in a spec becomes code', async () => {
    const attack = (quote) =>
      `${quote}; globalThis.hacked = 1; \${globalThis.hacked = 1} */ globalThis.hacked = 1 /*\n// @ts-nocheck\u2028\\`
    const texts = [
      ...["'", '"', '`', '/'].map(attack),
      '__proto__',
      'constructor',
      '../../up',
      ...fc.sample(fc.string({ unit: 'binary', minLength: 1 }), { ...seeded, numRuns: 40 }),
    ]
    const schemas = texts.map((any) => [
      any,
      {
        description: any,
        example: { [any]: [any] },
        properties: {
          [any]: { enum: [any], default: any },
          other: { ...text, pattern: any, minLength: any, format: any },
        },
      },
    ])
    const paths = texts.map((any) => {
      const parameters = ['query', 'header', 'path'].map((place) =>
        parameter(place, any, { type: 'array', maxItems: any }, { explode: false, description: any }),
      )
      const responses = {
        200: content(
          ref(encodeURIComponent(any.replaceAll('~', '~0').replaceAll('/', '~1'))),
          `a/${any}+json`,
        ),
        [any]: {},
      }
      return [
        `/${any}/{${any}}`,
        {
          get: {
            operationId: any,
            summary: any,
            tags: [any],
            parameters,
            responses,
            servers: [{ url: any }],
          },
        },
      ]
    })
    const { folder, status } = await importing(
      specOf(Object.fromEntries(paths), Object.fromEntries(schemas), { servers: [{ url: texts[0] }] }),
    )
    expect(status).toBe(0)
    expect(globSync('**/*.*', { cwd: folder }).toSorted()).toEqual([
      'api/index.ts',
      'api/requests.ts',
      'api/schemas.ts',
      'spec.json',
    ])
    await expectToCompile(folder)
    const app = `import { api, servers } from './api/index.ts'; console.log(JSON.stringify(['hacked' in globalThis, api.requests.map((one) => one.settings?.baseUrl ?? servers[0])]))`
    expect(await runApp(folder, app)).toEqual([false, texts])
  })

  test('an app with three classes bundles only those, with esbuild and with Vite', async () => {
    const folder = appFolder()
    await command(
      folder,
      'import',
      join(EXAMPLES, '3.0/json/petstore.json'),
      '--out',
      'api',
      '--schemas',
      mode,
    )
    const app = `import { requestGroup } from 'request-group'
      import { DeleteOrder, GetOrderById, PlaceOrder } from './api/index.ts'
      console.log(requestGroup({}, [DeleteOrder, GetOrderById, PlaceOrder]))`
    writeFiles(folder, { 'app.ts': app })
    const { output } = await build({
      root: folder,
      configFile: false,
      logLevel: 'error',
      build: { write: false, rolldownOptions: { input: join(folder, 'app.ts') } },
    })
    for (const code of [bundle(app, folder), output[0].code]) {
      expect(code.match(/["`]\/(pet|store|user)\b[^"`]*/g)).toHaveLength(3)
      expect(code).not.toMatch(/photoUrls|userStatus|form-data/)
    }
  })
})

test('Zod schemas validate, and generated mock data for a recursive one ends', async () => {
  const Node = object({
    size: { type: 'integer', format: 'int64', minimum: 0, exclusiveMinimum: true },
    code: { ...text, pattern: '^\\d/$' },
    children: { type: 'array', items: ref('Node') },
  })
  const { folder } = await imported(
    specOf(
      { '/': { get: answering('tree', ref('Node')) } },
      { Node },
      { servers: [{ url: 'http://a.test' }] },
    ),
    '--schemas',
    'zod',
  )
  const app = `import { mockFetch } from 'request-group/mock'
    import { mockFromSchemas } from 'request-group/mock/generate'
    import { api, Node, Tree } from './api/index.ts'
    const tree = await api.send(new Tree(), { fetch: mockFetch(mockFromSchemas(api)) })
    const changes = [{}, { size: 2 ** 60 }, { size: 0 }, { size: 1.5 }, { code: 'x' }, { children: [{}] }]
    console.log(JSON.stringify([Object.keys(tree), changes.map((change) => Node.safeParse({ ...tree, ...change }).success)]))`
  expect(await runApp(folder, app)).toEqual([
    ['size', 'code', 'children'],
    [true, true, false, false, false, false],
  ])
})
