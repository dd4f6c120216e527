// Programs that worked on d880c52, and that a stricter rule could stop.
import { cpSync, globSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { chromiumOptions } from '../../scripts/programs.ts'
import { writeFiles } from '../support/run.ts'
import { serveFiles } from '../support/serve-files.ts'
import { appFolder } from './app.ts'
import { command, compileAndRun } from './importer.ts'

const read = (name) => readFileSync(`e2e/released/d880c52/${name}`, 'utf8')

test('half a line of a stream is never an item', async () => {
  expect(await compileAndRun(appFolder(), read('cut-streams.ts'))).toEqual([
    [2400],
    [2400],
    [2400, 'cut'],
    [2400, 'unreadable'],
    [2400, 2500],
  ])
})

test('an API key is sent on a polyfill that follows every redirect, with one warning', async () => {
  const folder = appFolder()
  writeFiles(folder, {
    'polyfill.js': `import { Headers, Request, Response } from ${JSON.stringify(resolve('node_modules/whatwg-fetch/fetch.js'))}
      Object.assign(globalThis, { Headers, Request, Response })
      const { log } = console
      const warnings = []
      console.warn = (message) => warnings.push(message)
      console.log = (json) => log(JSON.stringify({ replies: JSON.parse(json), warnings }))`,
  })
  const source = read('polyfilled.ts')
  expect(await compileAndRun(folder, source, `import './polyfill.js'\n${source}`)).toEqual({
    replies: [{ key: 'k' }, { key: 'k' }],
    warnings: [expect.stringContaining('set followRedirects')],
  })
})

test('mocks.fail is a callback of forEach', async () => {
  const site = await serveFiles({ '/': '' })
  onTestFinished(site.close)
  const folder = appFolder()
  writeFiles(folder, {
    'site.ts': `export const origin = '${site.origin}', launchOptions = ${JSON.stringify(chromiumOptions)}`,
  })
  expect(await compileAndRun(folder, read('offline.ts'))).toEqual([
    [200, 200],
    ['failed', 'failed'],
  ])
})

const addon = globSync('node_modules/@oxc-resolver/binding-*/*.node').find((path) => !path.includes('musl'))

test.each([
  [
    'reads a variable with a prefix of its own',
    'const value = import.meta.env.PUBLIC_API',
    'https://api.test',
  ],
  ['imports its router lazily', `const value = typeof (() => import('./router'))`, 'function'],
  ['imports invoice.pdf.ts', `import { value } from './invoice.pdf'; import './theme.css'`, 'invoice'],
  ['imports a package with an optional dependency', `import { value } from 'optional'`, 'direct'],
  ['imports a package with a native addon', `import { value } from 'native'`, 'function'],
])('a command loads a module that %s', async (_, source, expected) => {
  const folder = appFolder()
  writeFiles(folder, {
    'package.json': '{ "type": "module" }',
    '.env': 'PUBLIC_API=https://api.test',
    'router.ts': `import 'virtual:routes'; export { default } from './Login.vue'`,
    'Login.vue': '<template></template>',
    'invoice.pdf.ts': `export const value = 'invoice'`,
    'theme.css.ts': `throw new Error('needs its plug-in')`,
    'node_modules/optional/package.json': '{}',
    'node_modules/optional/index.js': `exports.value = 'direct'; exports.proxy = () => require('absent')`,
    'node_modules/native/package.json': '{}',
    'node_modules/native/index.js': `exports.value = typeof require('./addon.node').ResolverFactory`,
    'notes.ts': read('notes.ts'),
    'api.ts': `${source}\nexport * from './notes'\nconsole.log('value:', value)`,
  })
  cpSync(addon, join(folder, 'node_modules/native/addon.node'))
  expect(await command(folder, 'export', 'api.ts', '--out', 'spec.json')).toEqual({
    status: 0,
    output: expect.stringContaining(`value: ${expected}`),
  })
})
