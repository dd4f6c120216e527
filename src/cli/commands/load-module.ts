import { readFileSync, realpathSync, statSync } from 'node:fs'
import Module from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { parseEnv } from 'node:util'
import { InputProblem } from '../../testing/problem.ts'

export interface Loaded {
  exports: Record<string, any>
  /** Those of the user's files that it imports, and its own. */
  allExports: Record<string, unknown>[]
}

const isFile = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isFile()

function nearest(name: string, folder: string): string | undefined {
  if (isFile(join(folder, name))) return folder
  return dirname(folder) === folder ? undefined : nearest(name, dirname(folder))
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

/** Runs a user's TypeScript or JavaScript file, with the path aliases of its tsconfig and with `import.meta.env`. */
export async function loadModule(file: string): Promise<Loaded> {
  const path = resolve(file)
  if (!isFile(path)) throw new InputProblem(`${file}: no such file`)
  loadEnv(path)
  const hooks = await import('./module-hooks.ts')
  // Node 20 has only the older way, which runs the hooks in a thread.
  if (Module.registerHooks) Module.registerHooks(hooks as never)
  else Module.register('./module-hooks.js', import.meta.url)
  try {
    const exports = await import(`${pathToFileURL(realpathSync(path))}?entry`)
    return { exports, allExports: [exports, ...(await import(hooks.LISTING)).default] }
  } catch (error: any) {
    throw new InputProblem(`${file} does not load: ${error?.message ?? error}`)
  }
}
