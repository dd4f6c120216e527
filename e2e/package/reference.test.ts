// Holds docs/reference.md against the packed package. docs.test.ts checks that its links lead somewhere.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript-5'
import { expect, inject, test } from 'vitest'
import { writeFiles } from '../support/run.ts'
import { appFolder } from './app.ts'
import { command } from './importer.ts'

/** The list items under each `##` heading. */
const sections = new Map(
  readFileSync('docs/reference.md', 'utf8')
    .split(/^## /m)
    .slice(1)
    .map((text) => [text.split('\n')[0].replaceAll('`', ''), text.match(/^- .*/gm) ?? []]),
)
const listedIn = (section) =>
  (sections.get(section) ?? []).map((line) => /`(.*?)`/.exec(line)?.[1]).toSorted()

const manifest = join(inject('packed').app, 'node_modules/request-group/package.json')
const entries = Object.keys(JSON.parse(readFileSync(manifest, 'utf8')).exports)
  .filter((path) => path !== './package.json')
  .map((path) => path.replace('.', 'request-group'))

const folder = appFolder()
const app = join(folder, 'app.ts')
writeFiles(folder, { 'app.ts': entries.map((entry) => `import '${entry}'`).join('\n') })
const program = ts.createProgram([app], { module: ts.ModuleKind.NodeNext, types: [] })
const checker = program.getTypeChecker()

/** An entry point's values and types, as an app that imports it sees them. */
function exportsOf(entry) {
  const { moduleSpecifier } = program.getSourceFile(app).statements[entries.indexOf(entry)]
  return checker.getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier))
}

/** The text that an editor shows on hover, without tags such as `@example`. */
function commentOf(symbol) {
  const declared = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
  return ts.displayPartsToString(declared.getDocumentationComment(checker)).trim()
}

test('the reference has a section for each entry point, and one for the commands', () => {
  expect([...sections.keys()].toSorted()).toEqual([...entries, 'Commands'].toSorted())
})

test.each(entries)('the reference lists each export of %s once, and nothing else', (entry) => {
  const names = exportsOf(entry).map(({ name }) => name)
  expect(listedIn(entry)).toEqual(names.toSorted())
})

test('the reference lists each command once, and nothing else', async () => {
  const { output } = await command(folder, '--help')
  const names = Array.from(output.matchAll(/^Usage: request-group (\w+)/gm), ([, name]) => name)
  expect(listedIn('Commands')).toEqual(names.toSorted())
})

test('each line of the reference links to a section, and says what the name is for', () => {
  const lines = [...sections.values()].flat()
  expect(lines.filter((line) => !/^- \[`\w+`\]\([\w-]+\.md#[\w-]+\): \S/.test(line))).toEqual([])
})

test.each(entries)('each export of %s has a doc comment', (entry) => {
  const bare = exportsOf(entry).filter((symbol) => !commentOf(symbol))
  expect(bare.map(({ name }) => name)).toEqual([])
})
