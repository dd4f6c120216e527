// Runs a user's module as their bundler would see it. Rolldown is Vite's, and unlike a loader built on Babel it takes
// no time over a file of 1,000 classes.
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, isAbsolute, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { parseEnv, stripVTControlCharacters } from 'node:util'
import type { Plugin } from 'rolldown'
import { InputProblem } from '../problem.ts'

export interface Loaded {
  exports: Record<string, any>
  /** Those of the user's files that it imports, and its own. */
  allExports: Record<string, unknown>[]
}

const ENTRY = '\0listing'
const ASSET = /\.(css|s[ac]ss|less|svg|png|jpe?g|gif|webp|woff2?)(\?.*)?$/

const isFile = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isFile()

function projectOf(folder: string): string {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder
    ? folder
    : projectOf(dirname(folder))
}

/** `import.meta.env` is `process.env` here. As in Vite, a variable that is set already beats the files. */
function loadEnv(path: string): void {
  const files = [projectOf(dirname(path)), '.']
    .flatMap((folder) => [join(folder, '.env.local'), join(folder, '.env')])
    .filter(isFile)
  for (const values of [
    ...files.map((file) => parseEnv(readFileSync(file, 'utf8'))),
    { BASE_URL: '/', MODE: 'production' },
  ]) {
    for (const [name, value] of Object.entries(values)) process.env[name] ??= value
  }
}

const ownFilesOnly: Plugin = {
  name: 'own-files-only',
  async resolveId(specifier, importer) {
    if (ASSET.test(specifier)) return '\0asset'
    if (!importer || specifier.startsWith('.') || isAbsolute(specifier)) return undefined
    // A package stays as it is installed, so that this command and the module share one copy of it.
    const { id = '' } = (await this.resolve(specifier, importer)) ?? {}
    const isPackage =
      /\.[cm]?js$/.test(id) && (id.includes('node_modules') || /^request-group\b/.test(specifier))
    return isPackage ? { id: pathToFileURL(id).href, external: true } : undefined
  },
  load: (id) => (id === '\0asset' ? "export default ''" : undefined),
}

/** Gives the entry, which lists the exports of `path` and of each file that it needs. */
function listing(path: string): Plugin {
  return {
    name: 'listing',
    resolveId: (id) => (id === ENTRY ? id : undefined),
    async load(id) {
      if (id !== ENTRY) return undefined
      const files = new Set([realpathSync(path)])
      for (const file of files) {
        const { importedIds } = await this.load({ id: file, resolveDependencies: true })
        for (const imported of importedIds) if (isAbsolute(imported)) files.add(imported)
      }
      const imports = Array.from(files, (file, index) => `import * as m${index} from ${JSON.stringify(file)}`)
      return `${imports.join('\n')}\nexport default [${imports.map((_, index) => `m${index}`).join()}]`
    },
  }
}

async function bundled(path: string): Promise<string> {
  const { build } = await import('rolldown')
  const define = {
    'import.meta.env': 'process.env',
    'import.meta.url': JSON.stringify(pathToFileURL(path)),
    'import.meta.dirname': JSON.stringify(dirname(path)),
  }
  const { output } = await build({
    input: ENTRY,
    platform: 'node',
    logLevel: 'silent',
    plugins: [listing(path), ownFilesOnly],
    transform: { define, target: `node${process.versions.node}` },
    write: false,
    output: { keepNames: true, codeSplitting: false },
  })
  return output[0].code
}

/** Runs a TypeScript or JavaScript file, with the path aliases of its tsconfig and with `import.meta.env`. */
export async function loadModule(file: string): Promise<Loaded> {
  const path = resolve(file)
  if (!isFile(path)) throw new InputProblem(`${file}: no such file`)
  loadEnv(path)
  const folder = mkdtempSync(join(tmpdir(), 'request-group-'))
  try {
    const script = join(folder, 'module.mjs')
    writeFileSync(script, await bundled(path))
    const { default: allExports } = await import(pathToFileURL(script).href)
    return { exports: allExports[0], allExports }
  } catch (error: any) {
    const [first = error] = error?.errors ?? []
    const [reason] = stripVTControlCharacters(`${first?.message ?? first}`).split(/\n| imported from /)
    const place = first?.loc
      ? ` (${first.id ?? first.loc.file}:${first.loc.line}:${first.loc.column + 1})`
      : ''
    throw new InputProblem(`${file} does not load: ${reason}${place}`)
  } finally {
    rmSync(folder, { recursive: true })
  }
}
