import {
  existsSync,
  globSync,
  lstatSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  truncateSync,
} from 'node:fs'
import { join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { serve } from '../support/index.ts'
import { writeFiles } from '../support/run.ts'
import { appFolder } from '../package/app.ts'
import { command, content, imported, ref, specOf } from '../package/importer.ts'

const get = (operationId, schema, more?) => ({
  get: { operationId, responses: { 200: content(schema) }, ...more },
})
const good = specOf(
  { '/a': get('getA', ref('A'), { tags: ['a'] }), '/b': get('getB', ref('B'), { tags: ['b'] }) },
  { A: { const: 'é' }, B: { type: 'string' } },
)
const outputOf = (folder) =>
  readdirSync(join(folder, 'api'))
    .map((name) => readFileSync(join(folder, 'api', name), 'utf8'))
    .join('')
const again = (folder, file, ...flags) => command(folder, 'import', file, '--out', 'api', ...flags)

test('the output is the same however the file was saved', async () => {
  const { folder } = await imported(good)
  const json = JSON.stringify(good, null, 1).replaceAll('\n', '\r\n')
  const yaml = `# A comment\r\n${Object.entries(good)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}\r\n`)
    .join('')}`
  const encodings = [
    (text) => `\uFEFF${text}`,
    (text) => Buffer.from(text, 'latin1'),
    (text) => Buffer.from(text, 'utf16le'),
    (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  ]
  for (const encode of encodings) {
    writeFiles(folder, { 'saved.json': encode(json), 'saved.yml': encode(yaml) })
    for (const file of ['saved.json', 'saved.yml'])
      expect(await again(folder, file, '--check')).toEqual({ status: 0, output: 'api is up to date.' })
  }
})

test('references cross local files, in Swagger 2.0 too', async () => {
  const folder = appFolder()
  writeFiles(folder, {
    'spec.yaml': `swagger: 2.0\nhost: a.test\nbasePath: /v1\npaths:\n  /pets: { $ref: 'parts/my%20paths.yaml#/pets' }\ndefinitions:\n  Animal: { $ref: parts/pet.json }`,
    'parts/my paths.yaml': `
      common: &common { in: query, type: array, items: { type: string } }
      tags: { <<: *common, name: tags }
      pets:
        get:
          parameters: [{ $ref: '#/tags' }]
          responses: { 200: { schema: { $ref: pet.json } } }`,
    'parts/pet.json': JSON.stringify({
      properties: { friend: { $ref: '#' }, name: { type: 'string', 'x-nullable': true } },
      example: { $ref: 'only an example' },
    }),
  })
  expect(await again(folder, 'spec.yaml')).toMatchObject({ status: 0 })
  for (const part of [
    "baseUrl: 'https://a.test/v1'",
    "tags: 'comma'",
    'typed<Animal>',
    'Animal = { friend?: Animal | undefined; name?: string | null | undefined }',
  ]) {
    expect(outputOf(folder)).toContain(part)
  }
})

test('--tag selects operations and the schemas that they use', async () => {
  const { folder } = await imported(good, '--tag', 'a')
  expect(outputOf(folder).match(/export (class|type) \w+/g)).toEqual(['export class GetA', 'export type A'])
  expect(await again(folder, 'spec.json', '--tag', 'c')).toEqual({
    status: 1,
    output: 'error: no operation has the tag "c". The tags are: a, b',
  })
})

test('--check fails on stale or missing output, and writes nothing', async () => {
  const { folder } = await imported(good, '--tag', 'a')
  const before = outputOf(folder)
  expect(await again(folder, 'spec.json', '--check')).toMatchObject({
    status: 1,
    output: expect.stringContaining('api is stale'),
  })
  expect(outputOf(folder)).toBe(before)
  expect(await command(folder, 'import', 'spec.json', '--out', 'new', '--check')).toMatchObject({ status: 1 })
  expect(existsSync(join(folder, 'new'))).toBe(false)
})

const bomb = (use) =>
  `openapi: 3.0.0\na0: &a0 { x: [1, 2] }\n${Array.from({ length: 60 }, (_, n) => `a${n + 1}: &a${n + 1} ${use(`*a${n}`)}\n`).join('')}`
const referring = ($ref) => JSON.stringify(specOf({ '/a': get('getA', { $ref }) }), null, 1)

test.each([
  ['bad.json', '{\n "openapi": "3.0.0"\n "paths": {}\n}', /^error: bad.json:3:2: /],
  ['bad.json', '{\n "openapi": ', /^error: bad.json:2:/],
  ['bad.json', '// A comment\n{\n "openapi": "3.0.0"\n}', /^error: bad.json:\d+:\d+: not valid JSON/],
  ['bad.yaml', 'openapi: 3.0.0\npaths:\n  a: 1\n b: 2', /^error: bad.yaml:4:\d+: /],
  ['bad.yaml', '', /^error: bad.yaml/],
  ['bad.yaml', 'openapi: 4.0.0', /its version is 4.0.0/],
  [
    'bad.json',
    referring('#/components/schemas/Gone'),
    /bad.json:\d+:\d+: .*Gone" leads nowhere \(at #\/paths\/~1a\/get\/responses\/200/,
  ],
  ['bad.json', referring('#/constructor'), /leads nowhere/],
  ['bad.json', referring('gone.yaml#/A'), /bad.json:\d+:\d+: .*gone.yaml: no such file/],
  ['bad.json', JSON.stringify(specOf({ '/a': { $ref: '#/paths/~1a' } })), /leads back to itself/],
  [
    'bad.json',
    JSON.stringify(specOf({ '/a': { get: { parameters: [{}] } } })),
    /needs "name" and "in" \(at #\/paths\/~1a\/get\/parameters\/0\)/,
  ],
  ['bad.yaml', bomb((alias) => `[${alias}, ${alias}]`), /aliases expand too far/],
  ['bad.yaml', bomb((alias) => `{ l: { <<: ${alias} }, r: { <<: ${alias} } }`), /aliases expand too far/],
  ['bad.yaml', 'openapi: 3.0.0\npaths: &self { /a: *self }', /contain themselves/],
])('a broken %s gives its place, and the earlier output stays whole (%#)', async (file, text, message) => {
  const { folder } = await imported(good)
  const before = outputOf(folder)
  writeFiles(folder, { [file]: text })
  expect(await again(folder, file)).toEqual({ status: 1, output: expect.stringMatching(message) })
  expect(outputOf(folder)).toBe(before)
})

test('a file over 100 MB is refused unread', async () => {
  const { folder } = await imported(good)
  truncateSync(join(folder, 'spec.json'), 100_000_001)
  expect(await again(folder, 'spec.json')).toEqual({
    status: 1,
    output: 'error: spec.json: the file is over 100 MB',
  })
})

test('nothing is fetched for a local spec', async () => {
  const server = await serve({ json: good })
  const { status, output } = await imported(JSON.parse(referring(server.url)))
  expect([status, output]).toEqual([1, expect.stringContaining('Nothing is fetched')])
  expect(await server.count()).toBe(0)
})

test('a file that it did not write is never replaced, removed or written through', async () => {
  const { folder } = await imported(good, '--tag', 'a')
  writeFiles(folder, { 'api/mine.ts': 'mine', 'mine/index.ts': 'mine', 'linked/other.ts': '' })
  expect(await again(folder, 'spec.json')).toMatchObject({ status: 0 })
  expect(readFileSync(join(folder, 'api/mine.ts'), 'utf8')).toBe('mine')

  symlinkSync(join(folder, 'elsewhere.ts'), join(folder, 'linked/index.ts'))
  for (const out of ['mine', 'linked']) {
    expect(await command(folder, 'import', 'spec.json', '--out', out)).toEqual({
      status: 1,
      output: expect.stringContaining('index.ts: not written by this command'),
    })
  }
  expect(globSync(['mine/*', 'elsewhere.ts'], { cwd: folder })).toEqual(['mine/index.ts'])
})

test('what is not supported is a warning that names the operation', async () => {
  const { status, output } = await imported(
    specOf(
      {
        '/a': get('getA', ref('Odd'), {
          parameters: [{ in: 'cookie', name: 'sid' }],
          requestBody: content({}),
        }),
        '/b': { trace: {}, get: { responses: { 200: content({ properties: {} }, 'application/xml') } } },
      },
      { Odd: { not: { type: 'string' } } },
    ),
  )
  expect(status).toBe(0)
  expect(output.split('\n').slice(1)).toEqual(
    [
      /GET \/a \(getA\).*body/,
      /GET \/a \(getA\).*"sid"/,
      /GET \/a \(getA\): in Odd, "not"/,
      /TRACE \/b/,
      /GET \/b: application\/xml/,
    ].map((pattern) => expect.stringMatching(pattern)),
  )
})

test.each([
  [['--help'], 0, 'Usage: request-group import'],
  [['import', 'a.json'], 2, '--out is missing'],
  [['import', 'a.json', '--out', 'b', '--schemas', 'joi'], 2, '"typed" or "zod"'],
  [['import', '--force'], 2, "'--force'"],
  [['import', 'a.json', '--out', 'b'], 1, 'a.json: no such file'],
])('%j', async (args, status, message) => {
  expect(await command(appFolder(), ...args)).toEqual({ status, output: expect.stringContaining(message) })
})

test('a plain install stays under 25 MB', () => {
  const modules = join(inject('packed').app, 'node_modules')
  const files = readdirSync(modules, { recursive: true }).map((file) => lstatSync(join(modules, file)))
  // esbuild gives its program a second name, which takes no space.
  const sizes = [...new Map(files.map(({ ino, size }) => [ino, size])).values()]
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(25e6)
})
