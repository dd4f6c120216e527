// What the specs and recordings of real servers hold.
import { readFileSync, symlinkSync } from 'node:fs'
import { createServer } from 'node:http'
import { dirname, join } from 'node:path'
import { brotliCompressSync, gzipSync } from 'node:zlib'
import { describe, expect, onTestFinished, test } from 'vitest'
import { bundle } from '../../scripts/bundle.ts'
import { installOnDemand } from '../../scripts/on-demand.js'
import { appFolder } from '../package/app.ts'
import { command, content, expectToCompile, imported, ref, runApp, specOf } from '../package/importer.ts'
import { entry, harOf } from '../support/har.ts'
import { listen } from '../support/listen.ts'
import { compile, compilers, run, writeFiles } from '../support/run.ts'

const text = { type: 'string' }
const object = (properties, more) => ({ type: 'object', properties, ...more })
const operation = (operationId, responses, more) => ({ operationId, responses, ...more })
const spec = specOf(
  {
    '/login': { post: operation('logIn', { 201: { description: '' } }) },
    '/hello': { get: operation('hello', { 200: content(text), 404: { description: 'Nobody' } }) },
    '/people': {
      get: operation(
        'list',
        { 200: content(ref('Person')) },
        {
          parameters: [
            { name: 'path', in: 'query', allowReserved: true, schema: text },
            {
              name: 'ids',
              in: 'query',
              explode: false,
              schema: { type: 'array', items: { type: 'integer' } },
            },
          ],
        },
      ),
      post: operation('add', { 204: {} }, { deprecated: true, requestBody: content(ref('Tagged')) }),
    },
  },
  {
    Person: object({
      email: { ...text, format: 'email' },
      at: { ...text, format: 'date-time' },
      boss: ref('Person'),
      big: { type: 'integer', format: 'int64' },
      any: {},
      map: { type: 'object' },
    }),
    Tagged: object({ id: { type: 'integer' }, note: text }, { additionalProperties: text }),
    Old: { ...text, deprecated: true, enum: ['a'] },
    Mixed: { anyOf: [text, { enum: ['a'] }, { type: 'array', items: ref('Old') }] },
  },
  {
    servers: [
      { url: 'https://api.test/v1' },
      { url: 'https://{region}.test', variables: { region: { default: 'eu' } } },
    ],
  },
)
const stubbed = `import * as out from './api/index.js'
  const reply = (body: string, type = 'application/json', status = 200) => ({ fetch: () => new Response(body, { status, headers: { 'content-type': type } }) })\n`

describe.each([['typed'], ['zod']])('an import with %s schemas', async (schemas) => {
  const { folder } = await imported(spec, '--schemas', schemas)

  test('reads what NestJS sends, and keeps reserved characters', async () => {
    const results = await runApp(
      folder,
      `${stubbed}
      const echo = { fetch: ({ url }: Request) => Response.json({ url }) }
      console.log(JSON.stringify([
        await out.client.send(new out.LogIn(), reply('{"token":"t"}')),
        await out.client.send(new out.Hello(), reply('123', 'text/html')),
        await out.client.send(new out.Hello(), reply('"quoted"')),
        await out.client.send(new out.Hello(), reply('', 'text/html', 404)).catch((error) => error.kind),
        await out.client.send(new out.List({ query: { path: 'a/b@c:d&e#f+' } }), echo),
      ]))`,
    )
    expect(results).toEqual([
      { token: 't' },
      '123',
      'quoted',
      'http',
      { url: 'https://api.test/v1/people?path=a/b@c:d%26e%23f%2B' },
    ])
  })

  test('compiles with exactOptionalPropertyTypes, and its client refuses an outsider', async () => {
    const source = `import { ApiRequest } from 'request-group'
      import { Add, client } from './api/index.js'
      declare const note: string | undefined
      void client.send(new Add({ body: { id: 1, note, other: 'a' } }))
      class Other extends ApiRequest<typeof Other> { static readonly method = 'GET'; static readonly path = '/other' }
      // @ts-expect-error
      void client.send(new Other())`
    for (const { tsc } of compilers)
      expect(await compile(tsc, folder, { 'use.ts': source }, { exactOptionalPropertyTypes: true })).toEqual({
        status: 0,
        output: '',
      })
  })

  test('through client, bundles only what is sent', () => {
    const using = (name) =>
      bundle(`import { Hello, ${name} } from './api/index.js'; ${name}.send(new Hello())`, folder)
    expect(['api', 'client'].map((name) => using(name).includes('/people'))).toEqual([true, false])
  })
})

test.each([[[]], [['--schemas', 'zod', '--dates', '--int64', 'bigint']]])(
  'the output of %j passes typescript-eslint’s strict rules',
  async (flags) => {
    const modules = dirname(
      await installOnDemand('typescript-eslint', '8.76.0', 'eslint@10', 'typescript@5.9'),
    )
    const { folder } = await imported(spec, ...flags)
    await expectToCompile(folder)
    writeFiles(folder, {
      'node_modules/.keep': '',
      'eslint.config.js': `import rules from 'typescript-eslint'
      export default [...rules.configs.strictTypeChecked, { languageOptions: { parserOptions: { projectService: true } }, linterOptions: { reportUnusedDisableDirectives: 'error' } }]`,
    })
    symlinkSync(join(modules, 'typescript-eslint'), join(folder, 'node_modules/typescript-eslint'))
    expect(await run(process.execPath, [join(modules, 'eslint/bin/eslint.js'), 'api'], folder)).toEqual({
      status: 0,
      output: '',
    })
  },
)

test('--allow-blank takes an empty string, but for a date, and a message names the rule', async () => {
  const { folder } = await imported(spec, '--schemas', 'zod', '--dates', '--allow-blank')
  const results = await runApp(
    folder,
    `${stubbed}
    const read = (body: object) => out.client.send(new out.List(), reply(JSON.stringify(body))).catch((error) => error.message)
    console.log(JSON.stringify(await Promise.all([{ email: '' }, { email: 'x' }, { at: '' }].map(read))))`,
  )
  expect(results).toEqual([
    { email: '' },
    expect.stringContaining('by the rule "email"'),
    expect.stringContaining('reply.at'),
  ])
})

test('a schema named example is fetched like any other', async () => {
  const files = { '/spec.json': specOf({}, { example: { $ref: 'other.json' } }), '/other.json': text }
  const server = await listen(createServer(({ url }, response) => response.end(JSON.stringify(files[url]))))
  onTestFinished(server.close)
  expect(await command(appFolder(), 'import', `${server.origin}/spec.json`, '--out', 'api')).toMatchObject({
    status: 0,
  })
})

test('export keeps formats, and import has no warning about what it wrote', async () => {
  const { folder } = await imported(spec, '--schemas', 'zod', '--dates')
  await command(folder, 'export', 'api/index.ts', '--out', 'out.json')
  const { properties } = JSON.parse(readFileSync(join(folder, 'out.json'), 'utf8')).components.schemas.Person
  expect([properties.at, properties.email]).toEqual([
    { ...text, format: 'date-time' },
    { ...text, format: 'email' },
  ])
  expect((await command(folder, 'import', 'out.json', '--out', 'again')).output).not.toContain('warning')
})

describe('a recording', async () => {
  const { folder } = await imported(spec, '--schemas', 'zod')
  const on = (name, entries, ...flags) => {
    writeFiles(folder, { 'in.har': JSON.stringify(harOf(...entries)) })
    return command(
      folder,
      name,
      'api/index.ts',
      '--har',
      'in.har',
      ...(name === 'trim' ? ['--out', 'out.har'] : []),
      ...flags,
    )
  }
  const written = () => JSON.parse(readFileSync(join(folder, 'out.har'), 'utf8')).log.entries

  test('has no finding for a status with no body, an allowed one, or encoded commas', async () => {
    const entries = [entry('GET /hello', { status: 404 }), entry('GET /people?ids=1%2C2', { status: 400 })]
    expect((await on('check', entries)).output).toMatch(/status 400: not declared[^]*1 finding\./)
    expect(await on('check', entries, '--allow-status', '400')).toMatchObject({ status: 0 })
  })

  test('is trimmed with the names that were masked, which can be overruled', async () => {
    const entries = [1, 2].map((n) =>
      entry('POST /login', { json: { token: `abc${n}`, secret: 'x1', email: 'a@b.c' } }),
    )
    expect((await on('trim', entries, '--keep', 'Secret', '--mask', 'email')).output).toContain(
      'Masked: token (2), email (2).',
    )
    expect(JSON.parse(written()[0].response.content.text)).toEqual({
      token: 'masked-1',
      secret: 'x1',
      email: 'masked-2',
    })
  })

  test.each([
    ['gzip', gzipSync, 'hex', { _isBinary: true }],
    ['br', brotliCompressSync, 'base64', { encoding: 'base64' }],
  ])('from Polly.js is decoded from %s', async (coding, compress, encoding, marks) => {
    const bytes = compress('{"token":"hunter2"}')
    const chunks = JSON.stringify(
      [bytes.subarray(0, 5), bytes.subarray(5)].map((chunk) => chunk.toString(encoding)),
    )
    await on('trim', [
      entry('POST /login', {
        replyHeaders: { 'content-encoding': coding },
        content: { mimeType: 'application/json', text: chunks, ...marks },
      }),
    ])
    expect(written()[0].response.content.text).toBe('{"token":"masked-1"}')
  })

  test('keeps its letters, from Playwright’s files and from mitmproxy', async () => {
    const file = `${'a'.repeat(40)}.txt`
    writeFiles(folder, { [file]: 'café' })
    const form = '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\nÃ©\r\n--b--\r\n'
    await on('trim', [
      entry('POST /login', {
        postData: { mimeType: 'multipart/form-data; boundary=b', text: form },
        content: { mimeType: 'text/plain; charset=iso-8859-1', _file: file },
      }),
    ])
    expect(written()).toMatchObject([
      { request: { postData: { params: [{ value: 'é' }] } }, response: { content: { text: 'café' } } },
    ])
  })

  test('says when a request’s body is missing, or a call was taken for a page', async () => {
    const bodiless = entry('POST /people', { headers: { 'content-type': 'application/json' }, status: 204 })
    expect((await on('trim', [bodiless])).output).toContain('matches any body')
    const page = entry('GET /hello', { more: { _resourceType: 'document' } })
    expect((await on('trim', [page])).output).toContain('was taken for a page')
  })
})
