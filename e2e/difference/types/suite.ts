// Compiles each use against a version's declarations, as an installed package has them.
import { execFile } from 'node:child_process'
import { cpSync, globSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Program, Suite } from '../suite.ts'
import { entriesOf, ROOT, scratchFolder } from '../versions.ts'
import type { Version } from '../versions.ts'
import {
  COMPARABLE,
  GIVERS,
  MEMBERS,
  OF_OWN_VALUES,
  OF_TYPES,
  OF_VALUES,
  OTHERS,
  PRELUDE,
  TAKERS,
} from './uses.ts'

const OPTIONS = {
  target: 'ES2022',
  lib: ['ES2023', 'DOM', 'DOM.Iterable'],
  module: 'NodeNext',
  types: ['node'],
  strict: true,
  allowImportingTsExtensions: true,
  skipLibCheck: true,
}

/** Gives the compiler's errors. */
function compile(folder: string, compilerOptions: object, files: string[]): Promise<string> {
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ compilerOptions: { ...OPTIONS, ...compilerOptions }, files }),
  )
  const args = [join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', '.', '--pretty', 'false']
  return new Promise((resolve, reject) =>
    execFile(
      process.execPath,
      args,
      { cwd: folder, maxBuffer: 1e9, timeout: 900_000, killSignal: 'SIGKILL' },
      (error, stdout) => (error && !stdout.includes('error TS') ? reject(error) : resolve(stdout)),
    ),
  )
}

const declared = new Map<Version, Promise<string>>()

async function declare(version: Version): Promise<string> {
  const folder = scratchFolder()
  cpSync(join(version.root, 'src'), join(folder, 'src'), { recursive: true })
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
  // Under node_modules, the compiler writes nothing for a file that is only imported.
  const files = globSync('src/**/*.ts', { cwd: folder }).filter((file) => !/\.test(-d)?\.ts$/.test(file))
  const errors = await compile(
    folder,
    { declaration: true, emitDeclarationOnly: true, noCheck: true, rootDir: 'src', outDir: 'dist' },
    files,
  )
  if (errors) throw new Error(`The declarations of ${version.name} cannot be written:\n${errors}`)
  return join(folder, 'dist')
}

function declarationsOf(version: Version): Promise<string> {
  if (!declared.has(version)) declared.set(version, declare(version))
  return declared.get(version)!
}

/** An entry point has nothing but lists of exports. */
function exportsOf(version: Version): { name: string; file: string; isType: boolean }[] {
  return Object.values(entriesOf(version)).flatMap((file) => {
    const source = readFileSync(join(version.root, 'src', `${file}.ts`), 'utf8')
    const lists = [...source.matchAll(/^export (type )?\{([^}]*)\}/gm)]
    const declarations = [
      ...source.matchAll(/^export (?:async )?(?:(type|interface)|function|const|class) (\w+)/gm),
    ]
    if (/^export \*/m.test(source))
      throw new Error(`The exports of ${file}.ts cannot be listed, since it has \`export *\`.`)
    return [...lists, ...declarations].flatMap(([, type, names]) =>
      (names!.match(/\w+(?=\s*(,|$))/g) ?? []).map((name) => ({ name, file, isType: !!type })),
    )
  })
}

const fill = (use: string, value: string, old = ''): string =>
  use.replace(/\bX\b/g, value).replaceAll('OLD', old)

function usesOfExports(release: Version): string[] {
  return exportsOf(release).flatMap(({ name, isType }) => {
    const old = `${spaceOf(release)}.${name}`
    const [ofValues, ofTypes] = COMPARABLE.test(name) ? [OF_VALUES, OF_TYPES] : [[], []]
    if (!isType) return [...ofValues, ...OF_OWN_VALUES].map((use) => fill(use, name, old))
    return ['', '<any>', '<any, any>', '<any, any, any>'].flatMap((args) =>
      [...ofTypes, 'let value: X'].map((use) => fill(use, name + args, old + args)),
    )
  })
}

const spaceOf = ({ name }: Version): string => `of_${name.replace(/\W/g, '_')}`

function importsOf(version: Version, releases: Version[]): string {
  // A name is imported from where a release had it, so one that has moved is missed.
  const all = [...releases, version].flatMap((one) => {
    const paths = Object.entries(entriesOf(one))
    return exportsOf(one).map(({ name, file }) => ({
      name,
      entry: paths.find(([, own]) => own === file)![0],
    }))
  })
  const entries = entriesOf(version)
  const has = new Set(exportsOf(version).map(({ name, file }) => `${name} ${file}`))
  const names = all.filter(
    ({ name, entry }, index) =>
      all.findIndex((one) => one.name === name) === index && has.has(`${name} ${entries[entry]}`),
  )
  return [
    ...names.map(({ name, entry }) => `import { ${name} } from './own/${entries[entry]}.js'`),
    ...releases.map((release) => `import * as ${spaceOf(release)} from './${spaceOf(release)}/all.js'`),
  ].join('\n')
}

/** A copy of its own, also of the version itself: what two copies of one release refuse is then no difference. */
async function addRelease(folder: string, release: Version): Promise<void> {
  const place = join(folder, spaceOf(release))
  cpSync(await declarationsOf(release), place, { recursive: true })
  writeFileSync(
    join(place, 'all.d.ts'),
    Object.values(entriesOf(release))
      .map((file) => `export * from './${file}.js'`)
      .join('\n'),
  )
}

export function types(releases: Version[]): Suite<Program> {
  const uses = new Set([
    ...OTHERS,
    ...MEMBERS.flatMap((member) => OF_OWN_VALUES.map((use) => fill(use, member))),
    ...GIVERS.flatMap((giver) => TAKERS.map((taker) => fill(taker, giver))),
    ...releases.flatMap(usesOfExports),
  ])
  return {
    programs: [...uses].map((source, index) => ({ id: `types:${index + 1}`, source })),
    isAlwaysFine: ({ compiler }) => compiler === 'accepts',
    async run(version, programs) {
      const folder = scratchFolder()
      cpSync(await declarationsOf(version), join(folder, 'own'), { recursive: true })
      for (const release of releases) await addRelease(folder, release)
      const head = `${importsOf(version, releases)}${PRELUDE}`.split('\n')
      // The last line shows that the compiler has checked types, which it does not after a syntax error.
      const body = [
        ...programs.map(({ source }) => `void (async () => { ${source} });`),
        `const wrong: User = 1`,
      ]
      writeFileSync(join(folder, 'uses.mts'), [...head, ...body].join('\n'))
      writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
      const errors = await compile(folder, { noEmit: true }, ['uses.mts'])
      const refused = new Set(
        [...errors.matchAll(/^uses\.mts\((\d+),/gm)].map(([, line]) => Number(line) - head.length - 1),
      )
      if (!refused.has(programs.length) || Math.min(...refused) < 0)
        throw new Error(
          `The prelude of the uses does not compile on ${version.name}:\n${errors.slice(0, 2000)}`,
        )
      return Object.fromEntries(
        programs.map(({ id }, index) => [id, { compiler: refused.has(index) ? 'refuses' : 'accepts' }]),
      )
    },
  }
}
