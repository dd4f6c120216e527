import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { expect, inject, onTestFinished, test } from 'vitest'
import { appFolder } from '../package/app.ts'
import { command, content, specOf } from '../package/importer.ts'
import { eventually, inBackground } from '../support/background.ts'
import { listen } from '../support/listen.ts'
import { writeFiles } from '../support/run.ts'

const WROTE = 'Wrote 1 request class to api.'
const STAYS = 'The output stays as it is until this is mended.'
const specWith = (schema, more?) =>
  JSON.stringify(
    specOf({ '/a': { get: { operationId: 'a', responses: { 200: content(schema) } } } }, {}, more),
  )

function watching(files, ...args) {
  const folder = appFolder()
  writeFiles(folder, files)
  const bin = join(inject('packed').app, 'node_modules/.bin/request-group')
  const out = join(folder, 'api')
  return {
    ...inBackground(bin, ['import', ...args, '--watch'], folder),
    out,
    save: (changed) => writeFiles(folder, changed),
    saveByRenaming(name, text) {
      writeFiles(folder, { 'saved.tmp': text })
      renameSync(join(folder, 'saved.tmp'), join(folder, name))
    },
    code: () => ['requests.ts', 'schemas.ts'].map((name) => readFileSync(join(out, name), 'utf8')).join(''),
    times: () => ['.', ...readdirSync(out)].map((name) => statSync(join(out, name)).mtimeMs),
  }
}

test('it follows the spec and its references through half-saved and missing files', async () => {
  const app = watching({ 'spec.json': specWith({ const: 'first' }) }, 'spec.json', '--out', 'api')
  expect(await app.until('Watching')).toContain(WROTE)

  for (const [text, problem] of [
    ['', 'spec.json: the file is empty'],
    ['openapi: 3.1.0\npaths:', 'it may be half saved'],
    [specWith({}).slice(0, 40), 'spec.json:1:'],
    [specWith({ $ref: 'models/item.yaml' }), 'item.yaml: no such file'],
  ]) {
    app.save({ 'spec.json': text })
    expect(await app.until(STAYS)).toContain(problem)
  }
  app.save({ 'models/item.yaml': '' })
  expect(await app.until(STAYS)).toContain('item.yaml: the file is empty')
  expect(app.code()).toContain('first')

  app.save({ 'models/item.yaml': 'const: second' })
  await app.until(`The problem is gone. ${WROTE}`)
  for (const value of ['third', 'fifth']) {
    app.saveByRenaming('models/item.yaml', `const: ${value}`)
    await app.until(WROTE)
    expect(app.code()).toContain(value)
  }

  rmSync(app.out, { recursive: true })
  await app.until(WROTE)
  expect(app.code()).toContain('fifth')
  expect(await app.stop('SIGINT')).toBe(0)
  expect(app.output().match(/^error:/gm)).toHaveLength(5)
})

test('it follows the config and its modules, and removes a json.ts that is no longer needed', async () => {
  const config = (from) => `import values from '${from}'
    export default { spec: 'spec.json', out: 'api', schemas: 'zod', ...values }`
  const files = {
    'spec.json': specWith({ type: 'integer', format: 'int64' }),
    'config.ts': config('./values.json'),
    'values.json': '{ "int64": "bigint" }',
  }
  const app = watching(files, '--config', 'config.ts')
  await app.until('Watching')
  expect(existsSync(join(app.out, 'json.ts'))).toBe(true)

  app.save({ 'values.json': '{ "schemas": "typed", "dates": true }' })
  expect(await app.until(STAYS)).toContain('--dates needs --schemas')
  app.save({ 'config.ts': config('./more/values') })
  expect(await app.until(STAYS)).toContain('Could not resolve "./more/values"')
  app.save({ 'more/values.ts': `export default { name: () => 'Renamed' }` })
  await app.until(`The problem is gone. ${WROTE}`)
  expect(app.code()).toContain('class Renamed')
  expect(readdirSync(app.out)).toEqual(['index.ts', 'requests.ts', 'schemas.ts'])
})

test('a URL is asked again, an outage is told once, and an import that changes nothing is silent', async () => {
  const warned = { webhooks: { ping: {} } }
  const pages = { '/spec': specWith({ $ref: 'item' }, warned), '/item': 'const: first' }
  const outages = []
  const keys = []
  const site = await listen(
    createServer(({ url, headers }, response) => {
      keys.push(headers['x-key'])
      if (outages.length > 0) return outages.shift()(response)
      response.end(pages[url])
    }),
  )
  onTestFinished(site.close)
  const app = watching({}, `${site.origin}/spec`, '--out', 'api', '--header', 'X-Key: hush')
  expect(await app.until('Watching')).toContain('warning: webhook ping')
  const before = app.times()

  const cut = (response) => response.destroy()
  outages.push(cut, cut, (response) => response.writeHead(502).end())
  pages['/spec'] += '\n'
  expect(await app.until('The problem is gone. api is up to date.')).toMatch(/^error: .*cannot be fetched/)
  expect(app.times()).toEqual(before)

  pages['/item'] = 'const: second'
  expect(await app.until(WROTE)).toBe(`${WROTE}\n`)
  expect(app.code()).toContain('second')
  expect(app.output().match(/^(error|warning):/gm)).toEqual(['warning:', 'error:'])
  expect(new Set(keys)).toEqual(new Set(['hush']))

  // A request that gets no answer does not hold up the end.
  outages.push(() => {})
  await eventually(() => outages).toEqual([])
  expect(await app.stop('SIGINT')).toBe(0)
  expect(app.output().endsWith(`${WROTE}\n`)).toBe(true)
})

test.each([
  [['spec.json', '--out', 'api', '--check'], '--watch writes the output and --check does not'],
  [['-', '--out', 'api'], '--watch needs a file or a URL'],
  [['spec.json'], '--out is missing'],
])('with %j it is a wrong command line', async (args, message) => {
  expect(await command(appFolder(), 'import', ...args, '--watch')).toEqual({
    status: 2,
    output: expect.stringMatching(new RegExp(`^error: ${message}`)),
  })
})
