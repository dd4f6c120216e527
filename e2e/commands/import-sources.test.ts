// A spec from a URL or standard input, and the flags and the config that name its classes.
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { expect, inject, onTestFinished, test } from 'vitest'
import { serve } from '../support/index.ts'
import { listen } from '../support/listen.ts'
import { run, writeFiles } from '../support/run.ts'
import { appFolder } from '../package/app.ts'
import { command, content, imported, specOf } from '../package/importer.ts'

const operation = { operationId: 'read_item_items__item_id__get', summary: 'Read Item' }
const referring = ($ref, more?) =>
  specOf(
    { '/items/{id}': { get: { ...operation, responses: { 200: content({ $ref }) } } } },
    { Item: { type: 'string' } },
    more,
  )
const spec = referring('#/components/schemas/Item')
const output = (folder, name = 'api') =>
  ['index', 'requests', 'schemas']
    .map((file) => readFileSync(join(folder, name, `${file}.ts`), 'utf8'))
    .join('')

/** A site that wants a key. A text is a redirect, and a function answers by itself. */
async function importFrom(pages, ...flags) {
  const site = await listen(
    createServer(({ url, headers }, response) => {
      const page = pages[url.split('?')[0]]
      if (headers['x-key'] !== 'hush') return response.writeHead(401).end()
      if (typeof page === 'function') return page(response)
      if (typeof page === 'string') return response.writeHead(302, { location: page }).end()
      return response.writeHead(page ? 200 : 404).end(JSON.stringify(page))
    }),
  )
  onTestFinished(site.close)
  const folder = appFolder()
  const header = flags.length > 0 ? flags : ['--header', 'X-Key: hush']
  const ran = await command(folder, 'import', `${site.origin}/spec?token=hush`, '--out', 'api', ...header)
  expect(ran.output).not.toContain('hush')
  return { ...ran, folder, origin: site.origin }
}

test('from a URL, redirects, references and a relative server all start from it', async () => {
  const pages = {
    '/spec': '/v1/openapi.json',
    '/v1/openapi.json': referring('models/item.json', { servers: [{ url: './api' }] }),
    '/v1/models/item.json': { const: 'remote' },
  }
  const { folder, origin, status } = await importFrom(pages)
  expect(status).toBe(0)
  expect(output(folder)).toContain(`baseUrl: '${origin}/v1/api'`)
  expect(output(folder)).toContain("= 'remote'")
  expect(output(folder)).not.toContain('hush')
})

test('nothing goes to another origin, and no local file is read', async () => {
  const other = await serve({ json: spec })
  for (const [page, message] of [
    [other.url, 'redirects to another origin'],
    [referring(other.url), 'is not fetched'],
    [referring(`file://${join(inject('packed').app, 'package.json')}`), 'is not fetched'],
  ]) {
    expect(await importFrom({ '/spec': page })).toMatchObject({
      status: 1,
      output: expect.stringContaining(message),
    })
  }
  expect(await other.count()).toBe(0)
})

test.each([
  [
    'a login page',
    (response) => response.end('<!DOCTYPE html><title>Sign in</title>'),
    [],
    'a web page and no spec',
  ],
  ['no key', spec, ['--names', 'id'], 'status 401. Pass credentials with --header'],
  ['a loop', '/spec', [], 'too many redirects'],
  ['too much', (response) => response.end(Buffer.alloc(100_000_001, ' ')), [], 'over 100 MB'],
  ['silence', (response) => response.write('{'), [], 'no whole reply within 30 s'],
])('%s is a clear error', async (_, page, flags, message) => {
  expect(await importFrom({ '/spec': page }, ...flags)).toMatchObject({
    status: 1,
    output: expect.stringContaining(message),
  })
})

test('standard input gives what the file does', async () => {
  const { folder } = await imported(spec)
  const bin = join(inject('packed').app, 'node_modules/.bin/request-group')
  expect(await run('sh', ['-c', '"$0" import - --out api --check < spec.json', bin], folder)).toEqual({
    status: 0,
    output: 'api is up to date.',
  })
})

test.each([
  ['id', 'ReadItemItemsItemIdGet'],
  ['summary', 'ReadItem'],
  ['path', 'GetItemsById'],
])('--names %s gives %s', async (names, name) => {
  expect(output((await imported(spec, '--names', names)).folder)).toContain(`export class ${name} `)
})

test('two operations that want one name each get a warning with the name that they got', async () => {
  const read = { get: { summary: 'Read', responses: { 204: { description: '' } } } }
  const { folder, output: printed } = await imported(specOf({ '/a': read, '/b': read }), '--names', 'summary')
  for (const [path, name] of [
    ['/a', 'ReadGetA'],
    ['/b', 'ReadGetB'],
  ]) {
    expect(printed).toContain(
      `GET ${path}: something else also wants the name Read, so its class is ${name}.`,
    )
    expect(output(folder)).toContain(`export class ${name} `)
  }
})

test('a config gives the flags, patches the spec and names the classes, and a flag beats it', async () => {
  const folder = appFolder()
  writeFiles(folder, {
    'conf/spec.json': JSON.stringify(spec),
    'conf/api.config.ts': `export default {
      spec: 'spec.json', out: '../api', names: 'summary', schemas: 'zod',
      async patch(spec: any) { spec.components.schemas.Item = { const: 'patched' } },
      name: ({ name, method }: { name: string; method: string }) => name + ' ' + method.toLowerCase(),
    }`,
    'typo.js': `export default { name: 'summary' }`,
  })
  expect(
    await command(folder, 'import', '--config', 'conf/api.config.ts', '--schemas', 'typed'),
  ).toMatchObject({ status: 0 })
  expect(output(folder)).toMatch(/class ReadItemGet .*type Item = 'patched'/s)
  expect(await command(folder, 'import', '--config', 'typo.js')).toEqual({
    status: 1,
    output: 'error: typo.js: name must be a function',
  })
})

test.each([
  [['--dates'], '--dates needs --schemas zod'],
  [['--keys', 'camel'], '--keys camel needs --schemas zod or valibot, since a type renames nothing'],
  [['--keys', 'snake'], '"spec" or "camel"'],
  [['--int64', 'long'], '"number" or "bigint"'],
  [['--header', 'a: b'], '--header needs a SPEC that is a URL'],
])('%j is a wrong command line', async (flags, message) => {
  expect(await imported(spec, ...flags)).toMatchObject({
    status: 2,
    output: expect.stringContaining(message),
  })
})
