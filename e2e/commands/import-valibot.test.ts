import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { expect, inject, onTestFinished, test } from 'vitest'
import {
  command,
  compileAndRun,
  content,
  expectToCompile,
  imported,
  ref,
  runApp,
  specOf,
} from '../package/importer.ts'
import { writeFiles } from '../support/run.ts'
import { tangledSpec } from '../support/tangled-spec.ts'

const text = (more) => ({ type: 'string', ...more })
const FORMATS = ['date', 'date-time', 'email', 'ipv4', 'ipv6', 'uri', 'uuid', 'int64']
const LEAVES = [
  {},
  { type: 'boolean' },
  { type: 'object' },
  text(),
  text({ minLength: 2, maxLength: 3 }),
  text({ pattern: '^\\d+$' }),
  ...FORMATS.map((format) => text({ format })),
  { type: ['integer', 'null'] },
  { type: 'integer', format: 'int64', minimum: 0 },
  { type: 'number', exclusiveMinimum: 0, maximum: 2 },
  { type: 'number', multipleOf: 0.1 },
  { type: 'array', minItems: 1, maxItems: 2 },
  { type: 'array', prefixItems: [text(), { type: 'integer' }], minItems: 1, items: false },
  { enum: [-1, 'x', true, null] },
  { const: 'x' },
]

async function compare(spec, flags, copies) {
  const { folder, ...ran } = await imported(spec, '--schemas', 'valibot', ...flags)
  expect(ran).toMatchObject({ status: 0 })
  await command(folder, 'import', 'spec.json', '--out', 'zod', '--schemas', 'zod', ...flags)
  await expectToCompile(folder)
  return runApp(
    folder,
    `import { fake } from 'request-group/mock/generate'
    import { comparePrinters } from ${JSON.stringify(resolve('e2e/support/compare-printers.ts'))}
    import * as valibot from './api/index.ts'
    import * as zod from './zod/index.ts'
    console.log(JSON.stringify(comparePrinters(zod, valibot, fake, ${copies}, [new Date(0), new Date(NaN), new Map()])))`,
  )
}

const FIELD_NAMES = ['a', 'b', 'c d', 'constructor', 'toString']
const FLAGS = [[[]], [['--dates', '--int64', 'bigint', '--allow-blank']]]

test.each(FLAGS)('each kind of value gets the answer that Zod gives, with %j', async (flags) => {
  const objects = [undefined, false, text()].flatMap((additionalProperties) =>
    [{}, { a: text() }, Object.fromEntries([['__proto__', text()]])].map((properties) => ({
      properties,
      additionalProperties,
    })),
  )
  const paths = [...LEAVES, ...objects].map((leaf, index) => [
    `/${index}`,
    { put: { requestBody: content(leaf) } },
  ])
  const { accepted, refused, ...faults } = await compare(specOf(Object.fromEntries(paths)), flags, 400)
  expect(faults).toEqual({ differences: [], unfaked: [] })
  expect(Math.min(accepted, refused)).toBeGreaterThan(1000)
})

test.each(FLAGS)('any tangle of schemas gets the answers that Zod gives, with %j', async (flags) => {
  const { accepted, refused, differences } = await compare(tangledSpec(LEAVES, 120, FIELD_NAMES), flags, 60)
  expect(differences.slice(0, 12)).toEqual([])
  expect(Math.min(accepted, refused)).toBeGreaterThan(5000)
})

const Meeting = {
  type: 'object',
  required: ['id', 'at', 'room'],
  properties: {
    id: { type: 'integer', format: 'int64' },
    at: text({ format: 'date-time' }),
    room: text({ format: 'int64' }),
    host: text({ format: 'email' }),
    follows: ref('Meeting'),
  },
}
const MEETINGS = specOf(
  {
    '/meetings': {
      put: {
        operationId: 'saveMeeting',
        parameters: [{ in: 'query', name: 'since', schema: text({ format: 'date-time' }) }],
        requestBody: { required: true, ...content(ref('Meeting')) },
        responses: { 200: content(ref('Meeting')) },
      },
    },
  },
  { Meeting },
  { servers: [{ url: 'http://a.test' }] },
)

test('dates and 64-bit integers go both ways, with their types', async () => {
  const { folder } = await imported(MEETINGS, '--schemas', 'valibot', '--dates', '--int64', 'bigint')
  const app = `import { client, SaveMeeting } from './api/index.js'
    const sent: string[] = []
    const echo = client.with({ fetch: async (request: Request) => {
      sent.push(request.url, await request.text())
      return new Response(sent[1], { headers: { 'content-type': 'application/json' } })
    } })
    const body = { id: 9007199254740993n, at: new Date(0), room: 7n, follows: { id: 1n, at: new Date(1), room: 2n } }
    const saved = await echo.send(new SaveMeeting({ body, query: { since: new Date(0) } }))
    // @ts-expect-error A time is a Date.
    const refusal = await echo.send(new SaveMeeting({ body: { ...body, at: 'now' } })).catch((error: Error) => error.message)
    console.log(JSON.stringify([sent, \`\${saved.id + saved.room}\`, saved.follows?.at.getTime(), refusal]))`
  expect(await compileAndRun(folder, app)).toEqual([
    [
      'http://a.test/meetings?since=1970-01-01T00%3A00%3A00.000Z',
      '{"id":9007199254740993,"at":"1970-01-01T00:00:00.000Z","room":"7","follows":{"id":1,"at":"1970-01-01T00:00:00.001Z","room":"2"}}',
    ],
    '9007199254741000',
    1,
    expect.stringContaining('body.at fails its schema'),
  ])
})

test.each(['zod', 'valibot'])(
  'a schema that extends itself converts its dates at any depth: %s',
  async (library) => {
    const next = { allOf: [ref('Step'), { type: 'object', properties: { note: text() } }] }
    const Step = { type: 'object', required: ['at'], properties: { at: text({ format: 'date-time' }), next } }
    const { folder } = await imported(specOf({}, { Step }), '--schemas', library, '--dates')
    const app = `import { Step } from './api/index.js'
    const at = '1970-01-01T00:00:01Z'
    const read = await Step['~standard'].validate({ at, next: { at, next: { at, note: 'x' } } })
    console.log(JSON.stringify('value' in read && [read.value.next?.next?.at.getTime(), read.value.next?.next?.note]))`
    expect(await compileAndRun(folder, app)).toEqual([1000, 'x'])
  },
)

test('the output is exported with its names and formats', async () => {
  const { folder } = await imported(MEETINGS, '--schemas', 'valibot', '--dates')
  expect(await command(folder, 'export', 'api/index.ts', '--out', 'again.json')).toEqual({
    status: 0,
    output: 'Wrote 1 operation to again.json.',
  })
  const { schemas } = JSON.parse(readFileSync(join(folder, 'again.json'), 'utf8')).components
  expect(schemas.Meeting).toMatchObject({
    required: Meeting.required,
    properties: { at: Meeting.properties.at, host: Meeting.properties.host, follows: ref('Meeting') },
  })
})

test('a library that is missing or too old is named', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'request-group-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  cpSync(join(inject('packed').app, 'node_modules'), join(folder, 'node_modules'), { recursive: true })
  writeFiles(folder, { 'spec.json': JSON.stringify(MEETINGS) })
  const importing = (library) => command(folder, 'import', 'spec.json', '--out', 'api', '--schemas', library)

  expect((await importing('valibot')).output).toContain('Run: npm install valibot')
  expect((await command(folder, 'export', 'api/index.ts', '--out', 'a.json')).output).toContain('"valibot"')
  symlinkSync(resolve('node_modules/zod-3.23'), join(folder, 'node_modules/zod'))
  expect((await importing('zod')).output).toMatch(/needs zod 4\.0, and 3\.23\.\d+ is installed/)
})
