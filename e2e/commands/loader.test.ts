import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { appFolder } from '../package/app.ts'
import { command } from '../package/importer.ts'
import { writeFiles } from '../support/run.ts'

/** What an expression is worth in a module that `export` loads, or what the command says if it fails. */
async function valueOf(expression, before = '', files = {}, folder = appFolder()) {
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

const aliased = (options) => ({ compilerOptions: { paths: { '@/*': ['./src/*'] }, ...options } })
const plainProject = (folder, options = {}) => ({
  [`${folder}/tsconfig.json`]: JSON.stringify(aliased(options)),
})
const viteProject = (folder, options = {}) => ({
  [`${folder}/tsconfig.json`]: JSON.stringify({
    files: [],
    references: [{ path: './not-generated' }, { path: './tsconfig.app.json' }],
  }),
  [`${folder}/tsconfig.app.json`]: JSON.stringify({ ...aliased(options), include: ['*.ts', 'src'] }),
})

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
  for (const project of [{}, viteProject('.')]) {
    const files = { ...project, 'other.ts': source, 'App.vue': '' }
    expect(await valueOf('1', `import './other'`, files)).toContain(message)
  }
})

describe.each([
  ['references', 'paths', viteProject, plainProject],
  ['references', 'references', viteProject, viteProject],
  ['paths', 'references', plainProject, viteProject],
])('an app with %s, and a sibling with %s', (_, __, app, sibling) => {
  test.each(['./lib/src/index', 'lib'])('one alias means a folder in each, through %s', async (specifier) => {
    const folder = appFolder()
    mkdirSync(join(folder, 'node_modules'))
    symlinkSync(join(folder, 'lib'), join(folder, 'node_modules/lib'))
    const files = {
      ...app('.', { paths: { '@/*': ['./src/*'], dayjs: ['./src/name.ts'] } }),
      ...sibling('lib'),
      'src/name.ts': `export const name = 'app'`,
      'lib/package.json': '{ "type": "module", "exports": "./src/index.ts" }',
      'lib/src/name.js': `export { name } from '@/deep/name'`,
      'lib/src/deep/name.ts': `export const name = 'lib'`,
      'lib/src/note.txt': 'raw',
      'lib/src/index.ts': `import { name } from '@/name'; import note from '@/note.txt?raw'; import dayjs from 'dayjs'
        const lazy = await import(/* a hint */ '@/name')
        export const all = [name, lazy.name, note, typeof dayjs, 'from "@/name"']`,
    }
    const imports = `import { name } from '@/name'; import { all } from '${specifier}'`
    expect(await valueOf('[name, ...all]', imports, files, folder)).toEqual([
      'app',
      'lib',
      'lib',
      'raw',
      'function',
      'from "@/name"',
    ])
  })

  test.each([true, false])('each has its own decorators and fields (old in the app: %s)', async (isOld) => {
    const options = (old) => ({ experimentalDecorators: old, useDefineForClassFields: !old })
    const probe = `let count = 0
      const mark = (...args: unknown[]) => void (count = args.length)
      class Probe { static own = 1; field?: string; @mark method() {} }
      export default [count, 'field' in new Probe(), Probe.name]`
    const files = {
      ...app('.', options(isOld)),
      ...sibling('lib', options(!isOld)),
      'src/probe.ts': probe,
      'lib/src/probe.ts': probe,
      'lib/src/index.ts': `export { default } from '@/probe'`,
    }
    const imports = `import own from '@/probe'; import other from './lib/src'`
    expect(await valueOf(isOld ? '[own, other]' : '[other, own]', imports, files)).toEqual([
      [3, false, 'Probe'],
      [2, true, 'Probe'],
    ])
  })
})

test('under references, types, JSX, CommonJS and files outside the project load as without them', async () => {
  const files = {
    ...viteProject('.', { jsx: 'preserve', jsxImportSource: 'view' }),
    ...viteProject('strict', { verbatimModuleSyntax: true }),
    'node_modules/view/jsx-runtime.js': 'export const jsx = (tag) => tag',
    'node_modules/common/package.json': '{}',
    'node_modules/common/index.js': 'exports.__esModule = true; exports.default = 1',
    'src/types.ts': 'export interface Shape {}; export const enum Kind { A = 7 }',
    'src/index.tsx': `import common from 'common'; export { Shape, Kind } from '@/types'
      export const values = [<p />, common.default]`,
    'outside/index.ts': `export * from '@/index'`,
    'bare/tsconfig.json': '{}',
    'bare/index.ts': `export { Kind } from '@/index'`,
    'strict/src/index.ts': `import { unused } from '@/effect'`,
    'strict/src/effect.ts': 'export const unused = (globalThis.hasRun = true)',
  }
  const imports = `import { values } from './outside'; import { Kind } from './bare'; import './strict/src'`
  expect(await valueOf('[...values, Kind.A, globalThis.hasRun]', imports, files)).toEqual(['p', 1, 7, true])
})
