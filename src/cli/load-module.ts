// Runs a user's module as their bundler would see it. A loader built on Babel takes over a minute for a file of 1,000
// classes, and Rolldown would add 24 MB to every install.
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { parseEnv } from 'node:util'
import type { BuildOptions, Plugin } from 'esbuild'
import { InputProblem } from '../problem.ts'

export interface Loaded {
  exports: Record<string, any>
  /** Those of the user's files that it imports, and its own. */
  allExports: Record<string, unknown>[]
}

const ASSET = /\.(css|s[ac]ss|less|svg|png|jpe?g|gif|webp|woff2?)(\?.*)?$/

const isFile = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isFile()

function nearest(name: string, folder: string): string | undefined {
  if (isFile(join(folder, name))) return folder
  return dirname(folder) === folder ? undefined : nearest(name, dirname(folder))
}

/** Vite's templates keep an app's `paths` in a second tsconfig, to which the first only refers. */
function appTsconfig(path: string): string | undefined {
  const file = join(nearest('tsconfig.json', dirname(path)) ?? dirname(path), 'tsconfig.app.json')
  return isFile(file) && readFileSync(file, 'utf8').includes('"paths"') ? file : undefined
}

/** `import.meta.env` is `process.env` here. As in Vite, a variable that is set already beats the files. */
function loadEnv(path: string): void {
  const files = [nearest('package.json', dirname(path)) ?? '.', '.']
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
  setup({ onResolve, onLoad, resolve: find }) {
    onResolve({ filter: ASSET }, ({ path }) => ({ path, namespace: 'asset' }))
    onLoad({ filter: /^/, namespace: 'asset' }, () => ({ contents: "export default ''" }))
    // A package stays as it is installed, so that this command and the module share one copy of it.
    onResolve({ filter: /^[^./]/ }, async ({ path: specifier, kind, importer, resolveDir, pluginData }) => {
      if (pluginData || kind === 'require-call') return undefined
      const { path } = await find(specifier, { kind, importer, resolveDir, pluginData: true })
      const isPackage =
        /\.[cm]?js$/.test(path) && (path.includes('node_modules') || /^request-group\b/.test(specifier))
      return isPackage ? { path: pathToFileURL(path).href, external: true } : undefined
    })
  },
}

/** One module, whose default export lists the exports of `path` and of each file that it needs. */
async function bundled(path: string): Promise<string> {
  const { build } = await import('esbuild')
  const url = JSON.stringify(pathToFileURL(path))
  const options = {
    bundle: true,
    write: false,
    metafile: true,
    format: 'esm',
    platform: 'node',
    target: `node${process.versions.node}`,
    // As Node resolves, without the `module` condition of bundlers.
    conditions: [],
    keepNames: true,
    logLevel: 'silent',
    tsconfig: appTsconfig(path),
    plugins: [ownFilesOnly],
    define: {
      'import.meta.env': 'process.env',
      'import.meta.url': url,
      'import.meta.dirname': JSON.stringify(dirname(path)),
    },
    banner: {
      js: `import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(${url})`,
    },
  } satisfies BuildOptions

  const { inputs, outputs } = (await build({ ...options, entryPoints: [path] })).metafile
  const files = new Set([Object.values(outputs)[0]!.entryPoint!])
  for (const file of files) {
    for (const imported of inputs[file]!.imports)
      if (imported.kind === 'import-statement' && isFile(imported.path)) files.add(imported.path)
  }
  const imports = Array.from(
    files,
    (file, index) => `import * as m${index} from ${JSON.stringify(resolve(file))}`,
  )
  const contents = `${imports.join('\n')}\nexport default [${imports.map((_, index) => `m${index}`).join()}]`
  return (await build({ ...options, stdin: { contents, resolveDir: dirname(path) } })).outputFiles[0]!.text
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
    const { text = error?.message ?? error, location } = error?.errors?.[0] ?? {}
    const [reason] = `${text}`.split(/\n| imported from /)
    const place = location ? ` (${location.file}:${location.line}:${location.column + 1})` : ''
    throw new InputProblem(`${file} does not load: ${reason}${place}`)
  } finally {
    rmSync(folder, { recursive: true })
  }
}
