import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { parse as parseYaml } from 'yaml'
import { compile, compilers, mustRun } from '../support/run.ts'
import { appFolder } from './app.ts'
import { command } from './importer.ts'
import { blocksOf, snippetsOf } from './snippets.ts'

const read = (page) => readFileSync(page, 'utf8')
const manual = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`)
const pages = ['README.md', 'CONTRIBUTING.md', ...manual].filter((page) => existsSync(page))

/** The file that a block's first line names, as in `// src/api.ts`. */
const fileOf = ({ code }) => /^(?:\/\/|#) (\S+\.\w+)\n/.exec(code)?.[1] ?? ''

function kindOf(block) {
  const { page, language } = block
  const file = fileOf(block)
  // e2e/frameworks writes each named file of that page into an app, and builds it.
  if (page === 'docs/getting-started.md' && file) return 'built'
  if (file.startsWith('examples/') || (page === 'CONTRIBUTING.md' && existsSync(file))) return 'excerpt'
  if (['ts', 'tsx', 'js'].includes(language)) return 'compiled'
  if (['sh', 'json', 'yaml'].includes(language)) return language
  return ['', 'text'].includes(language) ? 'output' : 'unknown'
}

const blocks = pages.flatMap((page) =>
  blocksOf(page).map((block) => ({ ...block, page, place: `${page}:${block.line}` })),
)
const blocksThatAre = (kind) => blocks.filter((block) => kindOf(block) === kind)

test('every block is in a language that is checked', () => {
  expect(blocksThatAre('unknown').map(({ place, language }) => `${place} ${language}`)).toEqual([])
})

const backendApp = read('e2e/fixtures/manual-backend.ts')

/** A block as a file, named for its page and line. */
function asFile({ page, line, language, code }) {
  const name = `${basename(page, '.md')}-${line}.${language}`
  if (page !== 'docs/backend.md')
    return [name, `${code.replace('/vendor/request-group.min.js', 'request-group')}export {}`]
  // That page has an app of its own. A block that imports nothing may use all of it.
  const names = backendApp.match(/(?<=^export (?:class|const) )\w+/gm)
  return [`backend/${name}`, /^import /m.test(code) ? code : `import { ${names} } from './api.js';${code}`]
}

describe('the code', () => {
  let folder
  beforeAll(async () => {
    folder = appFolder()
    mkdirSync(join(folder, 'node_modules'))
    for (const name of ['swr', '@types'])
      symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name))
    const petstore = resolve('node_modules/@readme/oas-examples/3.0/json/petstore.json')
    for (const args of [
      [petstore, '--out', 'petstore'],
      [
        resolve('e2e/fixtures/manual-fastapi.yaml'),
        '--out',
        'fastapi',
        '--schemas',
        'valibot',
        '--keys',
        'camel',
      ],
    ]) {
      const { status, output } = await command(folder, 'import', ...args)
      if (status !== 0) throw new Error(output)
    }
  }, 120_000)

  test.each(compilers)(
    'compiles against the packed package on TypeScript $version, with declarations',
    async ({ tsc }) => {
      const files = {
        'api.ts': snippetsOf('docs/client.md')[0],
        'mocks.ts': snippetsOf('docs/mocking.md')[0],
        'backend/api.ts': backendApp,
        'backend/mocks.ts': `export { handlers } from './api.js'`,
        ...Object.fromEntries(blocksThatAre('compiled').map(asFile)),
      }
      expect(Object.keys(files).length).toBeGreaterThan(20)
      const options = { checkJs: true, jsx: 'react-jsx', types: ['node'] }
      const emit = { noEmit: false, declaration: true, emitDeclarationOnly: true, outDir: 'out' }
      expect(await compile(tsc, folder, files, { ...options, ...emit })).toEqual({ status: 0, output: '' })
    },
  )
})

// These need a framework that only its example installs.
test.each(blocksThatAre('excerpt'))('$place stands word for word in the file that it names', (block) => {
  const words = (code) => code.replace(/\s+/g, ' ').trim()
  expect(words(read(fileOf(block)))).toContain(words(block.code.replace(/.*/, '')))
})

test.each([...blocksThatAre('json'), ...blocksThatAre('yaml')])('$place parses', ({ language, code }) => {
  expect(() => (language === 'json' ? JSON.parse(code) : parseYaml(code))).not.toThrow()
})

test('shell blocks parse, and name only commands, flags and scripts that exist', async () => {
  const usages = (await command(appFolder(), '--help')).output.split('Usage: request-group ')
  const { scripts } = JSON.parse(read('package.json'))
  const unknown = []
  for (const { place, code } of blocksThatAre('sh')) {
    await mustRun('bash', ['-n', '-c', code])
    for (const [, name, rest] of code.replaceAll('\\\n', '').matchAll(/npx request-group (\w+)(.*)/g)) {
      const known = usages.find((usage) => usage.startsWith(`${name} `))?.split(/\s+/) ?? []
      const used = [name, ...(rest.match(/(?<= )--[\w-]+/g) ?? [])]
      unknown.push(...used.filter((word) => !known.includes(word)).map((word) => `${place} ${word}`))
    }
    for (const [, script] of code.matchAll(/npm run (?:-\S+ )*([\w:-]+)/g))
      if (!(script in scripts)) unknown.push(`${place} ${script}`)
  }
  expect(unknown).toEqual([])
})

const anchorsOf = (page) =>
  Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

test.each(pages)('the links in %s lead somewhere', (page) => {
  const broken = Array.from(read(page).matchAll(/\]\((?!https:)(.*?)\)/g), ([, link]) => link).filter(
    (link) => {
      const [path, anchor] = link.split('#')
      const file = path ? join(dirname(page), path) : page
      return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor))
    },
  )
  expect(broken).toEqual([])
})

test('the README lists every page', () => {
  expect(manual.filter((page) => !read('README.md').includes(`](${page})`))).toEqual([])
})
