import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { describe, expect, test } from 'vitest'
import { compile, compilers } from '../support/run.ts'
import { appFolder } from './app.ts'
import { command } from './importer.ts'
import { snippetsOf } from './snippets.ts'

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
const read = (page) => readFileSync(page, 'utf8')

describe.each(compilers)('TypeScript $version', ({ tsc }) => {
  test('compiles every snippet against the packed package, and can emit its declarations', async () => {
    // Snippets import these two, and the output of the importer.
    const files = { 'api.ts': snippetsOf('docs/client.md')[0], 'mocks.ts': snippetsOf('docs/mocking.md')[0] }
    // That page is a whole app, which e2e/frameworks builds.
    for (const page of pages.filter((one) => !one.endsWith('getting-started.md'))) {
      snippetsOf(page).forEach((code, index) => (files[`${page.replace(/\W/g, '-')}-${index + 1}.ts`] = code))
    }
    expect(Object.keys(files).length).toBeGreaterThan(20)

    const folder = appFolder()
    const petstore = resolve('node_modules/@readme/oas-examples/3.0/json/petstore.json')
    expect(await command(folder, 'import', petstore, '--out', 'petstore')).toMatchObject({ status: 0 })
    const fastapi = [resolve('e2e/fixtures/manual/fastapi.yaml'), '--schemas', 'valibot', '--keys', 'camel']
    expect(await command(folder, 'import', ...fastapi, '--out', 'fastapi')).toMatchObject({ status: 0 })
    const options = { noEmit: false, declaration: true, emitDeclarationOnly: true, outDir: 'out' }
    expect(await compile(tsc, folder, files, options)).toEqual({ status: 0, output: '' })
  })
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
  expect(pages.slice(1).filter((page) => !read('README.md').includes(`](${page})`))).toEqual([])
})
