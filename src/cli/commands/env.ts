import { readFileSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parseEnv } from 'node:util'
import { expand } from 'dotenv-expand'

const MODE = 'production'
/** As in Vite, a later file wins. */
const FILES = ['.env', '.env.local', `.env.${MODE}`, `.env.${MODE}.local`]

export const isFile = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isFile()

function projectOf(folder: string): string {
  if (isFile(join(folder, 'package.json'))) return folder
  return dirname(folder) === folder ? '.' : projectOf(dirname(folder))
}

/**
 * Adds a project's `.env` files to `process.env`, where a variable that is set already wins. It gives
 * `import.meta.env` as `vite build` has it.
 */
export function loadEnv(module: string): Record<string, unknown> {
  const parsed = ['.', projectOf(dirname(module))]
    .flatMap((folder) => FILES.map((name) => join(folder, name)))
    .filter(isFile)
    .reduce((values, file) => Object.assign(values, parseEnv(readFileSync(file, 'utf8'))), {})
  const expanded = expand({ parsed, processEnv: { ...process.env } as Record<string, string> }).parsed
  for (const [name, value] of Object.entries(expanded ?? {})) process.env[name] ??= value

  const exposed = Object.entries(process.env).filter(([name]) => name.startsWith('VITE_'))
  return { ...Object.fromEntries(exposed), MODE, BASE_URL: '/', DEV: false, PROD: true, SSR: false }
}
