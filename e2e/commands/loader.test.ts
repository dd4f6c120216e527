import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { appFolder } from '../package/app.ts'
import { command } from '../package/importer.ts'
import { writeFiles } from '../support/run.ts'

/** What an expression is worth in a module that `export` loads, or what the command says if it fails. */
async function valueOf(expression, before = '', files = {}) {
  const folder = appFolder()
  writeFiles(folder, {
    'package.json': '{ "type": "module" }',
    'api.ts': `${before}
      import { ApiRequest, requestGroup } from 'request-group'
      import { writeFileSync } from 'node:fs'
      class Get extends ApiRequest<typeof Get> { static readonly method = 'GET'; static readonly path = '/' }
      writeFileSync('value.json', JSON.stringify(${expression}))
      export const api = requestGroup({}, [Get])`,
    ...files,
  })
  const { status, output } = await command(folder, 'export', 'api.ts', '--out', 'out.json')
  return status === 0 ? JSON.parse(readFileSync(join(folder, 'value.json'), 'utf8')) : output
}

test('what a bundler resolves, loads', async () => {
  const imports = `import dayjs from 'dayjs'; import utc from 'dayjs/plugin/utc'; import { version } from './data.json'
    import note from './note.txt?raw'; import logo from './logo.svg?url'; import { loose } from 'loose'
    import { sep } from 'common'; import { place } from './deep/place'; dayjs.extend(utc)`
  const files = {
    'data.json': '{ "version": 3 }',
    'note.txt': 'raw',
    'deep/place.ts': 'export const place = import.meta.url',
    'node_modules/loose/index.js': `import './a.css'; export * from './inner'`,
    'node_modules/loose/inner.js': 'export const loose = true',
    'node_modules/common/package.json': '{}',
    'node_modules/common/index.js': `Object.assign(exports, { sep: require('path').posix.sep })`,
  }
  expect(
    await valueOf('[dayjs.utc(0).year(), version, note, logo, loose, sep, place]', imports, files),
  ).toEqual([1970, 3, 'raw', '', true, '/', expect.stringMatching(/^file:.*\/deep\/place\.ts$/)])
})

test('import.meta.env is that of vite build, and process.env gains only what the files set', async () => {
  const files = {
    '.env': 'HOST=api.test\nVITE_URL=https://${HOST}\nVITE_WHICH=base',
    '.env.production': 'VITE_WHICH=production',
    '.env.development': 'VITE_WHICH=development',
  }
  const [meta, ...own] = await valueOf('[import.meta.env, process.env.HOST, process.env.BASE_URL]', '', files)
  expect(meta).toMatchObject({
    VITE_URL: 'https://api.test',
    VITE_WHICH: 'production',
    PROD: true,
    BASE_URL: '/',
  })
  expect(meta).not.toHaveProperty('HOST')
  expect(own).toEqual(['api.test', process.env.BASE_URL ?? null])
})

test.each([
  ['throws', '\n\nwindow.title', 'window is not defined (other.ts:3)'],
  ['does not parse', '\nconst = 1', '(other.ts:2)'],
  ['imports a component', `() => import('./lazy')\nimport './App.vue'`, '".vue" files: App.vue (other.ts:2)'],
  ['imports what is not there', `\n\n\nimport './gone'`, '"./gone" (other.ts:4)'],
])('a file that %s is named with its line', async (_, source, message) => {
  expect(await valueOf('1', `import './other'`, { 'other.ts': source, 'App.vue': '' })).toContain(message)
})
