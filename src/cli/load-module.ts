import { readFileSync, statSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { parseEnv } from 'node:util'
import { getTsconfig, parseTsconfig } from 'get-tsconfig'
import type { Jiti, TransformOptions } from 'jiti'
import { InputProblem } from '../problem.ts'

export interface Loaded {
  exports: Record<string, any>
  /** Those of the user's TypeScript files that it imports, and its own. */
  allExports: Record<string, unknown>[]
}

const isFile = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isFile()

function nearest(name: string, folder: string): string | undefined {
  if (isFile(join(folder, name))) return folder
  return dirname(folder) === folder ? undefined : nearest(name, dirname(folder))
}

/** Vite's templates keep an app's `paths` in a second tsconfig, to which the first refers. jiti reads only the first. */
function referencedAliases(path: string): Record<string, string> {
  const root = getTsconfig(path)
  const bare = (pattern = ''): string => pattern.replace(/\/?\*$/, '')
  const aliases = (root?.config.references ?? []).flatMap((reference) => {
    const file = resolve(dirname(root!.path), reference.path)
    const { baseUrl = '.', paths = {} } = (isFile(file) && parseTsconfig(file).compilerOptions) || {}
    return Object.entries(paths).map(([name, [target]]) => [
      bare(name),
      resolve(dirname(file), baseUrl, bare(target)),
    ])
  })
  return Object.fromEntries(aliases.filter(([name]) => name))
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

async function loaderFor(path: string): Promise<Jiti> {
  const [{ createJiti }, { transformSync }] = await Promise.all([import('jiti'), import('oxc-transform')])
  const plain = createJiti(path, { fsCache: false })

  /** Oxc strips the types, because jiti's own way takes over a minute for a file of 1,000 classes. */
  function transform(options: TransformOptions): { code: string } {
    const { filename = path, source } = options
    const { code, errors } = transformSync(filename, source, { target: 'node20.19' })
    const [error] = errors
    if (!error) return { code: plain.transform({ ...options, source: code, ts: false, jsx: false }) }
    const line = Buffer.from(source).toString('utf8', 0, error.labels[0]?.start).split('\n').length
    throw new SyntaxError(`${error.message} (${filename}:${line})`)
  }
  return createJiti(path, {
    transform,
    tsconfigPaths: true,
    alias: referencedAliases(path),
    jsx: true,
    interopDefault: false,
    fsCache: false,
  })
}

/** Runs a user's TypeScript or JavaScript file, with the path aliases of its tsconfig and with `import.meta.env`. */
export async function loadModule(file: string): Promise<Loaded> {
  const path = resolve(file)
  if (!isFile(path)) throw new InputProblem(`${file}: no such file`)
  loadEnv(path)
  try {
    const loader = await loaderFor(path)
    const exports = await loader.import<Loaded['exports']>(path)
    const own = Object.entries(loader.cache).filter(([name]) => !name.includes('node_modules'))
    return { exports, allExports: [exports, ...own.map(([, module]) => Object(module?.exports))] }
  } catch (error: any) {
    throw new InputProblem(
      `${file} does not load: ${`${error?.message ?? error}`.split('\nRequire stack')[0]}`,
    )
  }
}
