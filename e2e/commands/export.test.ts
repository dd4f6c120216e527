import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Validator } from '@seriousme/openapi-schema-validator'
import { expect, onTestFinished, test } from 'vitest'
import { writeFiles } from '../support/run.ts'
import { startProgram } from '../support/start-program.ts'
import { appFolder } from '../package/app.ts'
import { command, expectToCompile, runApp } from '../package/importer.ts'

const folder = appFolder()
cpSync('e2e/fixtures/every-format.ts', join(folder, 'group.mts'))
const exportTo = (out, ...flags) => command(folder, 'export', 'group.mts', '--out', out, ...flags)
const read = (name) => readFileSync(join(folder, name), 'utf8')
const [ran] = [await exportTo('spec.json'), await exportTo('spec.yaml')]

test('an independent validator accepts it, as JSON and as YAML', async () => {
  for (const name of ['spec.json', 'spec.yaml'])
    expect(await new Validator().validate(read(name))).toEqual({ valid: true })
})

test('it has named schemas, styles and errors, warns of what is open, and shows no credential', () => {
  const { paths, components } = JSON.parse(read('spec.json'))
  const ref = (name) => ({
    content: { 'application/json': { schema: { $ref: `#/components/schemas/${name}` } } },
  })
  expect(paths['/users/{id}'].get.responses).toMatchObject({
    200: ref('User'),
    404: ref('Problem'),
    '5XX': ref('Problem'),
  })
  expect(paths['/search'].get.responses[200].content['application/json'].schema.items).toEqual({
    $ref: '#/components/schemas/User',
  })
  expect(components.schemas.PatchBody.properties.children.items).toEqual({
    $ref: '#/components/schemas/PatchBody',
  })
  expect(paths['/styled'].get.parameters).toMatchObject([
    { style: 'form', explode: false },
    { name: 'b[]' },
    { style: 'pipeDelimited' },
    { style: 'deepObject' },
    { name: 'x-version' },
  ])
  expect(paths['/users'].post.responses).toMatchObject({
    201: { headers: { etag: { required: true } } },
    202: {},
  })
  expect(ran).toMatchObject({
    status: 0,
    output: expect.stringContaining('Open: typed() has no run-time shape, so its reply has an open schema'),
  })
  expect(read('spec.json')).not.toContain('hunter2')
})

test.each(['typed', 'zod', 'valibot'])(
  'importing it again gives a client that sends the same requests: %s',
  async (schemas) => {
    expect(
      await command(folder, 'import', 'spec.yaml', '--out', 'again', '--schemas', schemas),
    ).toMatchObject({ status: 0 })
    const [before, after] = await runApp(
      folder,
      `import { api, cases } from './group.mts'
    import * as again from './again/index.ts'
    async function wire(client, Class) {
      let sent
      await client.sendRaw(new Class(cases[Class.name][1]), { fetch: (request) => ((sent = request), new Response()) })
      const boundary = /boundary=(.*)/.exec(sent.headers.get('content-type'))?.[1] ?? '\\0'
      return JSON.parse(JSON.stringify([sent.method, sent.url, Object.fromEntries(sent.headers), await sent.text()]).replaceAll(boundary, ''))
    }
    const keyed = again.api.with({ headers: { 'x-api-key': 'hunter2' } })
    console.log(JSON.stringify([
      await Promise.all(api.requests.map((Class) => wire(api, Class))),
      await Promise.all(api.requests.map(({ name }) => wire(keyed, Object.defineProperty(again[name], 'name', { value: name })))),
    ]))`,
    )
    expect(before).toHaveLength(20)
    expect(after).toEqual(before)
    await expectToCompile(join(folder, 'again'))
  },
)

test('Prism serves it: the client’s requests pass, and its replies fit the classes', async () => {
  const prism = await startProgram('prism', (port) => [
    'mock',
    join(folder, 'spec.json'),
    '--host',
    '127.0.0.1',
    '--port',
    port,
    '--errors',
  ])
  onTestFinished(prism.close)
  const names = [
    'GetUser',
    'DeleteUser',
    'Search',
    'Styled',
    'Templated',
    'AddUser',
    'Wrapped',
    'Form',
    'Upload',
    'Note',
  ]
  const outcomes = await runApp(
    folder,
    `import { api, cases } from './group.mts'
    const send = (name) => api.trySend(new (api.requests.find((one) => one.name === name))(cases[name][1]), { baseUrl: '${prism.origin}' })
    console.log(JSON.stringify((await Promise.all(${JSON.stringify(names)}.map(send))).map(({ ok, error }) => ok || [error.message, error.body])))`,
  )
  expect(outcomes).toEqual(names.map(() => true))
  expect((await fetch(`${prism.origin}/users/one`, { headers: { 'x-version': '3' } })).status).toBe(422)
})

test('--check tells stale from reformatted, and somebody’s own spec is never replaced', async () => {
  writeFiles(folder, {
    'flat.json': JSON.stringify(JSON.parse(read('spec.json'))),
    'old.yaml': read('spec.yaml').replace('GetUser', 'Get'),
    'own.yaml': 'openapi: 3.1.0',
  })
  expect(await exportTo('flat.json', '--check')).toMatchObject({ status: 0 })
  expect(await exportTo('old.yaml', '--check')).toMatchObject({
    status: 1,
    output: expect.stringContaining('old.yaml is stale'),
  })
  expect(await exportTo('own.yaml')).toMatchObject({
    status: 1,
    output: expect.stringContaining('did not write'),
  })
  expect(await exportTo('spec.txt')).toMatchObject({ status: 2 })
  expect(read('own.yaml')).toBe('openapi: 3.1.0')
})
